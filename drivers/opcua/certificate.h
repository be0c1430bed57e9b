/* X.509 certificates, as far as OPC UA needs them. */
#ifndef PLCBENCH_DRIVERS_OPCUA_CERTIFICATE_H
#define PLCBENCH_DRIVERS_OPCUA_CERTIFICATE_H

#include "base/error.h"
#include "drivers/opcua/library.h"

/* Zero-initialise it. */
typedef struct certificate {
    UA_ByteString der;
    char *application; /* its URI, or NULL */
    char *fingerprint; /* SHA-256, in lower case */
    char *thumbprint;  /* SHA-1, which is what most PLC tools show */
} Certificate;

/* Takes PEM, which must end with a NUL, or DER. Of a chain, it takes the first. */
bool certificate_parse(struct certificate *certificate, const UA_ByteString *bytes);
void certificate_clear(struct certificate *certificate);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Certificate, certificate_clear)

/* Whether this is a private key, with no pass phrase, that belongs to the certificate. */
bool certificate_has_key(const struct certificate *certificate, const UA_ByteString *key);

/* See `make_certificate` in driver_type.h. */
bool certificate_make(const char *folder, GPtrArray *lines, struct error *error);

#endif
