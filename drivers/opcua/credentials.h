/*
 * Who the bench is, and whom it trusts. A server is trusted by its very certificate, and not by
 * who signed that or by its dates: PLCs sign their own, and their clocks are often wrong.
 */
#ifndef PLCBENCH_DRIVERS_OPCUA_CREDENTIALS_H
#define PLCBENCH_DRIVERS_OPCUA_CREDENTIALS_H

#include "drivers/opcua/library.h"
#include "drivers/opcua/settings.h"

/* Zero-initialise it. With no security it stays empty. */
struct credentials {
    UA_ByteString certificate;
    UA_ByteString key;
    char *application; /* the URI in the certificate */
    char *password;
    GPtrArray *trusted; /* fingerprints */
};

/* Reads the files that the settings name. No message holds anything of a key or a password. */
bool credentials_load(struct credentials *credentials, const struct opcua_settings *settings,
                      struct error *error);
void credentials_clear(struct credentials *credentials);

/* Refuses a server's certificate unless it is trusted, and says how to trust it. */
bool credentials_check_server(const struct credentials *credentials, const UA_ByteString *presented,
                              struct error *error);

#endif
