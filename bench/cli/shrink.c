/* plcbench shrink */
#include "diagnose/shrink.h"
#include "base/files.h"
#include "base/stop.h"
#include "cli/command.h"
#include "run/campaign/campaign.h"
#include "sequence/csv_write.h"

static struct execution *open_run(const char *folder, struct error *error)
{
    if (!campaign_is_in(folder))
        return execution_open(folder, error);
    error_set(error, ERROR_INPUT, "%s is a campaign; name the folder of one of its runs", folder);
    return NULL;
}

static int shrink_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *output = NULL;
    const GOptionEntry options[] = {
        OPTION_OUTPUT(&output, "SEQUENCE"),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    size_t unconfirmed = 0;
    g_autoptr(Execution) run =
        command_parse(command, options, 1, argc, argv, &error) && stop_catch_signals(&error)
            ? open_run(argv[1], &error)
            : NULL;
    if (!run || !file_check_distinct(output, run->record.sequence->path, &error))
        return command_fail(&error);
    g_autoptr(Sequence) sequence = shrink_run(
        run, output && !g_str_equal(output, "-") ? stdout : stderr, &unconfirmed, &error);
    if (!sequence || (sequence->step_count > 0 && !sequence_save_csv(sequence, output, &error)))
        return command_fail(&error);
    return unconfirmed > 0 ? VERDICT_INCONCLUSIVE : 0;
}

const struct command SHRINK_COMMAND = {
    .name = "shrink",
    .operands = "RUN [-o SEQUENCE]",
    .summary = "Find a short sequence for each failure of a run, and confirm it on the PLC.",
    .main = shrink_main,
};
