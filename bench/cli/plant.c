/* plcbench plant */
#include "cli/command.h"

static int plant_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    g_autofree char *folder = NULL;
    g_autofree char *duration = NULL;
    g_autofree char *seed = NULL;
    g_auto(PlayArguments) play = PLAY_ARGUMENTS_DEFAULT;
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_SIM(&request.spec),
        OPTION_FOR(&duration),
        OPTION_TEXT("seed", 0, &seed, "N", "Another number gives other presses (1)"),
        OPTION_TEXT("output", 'o', &folder, "RUN", "The run folder (a new one under results/)"),
        OPTION_JSON,
        OPTIONS_PLAY(&play, &request),
        OPTIONS_TABLE(&play.table, &request),
        OPTIONS_SIMULATION(&request.simulation),
        OPTION_TIMING(&request.timing),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, ANY_NUMBER, argc, argv, &error) ||
        !command_count_operands(command, argv, 1, 2, &error) ||
        !run_request_check_target(&request, &error) ||
        !command_live_options(duration, seed, argv[2] == NULL, &request.live, &error) ||
        !command_play_options(&play, &request, &error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[2] ? argv[2] : argv[1]);
    request.plant = g_strdup(argv[2] ? argv[1] : NULL);
    return command_play(&request, folder);
}

const struct command PLANT_COMMAND = {
    .name = "plant",
    .operands = "PLANT [SEQUENCE] (-c BENCH | --sim SPEC) [--for TIME] [--seed N]",
    .summary =
        "Play the machine for a PLC, in closed loop, and judge it by the plant's properties.",
    .main = plant_main,
};
