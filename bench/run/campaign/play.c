/* Plays a campaign's runs in turn, with the commands around them. */
#include "base/process.h"
#include "base/stop.h"
#include "base/texts.h"
#include "run/campaign/tally.h"
#include "run/record/folder.h"
#include "run/record/result.h"
#include "run/record/summary.h"

struct conductor {
    struct campaign *campaign;
    struct supervision supervision;
    const struct command_call *prepared; /* the `before` that ran last, in this process */
    bool preparation_failed;
    struct error preparation_error;
};

/* `verdict` is NULL before a run. The last command of a campaign runs even after a stop. */
static bool call_command(const struct campaign *campaign, const struct command_call *call,
                         const char *verdict, struct error *error)
{
    const struct bench *bench = campaign->schedule->setup->bench;
    const struct bench_command *command = bench_find_command(bench, call->name);
    g_autoptr(GPtrArray) argv = g_ptr_array_new();
    for (char **word = command->argv; *word; word++)
        g_ptr_array_add(argv, *word);
    g_ptr_array_add(argv, (char *)call->argument);
    g_ptr_array_add(argv, NULL);

    g_autofree char *folder = g_canonicalize_filename(campaign->folder, NULL);
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "PLCBENCH_FOLDER", folder, TRUE);
    environment = g_environ_setenv(environment, "PLCBENCH_VERDICT", verdict ? verdict : "", TRUE);
    g_autofree char *name = g_strdup_printf("the command '%s'", command->name);
    struct process process;
    if (!process_start(&process, (char **)argv->pdata, environment, bench->folder, error))
        return error_prefix(error, "%s: ", name);
    return process_await(&process, command->timeout, verdict == NULL, name, error);
}

/*
 * If a program could not be loaded, no sequence that counts on it may run: it would fail falsely.
 */
static bool prepare(struct conductor *conductor, const struct scheduled_run *run,
                    struct error *error)
{
    if (run->preparation && run->preparation != conductor->prepared) {
        conductor->prepared = run->preparation;
        conductor->preparation_failed = !call_command(conductor->campaign, run->preparation, NULL,
                                                      &conductor->preparation_error);
    }
    if (conductor->preparation_failed)
        *error = conductor->preparation_error;
    return !conductor->preparation_failed;
}

static bool play_run(struct conductor *conductor, size_t index, struct error *error)
{
    const struct campaign *campaign = conductor->campaign;
    const struct scheduled_run *planned = schedule_run(campaign->schedule, index);
    struct run_request request = schedule_request(planned, &campaign->request);
    g_autofree char *folder = tally_run_folder(campaign, index);
    say_note("run %zu of %u: %s", index + 1, campaign->schedule->runs->len, request.sequence_name);
    if (!prepare(conductor, planned, error))
        return false;
    g_autoptr(Execution) run = folder_has(folder, MANIFEST_FILE)
                                   ? execution_reopen(folder, error)
                                   : execution_create(&request, folder, error);
    if (!run || !execution_play(run, conductor->supervision, error))
        return false;
    summary_print(&run->record, stderr);
    return true;
}

static void note_trouble(struct campaign *campaign, enum playback_end end, const char *message)
{
    if (campaign->ending.end != PLAYBACK_FINISHED)
        return;
    campaign->ending.end = end;
    g_strlcpy(campaign->ending.message, message, sizeof campaign->ending.message);
}

/* While it plays, the summary on disk says that the campaign has not ended. */
static bool save_unfinished(const struct campaign *campaign, struct error *error)
{
    struct campaign unfinished = *campaign;
    unfinished.ending = (struct playback){.end = PLAYBACK_OPEN};
    return tally_save(&unfinished, error);
}

/* Returns whether the campaign can go on. */
static bool play_and_tally(struct conductor *conductor, size_t index)
{
    struct campaign *campaign = conductor->campaign;
    struct error error;
    bool played = stop_check(&error) && play_run(conductor, index, &error);
    tally_read_row(campaign, index);
    json_t *row = json_array_get(campaign->rows, index);
    if (!played && error.kind != ERROR_STOPPED) {
        say_error("%s", error.message);
        json_object_set_new(row, "error", json_text(error.message));
        json_object_set_new(
            row, "verdict",
            json_string(verdict_name(verdict_combine(result_verdict(row), VERDICT_ERROR))));
    }
    if (!result_ended_as(row, PLAYBACK_FINISHED) && !stop_check(&error)) {
        note_trouble(campaign, PLAYBACK_ABORTED, error.message);
        return false;
    }
    if (!result_ended_as(row, PLAYBACK_FINISHED))
        note_trouble(campaign, PLAYBACK_ERROR, json_get_text(row, "error"));
    /* A rig that cannot be made safe is not driven again. */
    if (played && !json_get_boolean(row, "safe_state")) {
        note_trouble(campaign, PLAYBACK_ERROR, "the safe state could not be applied");
        return false;
    }
    if (save_unfinished(campaign, &error))
        return true;
    note_trouble(campaign, PLAYBACK_ERROR, error.message);
    return false;
}

static void play_runs(struct conductor *conductor)
{
    struct campaign *campaign = conductor->campaign;
    const struct schedule *schedule = campaign->schedule;
    conductor->supervision.outlet.time_after = schedule->duration;
    campaign->ending = (struct playback){.end = PLAYBACK_FINISHED};
    for (size_t i = 0; i < schedule->runs->len; i++) {
        conductor->supervision.outlet.time_after -= schedule_run(schedule, i)->duration;
        if (!result_ended_as(json_array_get(campaign->rows, i), PLAYBACK_FINISHED) &&
            !play_and_tally(conductor, i))
            break;
        enum verdict verdict = result_verdict(json_array_get(campaign->rows, i));
        if (schedule->file->stops_on_failure &&
            (verdict == VERDICT_FAIL || verdict == VERDICT_ERROR))
            break;
    }
    campaign->ending.ended = clock_timestamp();
}

static void save_ended(struct campaign *campaign)
{
    struct error problem;
    if (!tally_save(campaign, &problem)) {
        say_error("%s", problem.message);
        note_trouble(campaign, PLAYBACK_ERROR, problem.message);
    }
    tally_save_reports(campaign);
}

/* It may send the reports on, so they are written first, and again if it fails. */
static void call_after(struct campaign *campaign)
{
    const struct command_call *after = &campaign->schedule->file->after;
    json_auto_t *result = tally_result(campaign);
    struct error problem;
    if (!after->name || call_command(campaign, after, json_get_text(result, "verdict"), &problem))
        return;
    say_warning("%s", problem.message);
    texts_add(campaign->schedule->warnings, "%s", problem.message);
    save_ended(campaign);
}

bool campaign_play(struct campaign *campaign, struct supervision supervision, struct error *error)
{
    if (campaign->ending.end == PLAYBACK_FINISHED)
        return true;
    if (!rig_claim(campaign->schedule->setup->rig, error) || !save_unfinished(campaign, error))
        return false;
    play_runs(&(struct conductor){.campaign = campaign, .supervision = supervision});

    save_ended(campaign);
    call_after(campaign);
    return true;
}
