/* plcbench follow, and submit --wait */
#include "base/stop.h"
#include "cli/jobs.h"
#include "run/daemon/client.h"
#include "run/daemon/job_text.h"
#include "run/record/result.h"
#include "run/record/summary.h"

#include <string.h>

#define POLL_INTERVAL (200 * MILLISECOND)
#define LINE_INTERVAL (30 * SECOND)
/* Long enough for a restart of the daemon. */
#define DAEMON_PATIENCE (2 * MINUTE)

static void show_progress(const json_t *job, nanos *next_line)
{
    g_autofree char *text = job_text(job);
    if (terminal_is_live(stderr)) {
        terminal_status(text);
    } else if (clock_system_now() >= *next_line) {
        say_note("%s", text);
        *next_line = clock_system_now() + LINE_INTERVAL;
    }
}

/* Leaves the job as it was last heard of in `job`. */
static bool await_end(const char *socket, json_int_t id, json_t **job, struct error *error)
{
    nanos last_answer = clock_system_now();
    nanos next_line = last_answer + LINE_INTERVAL;
    do {
        json_t *latest = client_ask_about(socket, id, error);
        if (!latest &&
            (error->kind != ERROR_LINK || clock_system_now() - last_answer > DAEMON_PATIENCE))
            return false;
        if (!latest)
            continue;
        json_decref(*job);
        *job = latest;
        if (strcmp(json_get_text(latest, "state"), "done") == 0)
            return true;
        last_answer = clock_system_now();
        show_progress(latest, &next_line);
    } while (stop_sleep(POLL_INTERVAL, error));
    return false;
}

int command_follow(const char *socket, json_int_t id)
{
    struct error error;
    json_auto_t *job = NULL;
    bool has_ended = stop_catch_signals(&error) && await_end(socket, id, &job, &error);
    FILE *stream = command_wants_json ? stderr : stdout;
    g_autofree char *text = has_ended ? job_text(job) : NULL;
    if (has_ended)
        say_styled(stream, summary_style(result_verdict(job)), "%s", text);
    if (json_is_string(json_object_get(job, "folder")))
        say_styled(stream, STYLE_PLAIN, "record: %s", json_get_text(job, "folder"));
    if (!has_ended && error.kind != ERROR_INPUT)
        error_format_prefix(&error, "no longer following job %lld, which stays in the queue: ", id);
    if (!has_ended)
        return command_fail(&error);
    if (command_wants_json)
        json_print(job);
    return (int)result_verdict(job);
}

static int follow_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    struct error error;
    json_int_t id = 0;
    /* Unlike a daemon that has gone meanwhile, one that is not there at all is not waited for. */
    json_auto_t *job = command_parse_job(command, NULL, argc, argv, &socket, &id, &error)
                           ? client_ask_about(socket, id, &error)
                           : NULL;
    return job ? command_follow(socket, id) : command_fail(&error);
}

const struct command FOLLOW_COMMAND = {
    .name = "follow",
    .operands = "JOB",
    .summary = "Show a job's progress until it ends, and exit with its verdict.",
    .main = follow_main,
};
