/* What a bench file says about an OPC UA server. */
#ifndef PLCBENCH_DRIVERS_OPCUA_SETTINGS_H
#define PLCBENCH_DRIVERS_OPCUA_SETTINGS_H

#include "drivers/connection.h"

enum opcua_security {
    SECURITY_NONE,
    SECURITY_SIGN,
    SECURITY_ENCRYPT,
};

extern const char *const SECURITY_NAMES[];

/* Paths are absolute. What the file leaves out is NULL. */
struct opcua_settings {
    char *url;
    char *host;
    unsigned port;
    enum opcua_security security;
    char *certificate;
    char *key;
    GPtrArray *trusted_paths;        /* of certificates, and of folders that hold some */
    GPtrArray *trusted_fingerprints; /* in lower case, with no colons */
    char *user;
    char *password_file;
    unsigned max_write;
    struct connection_settings connection;
};

bool opcua_read_settings(struct device *device, const struct node *node, const char *folder,
                         struct error *error);
void opcua_free_settings(void *data);
bool opcua_check_sibling(const struct device *device, const struct device *earlier,
                         struct place place, struct error *error);

#endif
