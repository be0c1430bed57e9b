/* plcbench run */
#include "session/run.h"
#include "base/stop.h"
#include "cli/command.h"
#include "record/result.h"
#include "record/summary.h"

enum {
    MAX_RETRIES = 100
};

static int play(const struct run_request *request, const char *folder)
{
    struct error error;
    g_autoptr(Run) run = run_create(request, folder, &error);
    if (!run || !run_play(run, &error))
        return command_fail(&error);
    summary_print(&run->record, command_wants_json ? stderr : stdout);
    if (command_wants_json) {
        json_auto_t *result = result_build(&run->record);
        json_print(result);
    }
    return (int)ledger_verdict(run->record.ledger);
}

static int run_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    g_autofree char *folder = NULL;
    int retries = 0;
    gboolean fail_fast = FALSE;
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_SIM(&request.spec),
        OPTION_TEXT("output", 'o', &folder, "RUN", "The run folder (a new one under results/)"),
        OPTION_JSON,
        OPTION_NUMBER("retries", &retries, "Play a failed segment up to N more times"),
        OPTION_FLAG("fail-fast", &fail_fast, "Stop at the first failure"),
        OPTION_TEXTS("tag", &request.tags, "KEY=VALUE", "Label the run; repeatable"),
        OPTIONS_SIMULATION(&request.simulation),
        OPTION_TEXTS("timing", &request.timing, "KEY=VALUE",
                     "With --sim: a key of the bench file's timing block; repeatable"),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        !run_request_check_target(&request, &error) ||
        !command_count(retries, "--retries", 0, MAX_RETRIES, &request.play.retries, &error) ||
        !stop_catch_signals(&error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    request.play.fail_fast = fail_fast;
    return play(&request, folder);
}

const struct command RUN_COMMAND = {
    .name = "run",
    .operands = "SEQUENCE (-c BENCH | --sim SPEC)",
    .summary = "Play a sequence on a PLC, and give a verdict.",
    .main = run_main,
};
