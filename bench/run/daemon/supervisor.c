#include "run/daemon/supervisor.h"

#include "base/files.h"
#include "base/stop.h"
#include "base/terminal.h"
#include "run/campaign/work.h"
#include "run/config/bench_file.h"
#include "run/record/result.h"
#include "run/step/preflight.h"

#include <string.h>

/* Long enough for a campaign's last command, and for the safe state on a dead link. */
#define STOP_PATIENCE (2 * MINUTE)
#define OLD_WORKER_PATIENCE (30 * SECOND)

enum {
    MAX_STARTS = 25
};

static int64_t id_of(const json_t *job)
{
    return json_get_integer(job, "id");
}

struct job_bench supervisor_job_bench(const struct supervisor *supervisor)
{
    return (struct job_bench){supervisor->bench_copy, supervisor->bench->path,
                              supervisor->bench->folder};
}

/* Jobs read this copy, so that an edit takes effect on SIGHUP and not before. */
static bool publish_bench(const struct supervisor *supervisor, const struct source *source,
                          struct error *error)
{
    g_autofree char *draft = g_strconcat(supervisor->bench_copy, ".new", NULL);
    struct digest digest;
    return file_remove_tree(draft, error) && source_copy(source, draft, &digest, error) &&
           (rename(draft, supervisor->bench_copy) == 0 ||
            error_system(error, ERROR_BENCH, "cannot write %s", supervisor->bench_copy));
}

static void forget_bench(struct supervisor *supervisor)
{
    g_clear_pointer(&supervisor->reservation, rig_free);
    g_clear_pointer(&supervisor->bench, bench_free);
    g_clear_pointer(&supervisor->bench_source, source_free);
}

/*
 * Reserves every device or none, so that a daemon that cannot use the bench keeps no other from it.
 * Only another daemon is an error: a device that is unplugged now may be back by tonight.
 */
static bool reserve(const struct bench *bench, struct rig **reservation, struct error *error)
{
    g_autoptr(Rig) rig = rig_new_reservation(bench);
    if (rig_claim(rig, error)) {
        rig_free(*reservation);
        *reservation = g_steal_pointer(&rig);
    } else if (error->kind == ERROR_BUSY) {
        return error_prefix(error, "this bench has a daemon already: ");
    } else {
        say_warning("the bench cannot be used just now: %s", error->message);
    }
    return true;
}

bool supervisor_load_bench(struct supervisor *supervisor, struct error *error)
{
    g_autoptr(Source) source = source_snapshot(supervisor->bench_path, error);
    g_autoptr(Bench) bench = source ? bench_read(source, NULL, error) : NULL;
    if (!bench)
        return false;
    if (bench->reset.kind == RESET_MANUAL)
        return error_at(
            error, (struct place){.file = bench->path},
            "a manual reset needs an operator, and the daemon has none; use a signal or a command");
    g_autoptr(Rig) reservation = NULL;
    if (!reserve(bench, &reservation, error))
        return false;
    if (supervisor->bench_copy && !publish_bench(supervisor, source, error))
        return false;
    forget_bench(supervisor);
    supervisor->bench_source = g_steal_pointer(&source);
    supervisor->bench = g_steal_pointer(&bench);
    supervisor->reservation = g_steal_pointer(&reservation);
    return true;
}

/* Does for a worker that died what it could not: the safe state, and the end of its record. */
static void clean_up_after(struct supervisor *supervisor, int64_t id, const char *message)
{
    struct error problem;
    struct playback ending = {
        .end = PLAYBACK_ERROR,
        .is_safe = safeguard_apply(&supervisor->safeguard, supervisor->bench, &problem)};
    ending.ended = clock_timestamp();
    g_strlcpy(ending.message, message, sizeof ending.message);
    if (!ending.is_safe)
        g_strlcpy(ending.safe_problem, problem.message, sizeof ending.safe_problem);
    g_autofree char *work = job_path(supervisor->store.folder, id, JOB_WORK);
    if (work_is_in(work) && !work_record_ending(work, &ending, &problem))
        say_error("job %lld: %s", (long long)id, problem.message);
}

static void wait_for_old_worker(const struct supervisor *supervisor, int64_t id)
{
    g_autofree char *folder = job_path(supervisor->store.folder, id, NULL);
    nanos give_up = clock_system_now() + OLD_WORKER_PATIENCE;
    struct error error;
    int lock = -1;
    while ((lock = file_lock_folder(folder, &error)) < 0 && error.kind == ERROR_BUSY &&
           clock_system_now() < give_up)
        clock_system_sleep(10 * MILLISECOND);
    file_close(&lock);
}

static bool recover(struct supervisor *supervisor, const char *state, struct error *error)
{
    json_auto_t *jobs = store_open(&supervisor->store, state, error)
                            ? store_open_jobs(&supervisor->store, error)
                            : NULL;
    if (jobs)
        safeguard_open(&supervisor->safeguard, supervisor->store.folder);
    for (size_t i = 0; i < json_array_size(jobs); i++) {
        const json_t *job = json_array_get(jobs, i);
        if (strcmp(json_get_text(job, "state"), "running") != 0)
            continue;
        say_note("job %lld was interrupted", (long long)id_of(job));
        wait_for_old_worker(supervisor, id_of(job));
        clean_up_after(supervisor, id_of(job), "the daemon was killed, or the machine lost power");
        supervisor->last_started = id_of(job);
    }
    supervisor->has_taken_job = json_array_size(jobs) > 0;
    return jobs != NULL;
}

bool supervisor_open(struct supervisor *supervisor, const char *state, struct error *error)
{
    if (!recover(supervisor, state, error)) {
        /* With the queue unreadable, there is no telling that no job was cut short. */
        struct error problem;
        if (error->kind != ERROR_BUSY)
            safeguard_apply(&supervisor->safeguard, supervisor->bench, &problem);
        return false;
    }
    supervisor->bench_copy = g_build_filename(supervisor->store.folder, BENCH_COPY, NULL);
    return publish_bench(supervisor, supervisor->bench_source, error);
}

/* The job's folder has the verdict; `reason` is why the daemon cut it short, if it did. */
static bool finish(struct supervisor *supervisor, int64_t id, enum verdict otherwise,
                   const char *reason, struct error *error)
{
    g_autofree char *work = job_path(supervisor->store.folder, id, JOB_WORK);
    json_int_t changed = job_result_mark(work);
    json_auto_t *result = result_load(work, error);
    json_auto_t *progress = job_progress(supervisor->store.folder, id);
    enum verdict verdict = result ? result_verdict(result) : otherwise;
    const char *message = json_get_text(progress, "error");
    if (message[0] == '\0')
        message = job_result_message(result);
    if (reason && !result_ended_as(result, PLAYBACK_FINISHED))
        message = reason;
    g_autofree char *alarm =
        result_was_left_unsafe(result) ? g_strconcat(UNSAFE_WARNING, message, NULL) : NULL;
    message = alarm ? alarm : message;
    say_note("job %lld: %s%s%s", (long long)id, verdict_name(verdict), message[0] ? ": " : "",
             message);
    struct job_outcome outcome = {verdict, message, result_interruptions(result), time(NULL),
                                  changed};
    return store_finish(&supervisor->store, id, &outcome, error);
}

static int signal_due(const json_t *job)
{
    json_int_t until = json_get_integer(job, "until");
    if (json_get_integer(job, "cancelled"))
        return STOP_CANCELLED;
    return until != 0 && time(NULL) >= until ? STOP_OUT_OF_TIME : 0;
}

static const char *reason_for(const struct supervisor *supervisor, int64_t id, int stop_signal)
{
    if (stop_signal != STOP_OUT_OF_TIME)
        return stop_signal == STOP_CANCELLED ? "cancelled" : NULL;
    g_autofree char *work = job_path(supervisor->store.folder, id, JOB_WORK);
    return work_is_in(work) ? "stopped at its --until time"
                            : "its --until time came before it could start; submit it again";
}

static void stop_worker(struct supervisor *supervisor, int stop_signal)
{
    if (supervisor->stop_signal == 0) {
        supervisor->stop_signal = stop_signal;
        supervisor->stop_sent_at = clock_system_now();
    }
    /* It is sent again at every look, in case the first came before the worker could hear it. */
    if (kill(supervisor->worker.pid, supervisor->stop_signal) != 0 ||
        clock_system_now() - supervisor->stop_sent_at > STOP_PATIENCE)
        process_kill(&supervisor->worker);
}

/* A job whose worker crashed, or was stopped with the daemon, stays in the queue. */
static bool reap_worker(struct supervisor *supervisor, struct error *error)
{
    json_auto_t *job = g_steal_pointer(&supervisor->job);
    struct error crash;
    if (!process_check_success(&supervisor->worker, "the job's process", &crash)) {
        say_error("job %lld: %s", (long long)id_of(job), crash.message);
        clean_up_after(supervisor, id_of(job), crash.message);
        return true;
    }
    g_autofree char *work = job_path(supervisor->store.folder, id_of(job), JOB_WORK);
    json_auto_t *result = result_load(work, &crash);
    if (result)
        safeguard_note(&supervisor->safeguard, !result_was_left_unsafe(result));
    const char *reason = reason_for(supervisor, id_of(job), supervisor->stop_signal);
    return stop_requested() || supervisor->stop_signal == SIGTERM ||
           finish(supervisor, id_of(job), reason ? VERDICT_ABORTED : VERDICT_ERROR, reason, error);
}

static bool finish_if_over(struct supervisor *supervisor, const json_t *job, struct error *error)
{
    if (signal_due(job))
        return finish(supervisor, id_of(job), VERDICT_ABORTED,
                      reason_for(supervisor, id_of(job), signal_due(job)), error);
    if (json_get_integer(job, "starts") >= MAX_STARTS)
        return finish(supervisor, id_of(job), VERDICT_ERROR,
                      "given up: it was interrupted too often", error);
    return true;
}

bool supervisor_watch(struct supervisor *supervisor, struct error *error)
{
    if (supervisor->job && !process_has_ended(&supervisor->worker)) {
        if (signal_due(supervisor->job))
            stop_worker(supervisor, signal_due(supervisor->job));
        return true;
    }
    if (supervisor->job && !reap_worker(supervisor, error))
        return false;
    safeguard_attend(&supervisor->safeguard, supervisor->bench);
    json_auto_t *jobs = store_open_jobs(&supervisor->store, error);
    for (size_t i = 0; i < json_array_size(jobs); i++) {
        if (!finish_if_over(supervisor, json_array_get(jobs, i), error))
            return false;
    }
    return jobs != NULL;
}

static bool start(struct supervisor *supervisor, json_t *job, struct error *error)
{
    /* The job may have been accepted while the bench still had a reset. */
    struct error refusal;
    if (supervisor->last_started != 0 && supervisor->last_started != id_of(job) &&
        !preflight_require_reset(supervisor->bench, "a second job", &refusal))
        return finish(supervisor, id_of(job), VERDICT_ERROR, refusal.message, error);
    /* A device may have been plugged in since, or have come back under another number. */
    if (!reserve(supervisor->bench, &supervisor->reservation, &refusal))
        return finish(supervisor, id_of(job), VERDICT_ERROR, refusal.message, error);

    struct job_bench bench = supervisor_job_bench(supervisor);
    g_autofree char *folder = job_path(supervisor->store.folder, id_of(job), NULL);
    g_autofree char *resumes = g_strdup_printf("%u", supervisor->resumes);
    /* Whoever finds the bench locked reads the job's number here: see drivers/lock_holder.c. */
    g_autofree char *id = g_strdup_printf("%lld", (long long)id_of(job));
    const char *argv[] = {"plcbench", "job",      id,           "--",    folder,
                          bench.copy, bench.name, bench.folder, resumes, NULL};
    if (!store_mark_started(&supervisor->store, id_of(job), error) ||
        !process_start_self(&supervisor->worker, argv, error))
        return false;
    say_note("job %lld: %s %s in process %d", (long long)id_of(job),
             json_get_integer(job, "starts") > 0 ? "resuming" : "starting",
             json_get_text(job, "name"), supervisor->worker.pid);
    supervisor->job = json_incref(job);
    supervisor->last_started = id_of(job);
    supervisor->stop_signal = 0;
    return true;
}

bool supervisor_start_next(struct supervisor *supervisor, struct error *error)
{
    if (supervisor->job)
        return true;
    json_auto_t *jobs = store_open_jobs(&supervisor->store, error);
    for (size_t i = 0; i < json_array_size(jobs); i++) {
        if (json_get_integer(json_array_get(jobs, i), "at") <= time(NULL))
            return start(supervisor, json_array_get(jobs, i), error);
    }
    return jobs != NULL;
}

bool supervisor_cancel(struct supervisor *supervisor, int64_t id, struct error *error)
{
    if (!supervisor->job || id_of(supervisor->job) != id)
        return finish(supervisor, id, VERDICT_ABORTED, reason_for(supervisor, id, STOP_CANCELLED),
                      error);
    /* It stops even if the database cannot take note. */
    json_object_set_new(supervisor->job, "cancelled", json_integer(1));
    return store_mark_cancelled(&supervisor->store, id, error);
}

void supervisor_close(struct supervisor *supervisor)
{
    struct error error;
    while (supervisor->job && !process_has_ended(&supervisor->worker)) {
        stop_worker(supervisor, SIGTERM);
        clock_system_sleep(20 * MILLISECOND);
    }
    if (supervisor->job && !reap_worker(supervisor, &error))
        say_error("%s", error.message);
    safeguard_close(&supervisor->safeguard);
    store_close(&supervisor->store);
    forget_bench(supervisor);
    g_clear_pointer(&supervisor->bench_copy, g_free);
}
