#include "drivers/opcua/settings.h"

#include "base/texts.h"
#include "drivers/host.h"

#include <string.h>

enum {
    OPC_UA_PORT = 4840
};

const char *const SECURITY_NAMES[] = {"none", "sign", "encrypt", NULL};

/* Neither refusal repeats the URL, which may hold a password. */
static bool read_url(struct opcua_settings *settings, const struct node *node, struct error *error)
{
    const char *url = "";
    if (!field_require(node, "url", error) || !field_text(node, "url", &url, error))
        return false;
    struct place place = node_get(node, "url")->place;
    if (strchr(url, '@'))
        return error_at(error, place,
                        "take the login out of the URL; use 'user' and 'password_file'");
    g_autoptr(GUri) parts = g_uri_parse(url, G_URI_FLAGS_PARSE_RELAXED, NULL);
    const char *host = parts ? g_uri_get_host(parts) : NULL;
    if (!host || host[0] == '\0' || !g_str_has_prefix(url, "opc.tcp://") ||
        g_uri_get_port(parts) == 0)
        return error_at(error, place, "write the URL like opc.tcp://192.0.2.1:4840");
    settings->url = g_strdup(url);
    settings->host = g_strdup(host);
    settings->port = g_uri_get_port(parts) > 0 ? (unsigned)g_uri_get_port(parts) : OPC_UA_PORT;
    return true;
}

static bool read_path(const struct node *node, const char *key, const char *folder, char **path,
                      struct error *error)
{
    const char *text = NULL;
    if (!field_text(node, key, &text, error))
        return false;
    *path = text ? g_canonicalize_filename(text, folder) : NULL;
    return true;
}

static bool read_trusted(struct opcua_settings *settings, const struct node *item,
                         const char *folder, struct error *error)
{
    static const char PREFIX[] = "sha256:";
    if (!node_expect_text(item, "trust", error))
        return false;
    if (g_ascii_strncasecmp(item->text, PREFIX, strlen(PREFIX)) != 0) {
        g_ptr_array_add(settings->trusted_paths, g_canonicalize_filename(item->text, folder));
        return true;
    }
    g_autoptr(GString) digits = g_string_ascii_down(g_string_new(item->text + strlen(PREFIX)));
    g_string_replace(digits, ":", "", 0);
    if (!g_regex_match_simple("^[0-9a-f]{64}$", digits->str, 0, 0))
        return error_at(error, item->place,
                        "a fingerprint has 64 hexadecimal digits; copy them all");
    texts_add(settings->trusted_fingerprints, "%s", digits->str);
    return true;
}

static bool refuse_without_security(const struct node *node, struct error *error)
{
    for (const char *const *key = WORDS("certificate", "key", "trust", "user", "password_file");
         *key; key++) {
        if (node_get(node, *key))
            return error_at(error, node_get(node, *key)->place,
                            "'%s' needs a server that has proved who it is; write 'security: "
                            "encrypt' or 'security: sign'",
                            *key);
    }
    return true;
}

static bool read_security(struct opcua_settings *settings, const struct node *node,
                          const char *folder, struct error *error)
{
    const struct node *trust = node_get(node, "trust");
    unsigned security = node_get(node, "certificate") ? SECURITY_ENCRYPT : SECURITY_NONE;
    if (!field_choice(node, "security", SECURITY_NAMES, &security, error))
        return false;
    settings->security = (enum opcua_security)security;
    if (security == SECURITY_NONE)
        return refuse_without_security(node, error);
    if (!node_get(node, "certificate") || !node_get(node, "key"))
        return error_at(error, node->place,
                        "to %s, the bench needs a 'certificate' and a 'key'; 'plcbench certificate "
                        "FOLDER' makes them",
                        SECURITY_NAMES[security]);
    if (trust && trust->kind == NODE_MAP)
        return error_at(error, trust->place,
                        "under 'trust', give a fingerprint, a path, or a list");
    for (size_t i = 0; i < node_count(trust); i++) {
        if (!read_trusted(settings, node_item(trust, i), folder, error))
            return false;
    }
    return read_path(node, "certificate", folder, &settings->certificate, error) &&
           read_path(node, "key", folder, &settings->key, error);
}

static bool read_login(struct opcua_settings *settings, const struct node *node, const char *folder,
                       struct error *error)
{
    const char *user = NULL;
    if (!node_get(node, "user") && !node_get(node, "password_file"))
        return true;
    if (!field_require(node, "user", error) || !field_text(node, "user", &user, error) ||
        !field_require(node, "password_file", error))
        return false;
    settings->user = g_strdup(user);
    return read_path(node, "password_file", folder, &settings->password_file, error);
}

bool opcua_read_settings(struct device *device, const struct node *node, const char *folder,
                         struct error *error)
{
    struct opcua_settings *settings = g_new0(struct opcua_settings, 1);
    device->settings = settings;
    settings->trusted_paths = texts_new();
    settings->trusted_fingerprints = texts_new();
    settings->max_write = MAX_SIGNALS;
    if (node_get(node, "password"))
        return error_at(error, node_get(node, "password")->place,
                        "a bench file is copied into every run folder, so it may hold no password; "
                        "put that in a file, and name it under 'password_file'");
    if (!node_expect_keys(node, "an opcua device",
                          WORDS("url", "security", "certificate", "key", "trust", "user",
                                "password_file", "max_write", CONNECTION_KEYS),
                          error) ||
        !read_url(settings, node, error) || !read_security(settings, node, folder, error) ||
        !read_login(settings, node, folder, error) ||
        !field_number(node, "max_write", 1, UINT16_MAX, &settings->max_write, error) ||
        !connection_read_settings(node, &settings->connection, error))
        return false;
    device->description = g_strdup(settings->url);
    device->link = host_with_port(settings->host, settings->port);
    return true;
}

void opcua_free_settings(void *data)
{
    struct opcua_settings *settings = data;
    g_free(settings->url);
    g_free(settings->host);
    g_free(settings->certificate);
    g_free(settings->key);
    g_ptr_array_unref(settings->trusted_paths);
    g_ptr_array_unref(settings->trusted_fingerprints);
    g_free(settings->user);
    g_free(settings->password_file);
    g_free(settings);
}

/* Only within one device is it checked that two names do not lead to the same node. */
bool opcua_check_sibling(const struct device *device, const struct device *earlier,
                         struct place place, struct error *error)
{
    return error_at(error, place, "'%s' is the same server as '%s'; put all its signals on one",
                    device->name, earlier->name);
}
