/* Replaces the file $STORED_FILE in the run folder `run`, and makes every report from that. */
#include "support.h"

#include "run/execute/execution.h"
#include "run/record/result.h"
#include "run/record/summary.h"
#include "run/report/report.h"

#define FOLDER "run"

static void report(const json_t *result)
{
    struct error error;
    report_html(fuzz_sink(), result, &error);
    report_junit(fuzz_sink(), result, &error);
}

static void report_from_log(void)
{
    struct error error;
    g_autoptr(Execution) run = execution_open(FOLDER, &error);
    if (!run)
        return;
    json_auto_t *result = result_build(&run->record);
    g_assert_nonnull(result);
    report(result);
    report_vcd(fuzz_sink(), &run->record, &error);
    ledger_resume_point(run->record.ledger, &run->options);
    /* `resume` prints a finished run's summary without playing anything. */
    if (ledger_is_finished(run->record.ledger))
        summary_print(&run->record, fuzz_sink());
}

static void report_from_result(void)
{
    struct error error;
    json_auto_t *result = result_load(FOLDER, &error);
    if (result)
        report(result);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    return fuzz_mutate_json(data, size, room, seed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = g_getenv("STORED_FILE");
    g_autofree char *path = g_build_filename(FOLDER, name, NULL);
    FILE *file = fopen(path, "we");
    if (!name || !file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        g_error("cannot write %s; start this fuzzer with `make fuzz`", path);
    if (g_str_equal(name, RESULT_FILE))
        report_from_result();
    else
        report_from_log();
    return 0;
}
