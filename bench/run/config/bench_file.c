#include "run/config/bench_file.h"

#include "base/yaml_fields.h"
#include "run/config/nevers.h"

#include <string.h>

enum {
    MAX_SCANS = 1000
};

static bool read_timing(const struct node *node, struct timing *timing, struct error *error)
{
    unsigned on_late = timing->late_fails;
    unsigned watch = timing->watch;
    unsigned glitches = timing->glitches_fail;
    if (!node_expect_keys(node, "timing",
                          WORDS("period", "settle", "stable_for", "grace", "tolerance", "on_late",
                                "scans", "watch", "glitches"),
                          error) ||
        !field_duration(node, "period", 0, &timing->period, error) ||
        !field_duration(node, "settle", 0, &timing->settle, error) ||
        !field_duration(node, "stable_for", 0, &timing->stable_for, error) ||
        !field_duration(node, "grace", timing->settle, &timing->grace, error) ||
        !field_duration(node, "tolerance", MILLISECOND, &timing->tolerance, error) ||
        !field_choice(node, "on_late", WORDS("inconclusive", "fail"), &on_late, error) ||
        !field_choice(node, "watch", WATCH_NAMES, &watch, error) ||
        !field_choice(node, "glitches", WORDS("note", "fail"), &glitches, error) ||
        !field_number(node, "scans", 1, MAX_SCANS, &timing->scans, error))
        return false;
    timing->late_fails = on_late == 1;
    timing->watch = (enum watch)watch;
    timing->glitches_fail = glitches == 1;
    /* A long settle must not use up a grace that was left at its default. */
    if (!node_get(node, "grace"))
        timing->grace = MAX(timing->grace, 2 * timing->settle);
    return true;
}

bool bench_adjust_timing(struct bench *bench, char *const *settings, struct error *error)
{
    if (!settings || !settings[0])
        return true;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; settings[i]; i++) {
        const char *equals = strchr(settings[i], '=');
        if (!equals)
            return error_set(error, ERROR_INPUT, "--timing %s: write it like settle=30ms",
                             settings[i]);
        g_string_append_printf(text, "%.*s: %s\n", (int)(equals - settings[i]), settings[i],
                               equals + 1);
    }
    g_autoptr(Source) source = source_from_memory("--timing", text->str, text->len, error);
    g_autoptr(YamlTree) tree = source ? yaml_tree_read(source, error) : NULL;
    return tree && read_timing(tree->root, &bench->timing, error);
}

static bool read_signals(struct bench *bench, const struct node *root, enum point_role role,
                         struct error *error)
{
    const char *key = role == POINT_INPUT ? "inputs" : "outputs";
    const struct node *map = node_get(root, key);
    if (!field_require(root, key, error) || !node_expect_map(map, key, error))
        return false;
    /* A PLC that only time moves says so with "inputs: {}". */
    if (node_count(map) == 0 && (role != POINT_INPUT || map->kind != NODE_MAP))
        return error_at(error, map->place, "there are no %s; map at least one", key);
    for (size_t i = 0; i < node_count(map); i++) {
        const struct node *name = node_key(map, i);
        if (!signals_declare(&bench->signals, role == POINT_INPUT, name->text, name->place,
                             error) ||
            !bench_read_point(bench, name->text, role, node_value(map, i), error))
            return false;
    }
    return true;
}

static bool read_command_line(const struct node *node, char ***command, struct error *error)
{
    if (node->kind != NODE_LIST || node_count(node) == 0)
        return error_at(error, node->place,
                        "write a command as a list, [program, argument]; no shell is involved");
    *command = g_new0(char *, node_count(node) + 1);
    for (size_t i = 0; i < node_count(node); i++) {
        if (!node_expect_text(node_item(node, i), "a word of a command", error))
            return false;
        (*command)[i] = g_strdup(node_item(node, i)->text);
    }
    return true;
}

static bool read_reset(struct bench *bench, const struct node *node, struct error *error)
{
    struct reset *reset = &bench->reset;
    unsigned kind = RESET_NONE;
    bool manual = true;
    if (!node)
        return true;
    if (!node_expect_keys(
            node, "reset",
            WORDS("signal", "command", "manual", "pulse", "boot", "timeout", "keeps_inputs"),
            error) ||
        !field_one_of(node, WORDS("signal", "command", "manual"), &kind, error) ||
        !field_boolean(node, "manual", &manual, error) ||
        !field_duration(node, "pulse", MILLISECOND, &reset->pulse, error) ||
        !field_duration(node, "boot", 0, &reset->boot, error) ||
        !field_duration(node, "timeout", MILLISECOND, &reset->timeout, error) ||
        !field_boolean(node, "keeps_inputs", &reset->keeps_inputs, error))
        return false;
    if (!manual)
        return error_at(error, node->place, "for a PLC with no reset, leave the reset block out");
    reset->kind = (enum reset_kind)kind;
    if (reset->kind == RESET_SIGNAL)
        return bench_read_point(bench, "reset", POINT_RESET, node_get(node, "signal"), error);
    return reset->kind == RESET_MANUAL ||
           read_command_line(node_get(node, "command"), &reset->command, error);
}

static bool read_commands(struct bench *bench, const struct node *map, struct error *error)
{
    if (!node_expect_map(map, "commands", error))
        return false;
    for (size_t i = 0; i < node_count(map); i++) {
        const struct node *node = node_value(map, i);
        struct bench_command *command = g_new0(struct bench_command, 1);
        g_ptr_array_add(bench->commands, command);
        command->name = g_strdup(node_key(map, i)->text);
        command->timeout = MINUTE;
        if (node->kind == NODE_MAP &&
            (!node_expect_keys(node, "a command", WORDS("run", "timeout"), error) ||
             !field_require(node, "run", error) ||
             !field_duration(node, "timeout", MILLISECOND, &command->timeout, error)))
            return false;
        if (!read_command_line(node->kind == NODE_MAP ? node_get(node, "run") : node,
                               &command->argv, error))
            return false;
    }
    return true;
}

static bool read_devices(struct bench *bench, const struct node *root, struct error *error)
{
    return node_expect_map(root, "a bench file", error) && field_require(root, "devices", error) &&
           bench_read_devices(bench, node_get(root, "devices"), error);
}

static bool read_root(struct bench *bench, const struct node *root, struct error *error)
{
    const char *name = NULL;
    const struct node *counter = node_get(root, "scan_counter");
    if (!node_expect_keys(root, "a bench file",
                          WORDS("name", "timing", "devices", "inputs", "outputs", "reset",
                                "scan_counter", "commands", "never"),
                          error) ||
        !field_text(root, "name", &name, error))
        return false;
    if (name) {
        g_free(bench->name);
        bench->name = g_strdup(name);
    }
    return read_timing(node_get(root, "timing"), &bench->timing, error) &&
           read_devices(bench, root, error) && read_signals(bench, root, POINT_INPUT, error) &&
           read_signals(bench, root, POINT_OUTPUT, error) &&
           nevers_read(node_get(root, "never"), &bench->signals, bench->nevers, error) &&
           read_reset(bench, node_get(root, "reset"), error) &&
           read_commands(bench, node_get(root, "commands"), error) &&
           (!counter ||
            bench_read_point(bench, "scan_counter", POINT_SCAN_COUNTER, counter, error));
}

static struct bench *read_with(bool (*read)(struct bench *, const struct node *, struct error *),
                               const struct source *source, const char *folder, struct error *error)
{
    g_autoptr(YamlTree) tree = yaml_tree_read(source, error);
    if (!tree)
        return NULL;
    g_autofree char *own_folder = g_path_get_dirname(source->path);
    g_autoptr(Bench) bench = bench_new(source->path, folder ? folder : own_folder);
    return read(bench, tree->root, error) ? g_steal_pointer(&bench) : NULL;
}

struct bench *bench_read(const struct source *source, const char *folder, struct error *error)
{
    return read_with(read_root, source, folder, error);
}

struct bench *bench_read_only_devices(const struct source *source, struct error *error)
{
    return read_with(read_devices, source, NULL, error);
}
