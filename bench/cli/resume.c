/* plcbench resume */
#include "cli/jobs.h"
#include "run/daemon/client.h"

static int resume_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    struct error error;
    if (!command_parse_for_daemon(command, NULL, 1, argc, argv, &socket, &error))
        return command_fail(&error);
    uint64_t id = 0;
    if (!command_names_job(argv[1], &id))
        return command_play(NULL, argv[1]);
    json_auto_t *job = client_ask(
        socket, json_pack("{s:s, s:I}", "command", "resume", "job", (json_int_t)id), &error);
    return job ? command_follow(socket, (json_int_t)id) : command_fail(&error);
}

const struct command RESUME_COMMAND = {
    .name = "resume",
    .operands = "RUN | JOB",
    .summary = "Go on with a run or a campaign that was interrupted.\n\n"
               "A job goes back into its daemon's queue, and is followed until it ends.",
    .main = resume_main,
};
