/* plcbench pause, and plcbench continue */
#include "base/terminal.h"
#include "cli/jobs.h"

static void print_pausing(const json_t *job)
{
    say("job %lld will pause as soon as no timer is being judged; 'plcbench status' shows when it "
        "has",
        json_get_integer(job, "id"));
}

static void print_continuing(const json_t *job)
{
    say("job %lld goes on", json_get_integer(job, "id"));
}

static int pause_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    struct error error;
    json_int_t id = 0;
    if (!command_parse_job(command, NULL, argc, argv, &socket, &id, &error))
        return command_fail(&error);
    return command_ask(socket, json_pack("{s:s, s:I}", "command", command->name, "job", id),
                       command == &PAUSE_COMMAND ? print_pausing : print_continuing);
}

const struct command PAUSE_COMMAND = {
    .name = "pause",
    .operands = "JOB",
    .summary = "Hold a job between two steps, with its inputs as they are.",
    .main = pause_main,
};

const struct command CONTINUE_COMMAND = {
    .name = "continue",
    .operands = "JOB",
    .summary = "Let a job that was paused go on.",
    .main = pause_main,
};
