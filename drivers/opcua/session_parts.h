/* What the two files of a session share. */
#ifndef PLCBENCH_DRIVERS_OPCUA_SESSION_PARTS_H
#define PLCBENCH_DRIVERS_OPCUA_SESSION_PARTS_H

#include "drivers/opcua/session.h"

static inline UA_UInt32 in_milliseconds(nanos duration)
{
    return (UA_UInt32)(duration / MILLISECOND);
}

/* Whether it has its channel, and its session if it wants one. */
bool client_is_active(UA_Client *client);
bool status_means_lost(UA_StatusCode status);
bool status_means_busy(UA_StatusCode status);
enum reply session_explain_busy(UA_StatusCode status, struct error *error);

#endif
