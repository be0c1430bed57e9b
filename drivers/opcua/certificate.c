#include "drivers/opcua/certificate.h"

#include "base/files.h"
#include "base/texts.h"

#include <errno.h>
#include <fcntl.h>
#include <mbedtls/x509_crt.h>
#include <open62541/plugin/create_certificate.h>
#include <sys/random.h>
#include <unistd.h>

#define CERTIFICATE_FILE "plcbench.der"
#define KEY_FILE "plcbench.key"

enum {
    KEY_BITS = 2048, /* every security policy takes this size, and small CPUs are quick with it */
    VALID_DAYS = 3650,
};

static char *application_of(const mbedtls_x509_crt *parsed)
{
    const int uri_tag =
        MBEDTLS_ASN1_CONTEXT_SPECIFIC | MBEDTLS_X509_SAN_UNIFORM_RESOURCE_IDENTIFIER;
    for (const mbedtls_x509_sequence *name = &parsed->subject_alt_names; name; name = name->next) {
        if (name->buf.tag == uri_tag)
            return g_strndup((const char *)name->buf.p, name->buf.len);
    }
    return NULL;
}

bool certificate_parse(struct certificate *certificate, const UA_ByteString *bytes)
{
    mbedtls_x509_crt parsed;
    mbedtls_x509_crt_init(&parsed);
    bool is_sound =
        bytes->length > 0 && mbedtls_x509_crt_parse(&parsed, bytes->data, bytes->length) == 0;
    if (is_sound) {
        const UA_ByteString der = {parsed.raw.len, parsed.raw.p};
        opcua_require_memory(UA_ByteString_copy(&der, &certificate->der));
        certificate->application = application_of(&parsed);
        certificate->fingerprint =
            g_compute_checksum_for_data(G_CHECKSUM_SHA256, der.data, der.length);
        certificate->thumbprint =
            g_compute_checksum_for_data(G_CHECKSUM_SHA1, der.data, der.length);
    }
    mbedtls_x509_crt_free(&parsed);
    return is_sound;
}

static int fill_at_random(void *context G_GNUC_UNUSED, unsigned char *bytes, size_t size)
{
    return getrandom(bytes, size, 0) == (ssize_t)size ? 0 : -1;
}

bool certificate_has_key(const struct certificate *certificate, const UA_ByteString *key)
{
    mbedtls_x509_crt parsed;
    mbedtls_pk_context private;
    mbedtls_x509_crt_init(&parsed);
    mbedtls_pk_init(&private);
    bool is_pair =
        mbedtls_x509_crt_parse(&parsed, certificate->der.data, certificate->der.length) == 0 &&
        mbedtls_pk_parse_key(&private, key->data, key->length, NULL, 0, fill_at_random, NULL) ==
            0 &&
        mbedtls_pk_check_pair(&parsed.pk, &private, fill_at_random, NULL) == 0;
    mbedtls_pk_free(&private);
    mbedtls_x509_crt_free(&parsed);
    return is_pair;
}

void certificate_clear(struct certificate *certificate)
{
    UA_ByteString_clear(&certificate->der);
    g_free(certificate->application);
    g_free(certificate->fingerprint);
    g_free(certificate->thumbprint);
}

static bool generate(UA_ByteString *certificate, UA_ByteString *key, struct error *error)
{
    g_autofree char *name = g_strconcat("CN=plcbench@", g_get_host_name(), NULL);
    g_autofree char *host = g_strconcat("DNS:", g_get_host_name(), NULL);
    g_autofree char *uri = g_strconcat("URI:urn:", g_get_host_name(), ":plcbench", NULL);
    const UA_String subject[] = {opcua_string("O=plcbench"), opcua_string(name)};
    const UA_String other_names[] = {opcua_string(host), opcua_string(uri)};
    UA_KeyValuePair options[] = {{.key = UA_QUALIFIEDNAME(0, "key-size-bits")},
                                 {.key = UA_QUALIFIEDNAME(0, "expires-in-days")}};
    UA_UInt16 values[] = {KEY_BITS, VALID_DAYS};
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        UA_Variant_setScalar(&options[i].value, &values[i], &UA_TYPES[UA_TYPES_UINT16]);
    UA_StatusCode status =
        UA_CreateCertificate(opcua_silent_logger(), subject, G_N_ELEMENTS(subject), other_names,
                             G_N_ELEMENTS(other_names), UA_CERTIFICATEFORMAT_DER,
                             &(UA_KeyValueMap){G_N_ELEMENTS(options), options}, key, certificate);
    return status == UA_STATUSCODE_GOOD ||
           error_set(error, ERROR_BENCH, "cannot make a certificate: %s",
                     UA_StatusCode_name(status));
}

static bool save_new(const char *path, mode_t mode, const UA_ByteString *bytes, struct error *error)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (fd < 0 && errno == EEXIST)
        return error_set(error, ERROR_INPUT,
                         "%s exists, and servers may trust it; use it, or name another folder",
                         path);
    if (fd < 0)
        return error_system(error, ERROR_INPUT, "cannot write %s", path);
    bool is_saved = file_write_all(fd, bytes->data, bytes->length) && fsync(fd) == 0;
    file_close(&fd);
    if (is_saved)
        return true;
    error_format_system(error, ERROR_BENCH, "cannot write %s", path);
    (void)unlink(path); /* the failure above is the one to report */
    return false;
}

bool certificate_make(const char *folder, GPtrArray *lines, struct error *error)
{
    g_autofree char *certificate_path = g_build_filename(folder, CERTIFICATE_FILE, NULL);
    g_autofree char *key_path = g_build_filename(folder, KEY_FILE, NULL);
    g_auto(UA_ByteString) bytes = UA_BYTESTRING_NULL;
    g_auto(UA_ByteString) key = UA_BYTESTRING_NULL;
    g_auto(Certificate) made = {0};
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return error_system(error, ERROR_INPUT, "cannot make the folder %s", folder);
    if (!generate(&bytes, &key, error))
        return false;
    if (!certificate_parse(&made, &bytes))
        return error_set(error, ERROR_BENCH, "the new certificate cannot be read back");
    if (!save_new(certificate_path, 0644, &bytes, error))
        return false;
    if (!save_new(key_path, 0600, &key, error)) {
        (void)unlink(certificate_path); /* it is of no use alone */
        return false;
    }
    texts_add(lines, "certificate: %s", certificate_path);
    texts_add(lines, "key: %s", key_path);
    texts_add(lines, "# Have the server trust %s. Its SHA-1 thumbprint is %s.", CERTIFICATE_FILE,
              made.thumbprint);
    return file_sync_folder(folder, error);
}
