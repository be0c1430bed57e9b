#include "drivers/opcua/credentials.h"

#include "base/source.h"
#include "base/text.h"
#include "base/texts.h"
#include "drivers/opcua/certificate.h"

#include <string.h>

enum {
    LARGEST_FILE = 64 * 1024
};

/* PEM is given with the NUL that ends it, as the libraries want it. */
static bool read_file(const char *path, UA_ByteString *bytes, struct error *error)
{
    g_autoptr(Source) source = source_open(path, error);
    if (!source)
        return false;
    opcua_require_memory(UA_ByteString_allocBuffer(bytes, LARGEST_FILE + 1));
    ssize_t size = source_read(source, 0, bytes->data, LARGEST_FILE, error);
    if (size < 0)
        return false;
    bytes->data[size] = '\0';
    bytes->length = (size_t)size + (strstr((const char *)bytes->data, "-----BEGIN ") != NULL);
    return true;
}

static bool read_certificate(const char *path, struct certificate *certificate, struct error *error)
{
    g_auto(UA_ByteString) bytes = UA_BYTESTRING_NULL;
    return read_file(path, &bytes, error) &&
           (certificate_parse(certificate, &bytes) ||
            error_set(error, ERROR_INPUT, "%s is no certificate; give one as DER or PEM", path));
}

static bool load_identity(struct credentials *credentials, const struct opcua_settings *settings,
                          struct error *error)
{
    g_auto(Certificate) own = {0};
    if (!read_certificate(settings->certificate, &own, error) ||
        !read_file(settings->key, &credentials->key, error))
        return false;
    if (!own.application)
        return error_set(error, ERROR_INPUT,
                         "%s names no application URI; 'plcbench certificate' makes one that does",
                         settings->certificate);
    credentials->application = g_steal_pointer(&own.application);
    opcua_require_memory(UA_ByteString_copy(&own.der, &credentials->certificate));
    return certificate_has_key(&own, &credentials->key) ||
           error_set(
               error, ERROR_INPUT,
               "%s is not the private key of %s; give that as DER or PEM, with no pass phrase",
               settings->key, settings->certificate);
}

static bool trust_file(struct credentials *credentials, const char *path, struct error *error)
{
    g_auto(Certificate) trusted = {0};
    if (!read_certificate(path, &trusted, error))
        return false;
    texts_add(credentials->trusted, "%s", trusted.fingerprint);
    return true;
}

/* In a folder, whatever is no certificate is passed over: that trusts nobody. */
static bool trust_path(struct credentials *credentials, const char *path, struct error *error)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder)
        return trust_file(credentials, path, error);
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        struct error ignored;
        if (g_file_test(file, G_FILE_TEST_IS_REGULAR))
            (void)trust_file(credentials, file, &ignored);
    }
    return true;
}

static bool load_password(struct credentials *credentials, const char *path, struct error *error)
{
    g_autoptr(Source) source = source_open(path, error);
    g_autoptr(TextReader) reader = source ? text_reader_new(source, error) : NULL;
    char *line = NULL;
    enum read_result result = reader ? text_reader_next(reader, &line, error) : READ_FAILED;
    if (result == READ_OK)
        credentials->password = g_strdup(line);
    if (result == READ_END)
        return error_set(error, ERROR_INPUT, "%s is empty; put the password on its first line",
                         path);
    return result == READ_OK;
}

bool credentials_load(struct credentials *credentials, const struct opcua_settings *settings,
                      struct error *error)
{
    credentials_clear(credentials);
    if (settings->security == SECURITY_NONE)
        return true;
    credentials->trusted = texts_new();
    texts_merge(credentials->trusted, settings->trusted_fingerprints);
    for (size_t i = 0; i < settings->trusted_paths->len; i++) {
        if (!trust_path(credentials, texts_at(settings->trusted_paths, i), error))
            return false;
    }
    return load_identity(credentials, settings, error) &&
           (!settings->user || load_password(credentials, settings->password_file, error));
}

void credentials_clear(struct credentials *credentials)
{
    UA_ByteString_clear(&credentials->certificate);
    UA_ByteString_clear(&credentials->key);
    g_free(credentials->application);
    g_free(credentials->password);
    g_clear_pointer(&credentials->trusted, g_ptr_array_unref);
    *credentials = (struct credentials){0};
}

bool credentials_check_server(const struct credentials *credentials, const UA_ByteString *presented,
                              struct error *error)
{
    g_auto(Certificate) server = {0};
    if (!certificate_parse(&server, presented))
        return error_set(error, ERROR_BENCH,
                         "the server has no certificate that can be read; make it a new one");
    return g_ptr_array_find_with_equal_func(credentials->trusted, server.fingerprint, g_str_equal,
                                            NULL) ||
           error_set(error, ERROR_BENCH,
                     "the server is not trusted. Its certificate has the SHA-1 thumbprint %s. If "
                     "the PLC's own tool shows the same, add this to the device: trust: "
                     "\"sha256:%s\"",
                     server.thumbprint, server.fingerprint);
}
