/* plcbench status */
#include "base/terminal.h"
#include "cli/jobs.h"
#include "run/daemon/job_text.h"

enum {
    DONE_JOBS_SHOWN = 10
};

static void print_jobs(const json_t *reply)
{
    const json_t *jobs = json_object_get(reply, "jobs");
    size_t count = json_array_size(jobs);
    if (count == 0)
        say("no jobs");
    for (size_t i = 0; i < count; i++) {
        const json_t *job = json_array_get(jobs, i);
        bool is_done = json_is_string(json_object_get(job, "verdict"));
        if (is_done && i + DONE_JOBS_SHOWN < count)
            continue;
        g_autofree char *text = job_text(job);
        say("%s", text);
        if (json_is_string(json_object_get(job, "folder")))
            say("    %s", json_get_text(job, "folder"));
    }
}

static int status_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    struct error error;
    if (!command_parse_for_daemon(command, NULL, 0, argc, argv, &socket, &error))
        return command_fail(&error);
    return command_ask(socket, json_pack("{s:s}", "command", "status"), print_jobs);
}

const struct command STATUS_COMMAND = {
    .name = "status",
    .operands = "[--json]",
    .summary = "Show the daemon's queue, with progress and time left.",
    .main = status_main,
};
