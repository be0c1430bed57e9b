/* plcbench safe */
#include "base/stop.h"
#include "base/terminal.h"
#include "cli/command.h"
#include "run/execute/setup.h"

static int safe_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *path = NULL;
    const GOptionEntry options[] = {
        OPTION_BENCH(&path),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 0, argc, argv, &error) ||
        !command_require(path, "-c BENCH", &error) || !stop_catch_signals(&error))
        return command_fail(&error);
    g_autoptr(Bench) bench = setup_load_bench(path, &error);
    if (!bench)
        return command_fail(&error);
    g_autoptr(Rig) rig = rig_new(bench, clock_system());
    if (!rig_claim_and_make_safe(rig, &error))
        return command_fail(&error);
    say("%s: every input is at its safe value", bench->name);
    return 0;
}

const struct command SAFE_COMMAND = {
    .name = "safe",
    .operands = "-c BENCH",
    .summary = "Put every input at its safe value, and release the reset.",
    .main = safe_main,
};
