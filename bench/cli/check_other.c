#include "cli/check_other.h"

#include "base/terminal.h"
#include "base/text.h"
#include "base/texts.h"
#include "base/words.h"
#include "cli/command.h"
#include "commission/io_list.h"
#include "run/campaign/work.h"
#include "run/config/bench_file.h"
#include "run/merge/merge.h"
#include "run/record/result.h"
#include "sheets/workbook.h"
#include "spec/plant/read.h"

static int tell(const char *path, const char *kind, const char *summary,
                const struct signals *signals, const GPtrArray *warnings)
{
    say_warnings(warnings);
    if (!command_wants_json) {
        say("%s is %s", path, summary);
        if (signals)
            command_print_signals(signals);
        return 0;
    }
    json_auto_t *object = json_pack("{s:i, s:s, s:o}", "format", PLCBENCH_FORMAT, "kind", kind,
                                    "warnings", json_texts(warnings));
    if (signals) {
        json_put(object, "inputs", json_words(names_list(signals->inputs)));
        json_put(object, "outputs", json_words(names_list(signals->outputs)));
    }
    json_print(object);
    return 0;
}

static int check_bench(const struct source *source)
{
    struct error error;
    g_autoptr(Bench) bench = bench_read(source, NULL, &error);
    g_autoptr(GPtrArray) warnings = texts_new();
    if (!bench)
        return command_fail(&error);
    bench_advise(bench, warnings);
    g_autofree char *summary = g_strdup_printf(
        "a bench file, with %u device%s and %s reset", bench->devices->len,
        words_plural(bench->devices->len), bench->reset.kind == RESET_NONE ? "no" : "a");
    return tell(source->path, "bench", summary, &bench->signals, warnings);
}

static int check_specification(const struct source *source, const struct spec_choice *choice)
{
    struct error error;
    g_autoptr(Program) program = spec_read(source, choice, &error);
    if (!program)
        return command_fail(&error);
    return tell(source->path, "specification",
                signals_have_numbers(&program->signals)
                    ? "a specification; 'plcbench test' holds a PLC up to it"
                    : "a specification; 'plcbench analyze' looks for mistakes in it",
                &program->signals, program->notices);
}

static int check_io_list(const struct source *source)
{
    struct error error;
    g_autoptr(IoList) list = io_list_read(source, &error);
    g_autoptr(GPtrArray) warnings = texts_new();
    if (!list)
        return command_fail(&error);
    if (workbook_is_one(source))
        texts_add(warnings, "any test tables in its sheets are checked only with -c BENCH");
    return tell(source->path, "io-list", "an I/O list; 'plcbench init' makes a bench file of it",
                &list->signals, warnings);
}

/* Its expressions mean nothing without the PLC's signals. */
static int check_plant(const struct run_request *request)
{
    struct error error;
    g_autoptr(GPtrArray) none = texts_new();
    if (!request->bench && !request->spec)
        return tell(request->sequence, "plant",
                    "a plant file; with -c BENCH or --spec SPEC it would be checked too", NULL,
                    none);
    struct run_request plc = run_request_bench_only(request);
    g_autoptr(Setup) setup = setup_load(&plc, &error);
    g_autoptr(Source) source = setup ? plant_open(request->sequence, NULL, &error) : NULL;
    g_autoptr(Plant) plant =
        source ? plant_read(source, &setup->bench->signals, setup->bench->path, &error) : NULL;
    return plant ? tell(request->sequence, "plant", "a plant file that fits this PLC", NULL,
                        plant->motion->notices)
                 : command_fail(&error);
}

static int check_record(const char *folder)
{
    struct error error;
    g_autoptr(GPtrArray) none = texts_new();
    json_auto_t *result = merge_read_any_result(folder, &error);
    if (!result)
        return command_fail(&error);
    g_autofree char *summary =
        g_strdup_printf("the record of '%s', whose verdict is %s; 'plcbench report' shows it",
                        result_subject(result), verdict_name(result_verdict(result)));
    return tell(folder, "record", summary, NULL, none);
}

static bool has_line(const char *text, const char *pattern)
{
    return g_regex_match_simple(pattern, text, G_REGEX_MULTILINE | G_REGEX_CASELESS, 0);
}

/* By its look alone, so that a file with a mistake in it gets the message of its own kind. */
static bool looks_like_specification(const char *text)
{
    return has_line(text, "^(\\{.*[ ,{])?[\"']?outputs[\"']? *:") ||
           has_line(text, "^\\s*(END_(PROGRAM|FUNCTION_BLOCK|VAR)\\b|<(\\w+:)?project\\b|<"
                          "TcPlcObject|<\\?xml|<GRAFCET|\\.[io] +\\d)");
}

bool check_other_file(const struct run_request *request, int *status)
{
    const char *path = request->sequence;
    struct error error;
    if (work_is_in(path) || merge_is_in(path)) {
        *status = check_record(path);
        return true;
    }
    bool is_folder = g_file_test(path, G_FILE_TEST_IS_DIR);
    /* A pipe can be read only once, and is taken for a sequence. */
    g_autoptr(Source) source = is_folder || g_file_test(path, G_FILE_TEST_IS_REGULAR)
                                   ? spec_open(path, NULL, &error)
                                   : NULL;
    if (!source)
        return false;
    g_autofree char *text = workbook_is_one(source) ? NULL : text_read_document(source, &error);
    if (plant_file_is_one(path))
        *status = check_plant(request);
    else if (text && has_line(text, "^(\\{.*[ ,{])?[\"']?devices[\"']? *:"))
        *status = check_bench(source);
    else if (is_folder || (text && looks_like_specification(text)))
        *status = check_specification(source, &request->simulation.choice);
    else if (!request->bench && !request->spec && io_list_is_one(source))
        *status = check_io_list(source);
    else
        return false;
    return true;
}
