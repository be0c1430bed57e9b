/* plcbench resume */
#include "cli/command.h"

static int resume_main(const struct command *command, int argc, char **argv)
{
    const GOptionEntry options[] = {
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error))
        return command_fail(&error);
    return command_play(NULL, argv[1]);
}

const struct command RESUME_COMMAND = {
    .name = "resume",
    .operands = "RUN",
    .summary = "Go on with a run or a campaign that was interrupted.",
    .main = resume_main,
};
