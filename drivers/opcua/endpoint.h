/* Chooses among the ways in which a server offers to be reached. */
#ifndef PLCBENCH_DRIVERS_OPCUA_ENDPOINT_H
#define PLCBENCH_DRIVERS_OPCUA_ENDPOINT_H

#include "drivers/opcua/library.h"
#include "drivers/opcua/settings.h"

#define POLICY_PREFIX "http://opcfoundation.org/UA/SecurityPolicy#"

/*
 * The strongest endpoint with the security and the login that the settings ask for, which belongs
 * to `offered`. It is left with one user token policy, which never bares a password. NULL if there
 * is none, with an error that says what the server does offer.
 */
UA_EndpointDescription *endpoint_choose(UA_GetEndpointsResponse *offered,
                                        const struct opcua_settings *settings, struct error *error);

#endif
