#include "drivers/opcua/starter.h"

#include "drivers/opcua/names.h"

static const char *device_keys(const char *driver_name G_GNUC_UNUSED)
{
    return "url: 'opc.tcp://127.0.0.1:4840', security: none";
}

static char *keys_of_node(const char *node)
{
    GString *keys = g_string_new("node: ");
    starter_append_text(keys, node);
    return g_string_free(keys, FALSE);
}

static char *known_keys(const struct starter_signal *signal)
{
    return opcua_is_node_name(signal->address) ? keys_of_node(signal->address) : NULL;
}

static char *guessed_keys(const struct starter_signal *signal, bool stays_clear G_GNUC_UNUSED)
{
    g_autofree char *node = g_strconcat("ns=1;s=", signal->name, NULL);
    return keys_of_node(node);
}

const struct starter OPCUA_STARTER = {device_keys, known_keys, guessed_keys};
