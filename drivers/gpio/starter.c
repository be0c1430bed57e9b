#include "drivers/gpio/starter.h"

static const char *device_keys(const char *driver_name G_GNUC_UNUSED)
{
    return "chip: YOUR-CHIP";
}

static char *known_keys(const struct starter_signal *signal)
{
    return g_regex_match_simple("^GPIO\\d{1,3}$", signal->address, 0, 0)
               ? g_strconcat("line: ", signal->address, NULL)
               : NULL;
}

/* A line's number is never guessed, since that line may be wired to anything. */
static char *guessed_keys(const struct starter_signal *signal, bool stays_clear G_GNUC_UNUSED)
{
    g_autofree char *name = g_strconcat("LINE-OF-", signal->name, NULL);
    GString *keys = g_string_new("line: ");
    starter_append_text(keys, name);
    return g_string_free(keys, FALSE);
}

const struct starter GPIO_STARTER = {device_keys, known_keys, guessed_keys};
