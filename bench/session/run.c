#include "session/run.h"

#include "base/stop.h"
#include "base/terminal.h"
#include "record/result.h"
#include "session/sitting.h"

static bool fill_folder(struct run *run, const struct run_request *request, json_t *tags,
                        struct error *error)
{
    const struct setup *setup = run->setup;
    struct record *record = &run->record;
    bool simulated = setup_is_simulated(setup);
    json_t *manifest = record->manifest = record_new_manifest();
    json_object_set_new(manifest, "simulated", json_boolean(simulated));
    json_object_set_new(manifest, "bench", json_text(setup->bench->name));
    json_object_set_new(manifest, "bench_folder", json_text(setup->bench->folder));
    json_object_set(manifest, "tags", tags);
    json_object_set_new(manifest, "options", run_request_describe(request));
    json_object_set_new(manifest, "warnings", json_texts(setup->warnings));

    g_autofree char *path = record_path(record, MANIFEST_FILE);
    return record_keep_file(record->folder, manifest, "sequence", setup->sequence_source, error) &&
           record_keep_file(record->folder, manifest, simulated ? "spec" : "bench",
                            setup->plc_source, error) &&
           json_save(manifest, path, error);
}

static void attach_ledger(struct run *run)
{
    run->record.sequence = run->setup->sequence;
    run->record.bench = run->setup->bench;
    run->record.ledger = ledger_new(run->setup->sequence, run->setup->bench->timing.late_fails);
}

static bool prepare(struct run *run, const struct run_request *request, const char *folder,
                    struct error *error)
{
    json_auto_t *tags = tags_parse(request->tags, error);
    run->options = request->play;
    run->setup = tags ? setup_load(request, error) : NULL;
    if (!run->setup || !setup_check(run->setup, &run->options, error))
        return false;
    setup_print_warnings(run->setup);
    if (!stop_check(error) || !rig_claim(run->setup->rig, error))
        return false;
    attach_ledger(run);
    run->record.folder = record_make_folder(folder, request->sequence, error);
    return run->record.folder && fill_folder(run, request, tags, error);
}

struct run *run_create(const struct run_request *request, const char *folder, struct error *error)
{
    struct run *run = g_new0(struct run, 1);
    if (prepare(run, request, folder, error))
        return run;
    run_free(run);
    return NULL;
}

void run_free(struct run *run)
{
    if (!run)
        return;
    record_clear(&run->record);
    setup_free(run->setup);
    g_free(run);
}

bool run_play(struct run *run, struct error *error)
{
    if (!sitting_play(run->setup, &run->record, run->options, (struct resume_point){0}, error))
        return false;
    const struct sitting *sitting = ledger_sitting(run->record.ledger);
    if (sitting->end != SITTING_FINISHED)
        say_error("%s", result_explain_ending(sitting));
    if (!sitting->is_safe)
        say_error(UNSAFE_WARNING "%s", sitting->safe_problem);
    return true;
}
