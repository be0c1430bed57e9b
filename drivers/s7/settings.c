#include "drivers/s7/settings.h"

#include "drivers/host.h"

enum {
    ISO_ON_TCP_PORT = 102,
    HIGHEST_RACK = 7,
    HIGHEST_SLOT = 31,
};

bool s7_read_settings(struct device *device, const struct node *node,
                      const char *folder G_GNUC_UNUSED, struct error *error)
{
    struct s7_settings *settings = g_new0(struct s7_settings, 1);
    *settings = (struct s7_settings){.port = ISO_ON_TCP_PORT, .slot = 1};
    device->settings = settings;
    if (!node_expect_keys(node, "an s7 device",
                          WORDS("host", "port", "rack", "slot", CONNECTION_KEYS), error) ||
        !host_read(node, &settings->host, &settings->port, error) ||
        !field_number(node, "rack", 0, HIGHEST_RACK, &settings->rack, error) ||
        !field_number(node, "slot", 0, HIGHEST_SLOT, &settings->slot, error) ||
        !connection_read_settings(node, &settings->connection, error))
        return false;
    g_autofree char *host = host_with_port(settings->host, settings->port);
    device->description =
        g_strdup_printf("%s rack %u slot %u", host, settings->rack, settings->slot);
    device->link = g_strdup(device->description);
    return true;
}

void s7_free_settings(void *settings)
{
    g_free(((struct s7_settings *)settings)->host);
    g_free(settings);
}
