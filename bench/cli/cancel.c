/* plcbench cancel */
#include "base/terminal.h"
#include "base/words.h"
#include "cli/command.h"

static void print_job(const json_t *job)
{
    bool is_done = json_is_string(json_object_get(job, "verdict"));
    say("job %lld %s", json_get_integer(job, "id"),
        is_done ? "is cancelled" : "is being stopped safely");
}

static int cancel_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    const GOptionEntry options[] = {
        OPTION_SOCKET(&socket),
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    uint64_t id = 0;
    if (!command_parse(command, options, 1, argc, argv, &error))
        return command_fail(&error);
    if (!words_parse_number(argv[1], INT32_MAX, &id)) {
        error_set(&error, ERROR_INPUT, "'%s' is not a job's number; 'plcbench status' lists them",
                  argv[1]);
        return command_fail(&error);
    }
    return command_ask(socket, json_pack("{s:s, s:I}", "command", "cancel", "job", (json_int_t)id),
                       print_job);
}

const struct command CANCEL_COMMAND = {
    .name = "cancel",
    .operands = "JOB",
    .summary = "Take a job out of the queue, or stop it safely.",
    .main = cancel_main,
};
