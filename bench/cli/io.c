/* plcbench io */
#include "base/stop.h"
#include "base/words.h"
#include "cli/command.h"
#include "commission/browse.h"
#include "commission/console.h"
#include "commission/panel.h"
#include "commission/settings.h"
#include "run/config/bench_file.h"
#include "run/execute/setup.h"

#include <unistd.h>

enum action {
    LIST,
    GET,
    SET,
    WATCH,
    WALK,
    PANEL
};
static const char *const ACTIONS[] = {"list", "get", "set", "watch", "walk", "panel", NULL};

struct order {
    enum action action;
    char **names;
    struct values inputs;
    nanos stay;
};

static nanos default_stay(const struct bench *bench, enum action action)
{
    if (action == WATCH)
        return UNTIL_STOPPED;
    return isatty(STDIN_FILENO) ? UNTIL_ENTER : bench->timing.grace;
}

static bool parse_order(const struct bench *bench, char **words, const char *stay,
                        struct order *order, struct error *error)
{
    int action = words[0] ? words_find(ACTIONS, words[0]) : LIST;
    if (action < 0)
        return error_set(error, ERROR_INPUT,
                         "unknown action '%s'; use list, panel, get, set, watch, walk or browse",
                         words[0]);
    *order = (struct order){
        .action = (enum action)action,
        .names = words[0] ? words + 1 : words,
        .inputs = bench_safe_inputs(bench),
        .stay = default_stay(bench, (enum action)action),
    };
    if (action == SET && !order->names[0])
        return error_set(error, ERROR_INPUT, "say what to set, as in: io set start=1");
    if (action != SET && action != GET && order->names[0])
        return error_set(error, ERROR_INPUT, "'%s' takes no names; remove them", ACTIONS[action]);
    for (char **name = order->names; *name; name++) {
        if (!(action == SET ? settings_take(bench, *name, &order->inputs, error)
                            : settings_check_name(bench, *name, error)))
            return false;
    }
    return !stay || duration_parse_option("--for", stay, 0, &order->stay, error);
}

static bool carry_out(struct rig *rig, const struct order *order, struct error *error)
{
    if (order->action == GET)
        return panel_get(rig, order->names, error);
    if (order->action == WALK)
        return panel_walk(rig, order->stay, error);
    /* Ctrl-C is the ordinary way to end these. */
    return (order->action == PANEL ? console_run(rig, error)
                                   : panel_hold(rig, &order->inputs, order->stay, error)) ||
           error->kind == ERROR_STOPPED;
}

static int browse(const char *path, char *const *words)
{
    struct error error;
    g_autoptr(Source) source = source_open(path, &error);
    g_autoptr(Bench) bench = source ? bench_read_only_devices(source, &error) : NULL;
    return bench && stop_catch_signals(&error) && browse_print(bench, words, &error)
               ? 0
               : command_fail(&error);
}

static int io_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *path = NULL;
    g_autofree char *stay = NULL;
    const GOptionEntry options[] = {
        OPTION_BENCH(&path),
        OPTION_TEXT("for", 0, &stay, "TIME",
                    "How long to hold or watch (on a terminal: until Enter)"),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    struct order order;
    if (!command_parse(command, options, ANY_NUMBER, argc, argv, &error) ||
        !command_require(path, "-c BENCH", &error))
        return command_fail(&error);
    if (argv[1] && words_equal(argv[1], "browse"))
        return browse(path, argv + 2);
    g_autoptr(Bench) bench = setup_load_bench(path, &error);
    if (!bench || !parse_order(bench, argv + 1, stay, &order, &error))
        return command_fail(&error);
    if (order.action == LIST) {
        panel_list(bench);
        return 0;
    }
    g_autoptr(Rig) rig = rig_new(bench, clock_system());
    if (!stop_catch_signals(&error) || !rig_claim(rig, &error))
        return command_fail(&error);
    return command_end_safely(rig, carry_out(rig, &order, &error) ? NULL : &error);
}

const struct command IO_COMMAND = {
    .name = "io",
    .operands =
        "-c BENCH [list | panel | get [NAME...] | set NAME=VALUE... | watch | walk | browse "
        "[DEVICE] [PATH]]",
    .summary = "Check the wiring by hand.\n\n"
               "  list    where each signal is wired; touches no device\n"
               "  panel   toggle inputs, set values and pulse the reset, with the outputs live\n"
               "  get     print the outputs, or the named signals\n"
               "  set     hold inputs at these values, and show the outputs\n"
               "  watch   show the outputs as they change\n"
               "  walk    flip or nudge each input in turn\n"
               "  browse  list the variables of an OPC UA server; drives nothing\n\n"
               "All but list lock the bench. Those that drive it end in the safe state.",
    .main = io_main,
};
