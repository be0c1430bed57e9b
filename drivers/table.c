#include "drivers/table.h"

#include "base/words.h"

struct entry {
    const struct driver_type *type; /* NULL if it was left out of the build */
    const char *package;
    const char *const *names;
};

/* The linker makes a weak name NULL if no folder has defined it. */
#define DRIVER(folder, ...)                                                                        \
    extern const struct driver_type folder##_driver_type __attribute__((weak));
#include "drivers/table.def"
#undef DRIVER

#define DRIVER(folder, library, package, ...) {&folder##_driver_type, package, WORDS(__VA_ARGS__)},
static const struct entry ENTRIES[] = {
#include "drivers/table.def"
};
#undef DRIVER

#define CURE                                                                                       \
    "install the package %s, and build plcbench again (where Debian 12 has no such package, "      \
    "'make all-drivers' builds a plcbench that has it)"

char **drivers_list_names(void)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (size_t i = 0; i < G_N_ELEMENTS(ENTRIES); i++)
        g_strv_builder_addv(names, (const char **)ENTRIES[i].names);
    return g_strv_builder_end(names);
}

static const struct entry *entry_of(const char *name)
{
    const struct entry *entry = ENTRIES;
    while (words_find(entry->names, name) < 0)
        entry++;
    return entry;
}

const struct driver_type *drivers_find(const char *name, struct error *error)
{
    const struct entry *entry = entry_of(name);
    if (!entry->type)
        error_format(error, ERROR_INPUT, "this build has no driver '%s'; " CURE, name,
                     entry->package);
    return entry->type;
}

bool drivers_choose(struct device *device, const struct node *node, struct error *error)
{
    g_auto(GStrv) names = drivers_list_names();
    unsigned chosen = 0;
    struct error problem;
    if (!field_require(node, "driver", error) ||
        !field_choice(node, "driver", (const char *const *)names, &chosen, error))
        return false;
    const struct entry *entry = entry_of(names[chosen]);
    device->driver_name = entry->names[words_find(entry->names, names[chosen])];
    device->type = drivers_find(device->driver_name, &problem);
    return device->type || error_at(error, node_get(node, "driver")->place, "%s", problem.message);
}

const struct driver_type *drivers_find_server(struct error *error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(ENTRIES); i++) {
        if (ENTRIES[i].type && ENTRIES[i].type->new_server)
            return ENTRIES[i].type;
    }
    error_format(error, ERROR_INPUT, "this build cannot serve a simulated PLC; " CURE,
                 ENTRIES[0].package);
    return NULL;
}
