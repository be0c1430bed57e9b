#include "drivers/driver_type.h"

bool point_expect_keys(const struct node *node, const char *what, const char *const *own_keys,
                       struct error *error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "device");
    g_strv_builder_addv(builder, (const char **)own_keys);
    g_strv_builder_add_many(builder, "invert", "safe", "wraps_at", NULL);
    g_auto(GStrv) keys = g_strv_builder_end(builder);
    return node_expect_keys(node, what, (const char *const *)keys, error);
}
