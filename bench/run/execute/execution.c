#include "run/execute/execution.h"

#include "base/files.h"
#include "base/stop.h"
#include "base/terminal.h"
#include "diagnose/suspects/suspects.h"
#include "run/execute/playback.h"
#include "run/record/folder.h"
#include "run/record/log_read.h"
#include "run/record/result.h"
#include "run/report/report.h"
#include "run/step/preflight.h"

#define LONGEST_PAUSE MINUTE

static struct execution *run_new(void)
{
    struct execution *run = g_new0(struct execution, 1);
    run->lock = -1;
    return run;
}

static struct execution *keep_if(bool succeeded, struct execution *run)
{
    if (!succeeded)
        g_clear_pointer(&run, execution_free);
    return run;
}

/* A bench that is busy says so before the minutes that a test may take to make. */
static bool generate_if_asked(struct setup *setup, const struct run_request *request,
                              struct error *error)
{
    return request->test.budget == 0 ||
           (rig_claim(setup->rig, error) && setup_generate(setup, request, error));
}

static bool load(struct execution *run, const struct run_request *request, struct error *error)
{
    run->options = request->play;
    run->setup = setup_load(request, error);
    if (!run->setup || !generate_if_asked(run->setup, request, error))
        return false;
    run->record.sequence = run->setup->sequence;
    run->record.bench = run->setup->bench;
    run->record.ledger = ledger_new(run->setup->sequence, &run->setup->bench->timing);
    if (run->setup->plant)
        run->record.ledger->plant = plant_tally_new(run->setup->plant);
    return true;
}

static bool fill_folder(void *context, const char *draft, const char *folder, struct error *error)
{
    const struct execution *run = context;
    const struct setup *setup = run->setup;
    struct record record = run->record;
    record.folder = (char *)folder;
    g_autofree char *manifest_path = g_build_filename(draft, MANIFEST_FILE, NULL);
    g_autofree char *result_path = g_build_filename(draft, RESULT_FILE, NULL);
    g_autofree char *log_path = g_build_filename(draft, LOG_FILE, NULL);
    if (!folder_keep_role(draft, record.manifest, "sequence", setup->sequence_source, error) ||
        !folder_keep_role(draft, record.manifest, setup_is_simulated(setup) ? "spec" : "bench",
                          setup->plc_source, error) ||
        (setup->plant_source &&
         !folder_keep_role(draft, record.manifest, "plant", setup->plant_source, error)) ||
        (setup->specification && !folder_keep_role(draft, record.manifest, "specification",
                                                   setup->specification_source, error)))
        return false;
    json_auto_t *result = result_build(&record);
    return json_save(result, result_path, error) && file_replace(log_path, "", error) &&
           json_save(record.manifest, manifest_path, error);
}

static bool create(struct execution *run, const struct run_request *request, const char *folder,
                   struct error *error)
{
    struct record *record = &run->record;
    if (!load(run, request, error) || !setup_check(run->setup, &run->options, error))
        return false;
    record->manifest = run_request_manifest(request, record->bench, error);
    if (!record->manifest)
        return false;
    if (json_is_object(run->setup->selection))
        json_object_set(record->manifest, "selection", run->setup->selection);
    json_object_set_new(record->manifest, "warnings", json_texts(run->setup->warnings));
    say_warnings(run->setup->warnings);
    if (!stop_check(error) || !rig_claim(run->setup->rig, error))
        return false;
    setup_describe(run->setup, record->manifest);
    record->folder = folder_make(folder, record->sequence->path, fill_folder, run, error);
    if (record->folder)
        run->lock = file_lock_folder(record->folder, error);
    return run->lock >= 0;
}

struct execution *execution_create(const struct run_request *request, const char *folder,
                                   struct error *error)
{
    struct execution *run = run_new();
    return keep_if(create(run, request, folder, error), run);
}

static bool open_stored(struct execution *run, const char *folder, off_t *whole_size,
                        struct error *error)
{
    struct record *record = &run->record;
    g_auto(RunRequest) request = {0};
    record->folder = g_strdup(folder);
    run->was_stored = true;
    if (!folder_has(folder, MANIFEST_FILE))
        return error_set(error, ERROR_INPUT,
                         "%s is not a run folder: it has no " MANIFEST_FILE
                         "; if it holds several runs or shards, name one of those",
                         folder);
    g_autofree char *path = record_path(record, MANIFEST_FILE);
    record->manifest = json_load_stored(path, error);
    if (!record->manifest || !run_request_restore(&request, folder, record->manifest, error))
        return false;
    const json_t *sequence =
        json_object_get(json_object_get(record->manifest, "files"), "sequence");
    request.sequence = folder_find_file(folder, sequence, error);
    request.sequence_name = json_copy_text(sequence, "path");
    return request.sequence && load(run, &request, error) && log_replay(record, whole_size, error);
}

struct execution *execution_open(const char *folder, struct error *error)
{
    struct execution *run = run_new();
    off_t whole_size = 0;
    return keep_if(open_stored(run, folder, &whole_size, error), run);
}

struct execution *execution_reopen(const char *folder, struct error *error)
{
    struct execution *run = run_new();
    off_t whole_size = 0;
    run->lock = file_lock_folder(folder, error);
    return keep_if(run->lock >= 0 && open_stored(run, folder, &whole_size, error) &&
                       log_set_aside_torn_end(&run->record, whole_size, error),
                   run);
}

json_t *execution_read_result(const char *folder, struct error *error)
{
    json_auto_t *saved = result_load(folder, error);
    if (result_ended_as(saved, PLAYBACK_FINISHED))
        return json_incref(saved);
    g_autoptr(Execution) run = execution_open(folder, error);
    if (run)
        execution_diagnose(run);
    return run ? result_build(&run->record) : NULL;
}

void execution_free(struct execution *run)
{
    if (!run)
        return;
    record_clear(&run->record);
    setup_free(run->setup);
    file_close(&run->lock);
    g_free(run);
}

void execution_diagnose(struct execution *run)
{
    struct record *record = &run->record;
    struct error error;
    g_clear_pointer(&record->diagnosis, diagnosis_free);
    if (!run->setup->specification || record->ledger->failure_count == 0)
        return;
    record->diagnosis = suspects_find(record, run->setup->specification, &error);
    if (!record->diagnosis)
        say_warning("the findings could not be explained: %s", error.message);
}

static void save_reports(const struct execution *run)
{
    json_auto_t *result = result_build(&run->record);
    report_save_all(result, run->record.folder);
}

static bool save_all(struct execution *run, struct error *error)
{
    execution_diagnose(run);
    if (!result_save(&run->record, error))
        return false;
    save_reports(run);
    return true;
}

static bool play_once(struct execution *run, struct supervision supervision, struct error *error)
{
    g_clear_pointer(&run->record.diagnosis, diagnosis_free);
    if (!playback_play(run->setup, &run->record, run->options, supervision.outlet, supervision.desk,
                       error))
        return false;
    const struct playback *playback = ledger_playback(run->record.ledger);
    if (playback->end != PLAYBACK_FINISHED)
        say_error("%s", result_explain_ending(playback));
    if (!playback->is_safe)
        say_error(UNSAFE_WARNING "%s", playback->safe_problem);
    struct error problem;
    execution_diagnose(run);
    if (run->record.diagnosis && !result_save(&run->record, &problem))
        say_warning("%s", problem.message);
    save_reports(run);
    return true;
}

static bool should_resume(const struct execution *run, unsigned fruitless)
{
    nanos pause = MIN(SECOND << MIN(fruitless, 6), LONGEST_PAUSE);
    struct error stopped;
    if (ledger_playback(run->record.ledger)->end != PLAYBACK_LINK_LOST ||
        !bench_resets_by_itself(run->record.bench))
        return false;
    say_note("resuming in %s", duration_exact(pause).text);
    return stop_sleep(pause, &stopped);
}

bool execution_play(struct execution *run, struct supervision supervision, struct error *error)
{
    const struct ledger *ledger = run->record.ledger;
    /* The process may have died between the log's last line and the result. */
    if (ledger_is_finished(ledger))
        return save_all(run, error);
    if (run->was_stored && !preflight_require_reset(run->record.bench, "resuming", error))
        return false;
    if (run->was_stored)
        say_warnings(run->setup->warnings);
    if (!rig_claim(run->setup->rig, error) || !play_once(run, supervision, error))
        return false;

    /* A run that gets further each time is worth any number of resumes. */
    for (unsigned fruitless = 0;
         fruitless < supervision.resumes && should_resume(run, fruitless);) {
        size_t steps_before = ledger->steps_run;
        if (!play_once(run, supervision, error))
            return false;
        fruitless = ledger->steps_run > steps_before ? 0 : fruitless + 1;
    }
    return true;
}

bool execution_record_ending(struct execution *run, const struct playback *ending,
                             struct error *error)
{
    const struct playback *playback = ledger_playback(run->record.ledger);
    if (playback && playback->end == PLAYBACK_OPEN) {
        ledger_end_playback(run->record.ledger, ending);
        if (!log_append_ending(&run->record, error))
            return false;
    }
    return save_all(run, error);
}
