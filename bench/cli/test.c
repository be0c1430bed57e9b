/* plcbench test */
#include "cli/command.h"
#include "plan/generate/options.h"

/* --scan is what the timers are planned for, and also that of a simulated PLC. */
static bool take_scan(struct run_request *request, struct error *error)
{
    if (request->simulation.scan && !duration_parse_option("--scan", request->simulation.scan,
                                                           MICROSECOND, &request->test.scan, error))
        return false;
    if (!request->spec)
        g_clear_pointer(&request->simulation.scan, g_free);
    return true;
}

static int test_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    g_auto(TestArguments) test = {0};
    g_autofree char *folder = NULL;
    g_auto(PlayArguments) play = PLAY_ARGUMENTS_DEFAULT;
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_TEXT("sim", 0, &request.spec, "IMPLEMENTATION",
                    "Test a simulated PLC that runs this, in virtual time"),
        OPTIONS_TEST(&test),
        OPTIONS_PLANT(&request.plant, &test),
        OPTION_TEXT("output", 'o', &folder, "RUN", "The run folder (a new one under results/)"),
        OPTION_JSON,
        OPTION_STEP,
        OPTIONS_PLAY(&play, &request),
        OPTION_TEXT("scan", 0, &request.simulation.scan, "TIME",
                    "The PLC's longest scan (5ms), and that of a simulated one (1ms)"),
        OPTIONS_CHOICE(&request.simulation.choice),
        OPTIONS_WIRING(&request.simulation),
        OPTION_TIMING(&request.timing),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) || !take_scan(&request, &error) ||
        !run_request_check_target(&request, &error) ||
        !command_test_options(&test, request.plant, &request.test, &error) ||
        !command_play_options(&play, &request, &error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    return command_play(&request, folder);
}

const struct command TEST_COMMAND = {
    .name = "test",
    .operands = "SPEC (-c BENCH | --sim IMPLEMENTATION) [--budget TIME] [--seed N] [--plant PLANT]",
    .summary = "Generate a test for a PLC, play it, and name the equation behind each failure.",
    .main = test_main,
};
