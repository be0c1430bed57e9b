/* plcbench run */
#include "cli/command.h"

static int run_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    g_autofree char *folder = NULL;
    g_auto(PlayArguments) play = PLAY_ARGUMENTS_DEFAULT;
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_SIM(&request.spec),
        OPTION_SPECIFICATION(&request.specification),
        OPTION_TEXT("output", 'o', &folder, "RUN", "The run folder (a new one under results/)"),
        OPTION_JSON,
        OPTION_STEP,
        OPTIONS_PLAY(&play, &request),
        OPTIONS_TABLE(&play.table, &request),
        OPTIONS_SIMULATION(&request.simulation),
        OPTION_TIMING(&request.timing),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        !run_request_check_target(&request, &error) ||
        !command_play_options(&play, &request, &error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    return command_play(&request, folder);
}

const struct command RUN_COMMAND = {
    .name = "run",
    .operands = "SEQUENCE (-c BENCH | --sim SPEC) [--spec SPEC]",
    .summary = "Play a sequence or a campaign on a PLC, and give a verdict.",
    .main = run_main,
};
