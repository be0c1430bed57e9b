/* plcbench cancel */
#include "base/terminal.h"
#include "cli/jobs.h"
#include "run/execute/operator.h"

static gboolean after_segment;

static void print_job(const json_t *job)
{
    bool is_done = json_is_string(json_object_get(job, "verdict"));
    say("job %lld %s", json_get_integer(job, "id"),
        is_done         ? "is cancelled"
        : after_segment ? "will stop after this segment"
                        : "is being stopped safely");
}

static int cancel_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    const GOptionEntry option = OPTION_FLAG("after-segment", &after_segment,
                                            "Let it finish the segment that it is playing");
    struct error error;
    json_int_t id = 0;
    if (!command_parse_job(command, &option, argc, argv, &socket, &id, &error))
        return command_fail(&error);
    const char *request = after_segment ? WISH_NAMES[WISH_STOP_AFTER_SEGMENT] : "cancel";
    return command_ask(socket, json_pack("{s:s, s:I}", "command", request, "job", id), print_job);
}

const struct command CANCEL_COMMAND = {
    .name = "cancel",
    .operands = "JOB",
    .summary = "Take a job out of the queue, or stop it safely.",
    .main = cancel_main,
};
