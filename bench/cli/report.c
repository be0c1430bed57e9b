/* plcbench report */
#include "run/report/report.h"
#include "base/yaml_fields.h"
#include "cli/jobs.h"
#include "run/campaign/tally.h"
#include "run/campaign/work.h"
#include "run/merge/merge.h"
#include "run/record/folder.h"
#include "run/record/result.h"
#include "run/record/summary.h"

#include <unistd.h>

enum format {
    HTML,
    JUNIT,
    VCD
};

static bool write_report(const char *folder, enum format format, const char *output,
                         struct error *error)
{
    if (format != VCD) {
        json_auto_t *result = merge_read_any_result(folder, error);
        return result &&
               file_write_with(output, format == HTML ? report_html : report_junit, result, error);
    }
    if (merge_or_campaign_is_in(folder))
        return error_set(error, ERROR_INPUT,
                         "%s holds several runs; for VCD, name the folder of one of its runs",
                         folder);
    g_autoptr(Execution) run = execution_open(folder, error);
    return run &&
           file_write_with(output, run->record.ledger->plant ? report_vcd_of_plant : report_vcd,
                           &run->record, error);
}

static bool print_summary(const char *folder, struct error *error)
{
    json_auto_t *result = merge_read_any_result(folder, error);
    g_autofree char *page = g_build_filename(folder, HTML_FILE, NULL);
    if (!result)
        return false;
    json_put_text(result, "folder", folder);
    if (json_object_get(result, "runs")) {
        (merge_is_in(folder) ? merge_print : tally_print)(result, stdout);
    } else {
        g_autoptr(Execution) run = execution_open(folder, error);
        if (!run)
            return false;
        execution_diagnose(run);
        summary_print(&run->record, stdout);
    }
    /* That of a run which did not end is missing, or out of date. */
    if (folder_has(folder, HTML_FILE) && !result_ended_as(result, PLAYBACK_OPEN))
        say("report: %s", page);
    else
        say("it has no report yet; -o FILE writes one");
    return true;
}

static int report_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *format_name = NULL;
    g_autofree char *output = NULL;
    g_autofree char *socket = NULL;
    const GOptionEntry options[] = {
        OPTION_TEXT("format", 0, &format_name, "FORMAT", "html (the default), junit or vcd"),
        OPTION_OUTPUT(&output, "FILE"),
        OPTION_SOCKET(&socket),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    int format = HTML;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        (format_name &&
         !command_choose(format_name, "--format", WORDS("html", "junit", "vcd"), &format, &error)))
        return command_fail(&error);
    g_autofree char *folder = command_find_folder(argv[1], socket, &error);
    bool is_for_reading = !format_name && !output && isatty(STDOUT_FILENO);
    bool is_done =
        folder && (is_for_reading ? print_summary(folder, &error)
                                  : write_report(folder, (enum format)format, output, &error));
    return is_done ? 0 : command_fail(&error);
}

const struct command REPORT_COMMAND = {
    .name = "report",
    .operands = "(RUN | JOB) [--format html|junit|vcd]",
    .summary =
        "Write a report of a run or a campaign, finished or not.\n\n"
        "On a terminal, with neither option, it gives a summary and the place of the HTML file.",
    .main = report_main,
};
