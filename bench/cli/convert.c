/* plcbench convert */
#include "base/terminal.h"
#include "cli/command.h"
#include "run/execute/setup.h"
#include "sequence/csv_write.h"

static int convert_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    struct table_flags table = {0};
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTIONS_TABLE(&table, &request),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    command_table_options(&table, &request);
    g_autoptr(Setup) setup = setup_load(&request, &error);
    if (!setup)
        return command_fail(&error);
    say_warnings(setup->warnings);
    sequence_write_csv(setup->sequence, stdout);
    return 0;
}

const struct command CONVERT_COMMAND = {
    .name = "convert",
    .operands = "SEQUENCE [-c BENCH]",
    .summary = "Print a sequence as canonical CSV.",
    .main = convert_main,
};
