/* plcbench report */
#include "run/report/report.h"
#include "base/yaml_fields.h"
#include "cli/command.h"
#include "run/campaign/campaign.h"
#include "run/campaign/work.h"
#include "run/merge/merge.h"

enum format {
    HTML,
    JUNIT,
    VCD
};

static bool write_report(const char *folder, enum format format, const char *output,
                         struct error *error)
{
    if (format != VCD) {
        json_auto_t *result = merge_is_in(folder) ? merge_read_result(folder, error)
                                                  : work_read_result(folder, error);
        return result &&
               file_write_with(output, format == HTML ? report_html : report_junit, result, error);
    }
    if (campaign_is_in(folder) || merge_is_in(folder))
        return error_set(error, ERROR_INPUT,
                         "%s holds several runs; for VCD, name the folder of one of its runs",
                         folder);
    g_autoptr(Execution) run = execution_open(folder, error);
    return run &&
           file_write_with(output, run->record.ledger->plant ? report_vcd_of_plant : report_vcd,
                           &run->record, error);
}

static int report_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *format_name = NULL;
    g_autofree char *output = NULL;
    const GOptionEntry options[] = {
        OPTION_TEXT("format", 0, &format_name, "FORMAT", "html (the default), junit or vcd"),
        OPTION_OUTPUT(&output, "FILE"),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    int format = HTML;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        (format_name && !command_choose(format_name, "--format", WORDS("html", "junit", "vcd"),
                                        &format, &error)) ||
        !write_report(argv[1], (enum format)format, output, &error))
        return command_fail(&error);
    return 0;
}

const struct command REPORT_COMMAND = {
    .name = "report",
    .operands = "RUN [--format html|junit|vcd]",
    .summary = "Write a report of a run or a campaign, finished or not.",
    .main = report_main,
};
