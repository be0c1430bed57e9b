#include "run/daemon/worker.h"

#include "base/files.h"
#include "base/stop.h"
#include "base/terminal.h"
#include "run/campaign/work.h"

#define RETRY_INTERVAL (100 * MILLISECOND)

/* The worker of a daemon that was killed may still be on its way to the safe state. */
static int wait_for_folder(const char *job_folder, struct error *error)
{
    int lock = file_lock_folder(job_folder, error);
    while (lock < 0 && error->kind == ERROR_BUSY && stop_sleep(RETRY_INTERVAL, error))
        lock = file_lock_folder(job_folder, error);
    return lock;
}

/* Takes the whole bench or none of it, so that two who wait cannot block each other. */
static struct setup *wait_for_bench(const struct run_request *request,
                                    struct progress_outlet outlet, struct error *error)
{
    struct run_request bench_only = run_request_bench_only(request);
    for (bool has_said = false;; has_said = true) {
        struct setup *setup = setup_load(&bench_only, error);
        if (!setup || rig_claim(setup->rig, error) || error->kind != ERROR_BUSY)
            return setup;
        setup_free(setup);
        if (!has_said)
            say_note("waiting: %s", error->message);
        progress_publish(outlet, json_pack("{s:o}", "waiting", json_text(error->message)));
        if (!stop_sleep(RETRY_INTERVAL, error))
            return NULL;
    }
}

static bool carry_out(const char *job_folder, const struct job_bench *bench,
                      struct supervision supervision, struct error *error)
{
    g_autofree char *order_path = g_build_filename(job_folder, JOB_ORDER, NULL);
    g_autofree char *work_folder = g_build_filename(job_folder, JOB_WORK, NULL);
    json_auto_t *order = json_load_stored(order_path, error);
    if (!order)
        return false;
    g_auto(RunRequest) request = {0};
    json_auto_t *listing = job_request(order, job_folder, bench, &request);
    g_autoptr(Setup) holder = wait_for_bench(&request, supervision.outlet, error);
    if (!holder)
        return false;
    progress_publish(supervision.outlet, json_object());

    struct work_order work = {
        .request = work_is_in(work_folder) ? NULL : &request,
        .listing = listing,
        .folder = work_folder,
        .supervision = supervision,
        .summary = stderr,
    };
    json_auto_t *result = work_play(&work, error);
    return result != NULL;
}

void worker_run(const char *job_folder, const struct job_bench *bench, unsigned resumes)
{
    g_autofree char *progress = g_build_filename(job_folder, JOB_PROGRESS, NULL);
    g_autofree char *wish = g_build_filename(job_folder, JOB_WISH, NULL);
    struct operator_desk desk = {.wish_path = wish};
    struct supervision supervision = {.resumes = resumes, .outlet.path = progress, .desk = &desk};
    struct error error;
    int lock = stop_catch_signals(&error) ? wait_for_folder(job_folder, &error) : -1;
    if (lock < 0 || !carry_out(job_folder, bench, supervision, &error)) {
        say_error("%s", error.message);
        progress_publish(supervision.outlet, json_pack("{s:o}", "error", json_text(error.message)));
    }
    file_close(&lock);
}
