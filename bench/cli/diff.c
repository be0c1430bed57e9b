/* plcbench diff */
#include "aftermath/diff.h"
#include "cli/command.h"

static int diff_main(const struct command *command, int argc, char **argv)
{
    const GOptionEntry options[] = {
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    json_auto_t *diff = command_parse(command, options, 2, argc, argv, &error)
                            ? diff_folders(argv[1], argv[2], &error)
                            : NULL;
    if (!diff)
        return command_fail(&error);
    (command_wants_json ? json_print : diff_print)(diff);
    return json_get_boolean(diff, "regression") ? VERDICT_FAIL : 0;
}

const struct command DIFF_COMMAND = {
    .name = "diff",
    .operands = "EARLIER LATER",
    .summary = "Compare two runs or campaigns, and exit with 1 on a regression.",
    .main = diff_main,
};
