#include "run/daemon/requests.h"

#include "base/terminal.h"
#include "base/user.h"
#include "base/words.h"
#include "run/campaign/work.h"
#include "run/daemon/history.h"
#include "run/daemon/supervisor.h"
#include "run/record/folder.h"
#include "run/record/result.h"
#include "run/step/preflight.h"

#include <string.h>

static bool is_in_state(const json_t *job, const char *state)
{
    return strcmp(json_get_text(job, "state"), state) == 0;
}

/* The job that would run next if the bench came free at `now`; NULL when all have an end. */
static json_t *next_in_line(const json_t *jobs, json_int_t now)
{
    json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(jobs); i++) {
        json_t *job = json_array_get(jobs, i);
        if (json_object_get(job, "expected_end"))
            continue;
        if (is_in_state(job, "running"))
            return job;
        if (!best || MAX(json_get_integer(job, "at"), now) < MAX(json_get_integer(best, "at"), now))
            best = job;
    }
    return best;
}

/* The open jobs, each with its `expected_start` and `expected_end`, and any `progress`. */
static json_t *forecast(struct store *store, struct error *error)
{
    json_t *jobs = store_open_jobs(store, error);
    json_int_t free_at = time(NULL);
    for (json_t *job = NULL; (job = next_in_line(jobs, free_at));) {
        json_t *progress = is_in_state(job, "running")
                               ? job_progress(store->folder, json_get_integer(job, "id"))
                               : NULL;
        const json_t *left = json_object_get(progress, "time_left_s");
        json_int_t start = MAX(free_at, json_get_integer(job, "at"));
        json_int_t end =
            start + (left ? json_integer_value(left) : json_get_integer(job, "duration_s"));
        json_int_t until = json_get_integer(job, "until");
        json_object_set_new(job, "expected_start", json_integer(start));
        json_object_set_new(job, "expected_end", json_integer(end));
        json_object_set_new(job, "progress", progress ? progress : json_null());
        free_at = until != 0 ? CLAMP(until, free_at, end) : end;
    }
    return jobs;
}

static json_t *describe_jobs(struct store *store, int64_t id, struct error *error)
{
    json_auto_t *open = history_follow_jobs(store, id, error) ? forecast(store, error) : NULL;
    json_t *jobs = open ? store_jobs(store, id, error) : NULL;
    for (size_t i = 0; i < json_array_size(jobs); i++) {
        json_t *job = json_array_get(jobs, i);
        json_int_t number = json_get_integer(job, "id");
        g_autofree char *folder = job_path(store->folder, number, JOB_WORK);
        for (size_t j = 0; j < json_array_size(open); j++) {
            if (json_get_integer(json_array_get(open, j), "id") == number)
                json_object_update(job, json_array_get(open, j));
        }
        json_object_del(job, "cancelled");
        json_object_del(job, "changed");
        json_object_set_new(job, "folder", json_text(work_is_in(folder) ? folder : NULL));
        json_object_set_new(job, "runs", job_run_folders(store->folder, number));
    }
    return jobs;
}

static json_t *describe_job(struct store *store, int64_t id, struct error *error)
{
    json_auto_t *jobs = describe_jobs(store, MAX(id, 1), error);
    if (jobs && (id < 1 || json_array_size(jobs) == 0)) {
        error_set(error, ERROR_INPUT, "there is no job %lld; 'plcbench status' lists them",
                  (long long)id);
        return NULL;
    }
    return json_incref(json_array_get(jobs, 0));
}

static json_t *wrap(const char *key, json_t *value)
{
    return value ? json_pack("{s:o}", key, value) : NULL;
}

static json_t *status(struct store *store, const json_t *request, struct error *error)
{
    if (!json_object_get(request, "job"))
        return wrap("jobs", describe_jobs(store, 0, error));
    json_t *job = describe_job(store, json_get_integer(request, "job"), error);
    return job ? json_pack("{s:[o]}", "jobs", job) : NULL;
}

static json_t *describe_open_job(struct store *store, json_int_t id, struct error *error)
{
    json_auto_t *job = describe_job(store, id, error);
    if (!job || !is_in_state(job, "done"))
        return json_incref(job);
    error_format(error, ERROR_INPUT, "job %lld has ended already, as %s", id,
                 json_get_text(job, "verdict"));
    return NULL;
}

static json_t *cancel(struct supervisor *supervisor, const json_t *request, struct error *error)
{
    json_int_t id = json_get_integer(request, "job");
    json_auto_t *job = describe_open_job(&supervisor->store, id, error);
    if (!job)
        return NULL;
    return supervisor_cancel(supervisor, id, error) ? describe_job(&supervisor->store, id, error)
                                                    : NULL;
}

static json_t *pass_on_wish(struct supervisor *supervisor, const json_t *request, enum wish wish,
                            struct error *error)
{
    json_int_t id = json_get_integer(request, "job");
    json_auto_t *job = describe_open_job(&supervisor->store, id, error);
    g_autofree char *path = job_path(supervisor->store.folder, id, JOB_WISH);
    if (job && wish == WISH_STOP_AFTER_SEGMENT && !is_in_state(job, "running"))
        return cancel(supervisor, request, error);
    if (job && wish != WISH_STOP_AFTER_SEGMENT &&
        operator_read_wish(path) == WISH_STOP_AFTER_SEGMENT) {
        error_format(error, ERROR_INPUT,
                     "job %lld is stopping after its segment; 'plcbench resume' then goes on", id);
        return NULL;
    }
    return job && operator_leave_wish(path, wish, error) ? json_incref(job) : NULL;
}

/* One that is still open, or that came to its end, is left as it is. */
static json_t *resume(struct supervisor *supervisor, const json_t *request, struct error *error)
{
    json_int_t id = json_get_integer(request, "job");
    json_auto_t *job = describe_job(&supervisor->store, id, error);
    if (!job || !is_in_state(job, "done"))
        return json_incref(job);
    if (!json_is_string(json_object_get(job, "folder"))) {
        error_format(error, ERROR_INPUT, "job %lld never began; submit it again", id);
        return NULL;
    }
    json_auto_t *result = result_load(json_get_text(job, "folder"), error);
    if (result_ended_as(result, PLAYBACK_FINISHED))
        return json_incref(job);
    return preflight_require_reset(supervisor->bench, "resuming", error) &&
                   store_reopen(&supervisor->store, id, error)
               ? describe_job(&supervisor->store, id, error)
               : NULL;
}

static json_int_t instant_of(const json_t *request, const char *key)
{
    return CLAMP(json_get_integer(request, key), 0, (json_int_t)1 << 40);
}

static json_t *make_order(const json_t *request, uid_t user)
{
    g_autofree char *name = user_name(user);
    return json_pack("{s:o, s:I, s:I, s:I, s:O?, s:O?, s:O?}", "user", json_text(name), "submitted",
                     (json_int_t)time(NULL), "at", instant_of(request, "at"), "until",
                     instant_of(request, "until"), "tags", json_object_get(request, "tags"),
                     "options", json_object_get(request, "options"), "files",
                     json_object_get(request, "files"));
}

static bool check_order(const struct supervisor *supervisor, json_t *order, const char *draft,
                        GPtrArray *warnings, struct error *error)
{
    struct job_bench bench = supervisor_job_bench(supervisor);
    g_auto(RunRequest) request = {0};
    nanos duration = 0;
    if (!draft)
        return error_set(error, ERROR_INPUT, "a job needs a sequence or a campaign");
    if (supervisor->has_taken_job &&
        !preflight_require_reset(supervisor->bench, "a second job", error))
        return false;
    json_auto_t *listing = job_request(order, draft, &bench, &request);
    if (!work_check(&request, listing, warnings, &duration, error))
        return false;
    json_object_set_new(order, "duration_s",
                        json_integer(duration_round_up(duration, SECOND) / SECOND));
    return true;
}

static json_t *submit(struct supervisor *supervisor, const struct intake *intake, uid_t user,
                      struct error *error)
{
    json_auto_t *order = make_order(intake->request, user);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    int64_t id = 0;
    if (!check_order(supervisor, order, intake->draft, warnings, error) ||
        !store_accept(&supervisor->store, intake->draft, order, &id, error))
        return NULL;
    supervisor->has_taken_job = true;
    say_note("job %lld: submitted by %s", (long long)id, json_get_text(order, "user"));
    json_t *job = describe_job(&supervisor->store, id, error);
    json_object_set_new(job, "warnings", json_texts(warnings));
    return job;
}

json_t *requests_handle(void *context, struct intake *intake, uid_t user, struct error *error)
{
    struct supervisor *supervisor = context;
    const json_t *request = intake->request;
    const char *command = json_get_text(request, "command");
    if (strcmp(command, "submit") == 0)
        return submit(supervisor, intake, user, error);
    if (strcmp(command, "status") == 0)
        return status(&supervisor->store, request, error);
    if (strcmp(command, "cancel") == 0)
        return cancel(supervisor, request, error);
    if (strcmp(command, "resume") == 0)
        return resume(supervisor, request, error);
    if (words_find(WISH_NAMES, command) >= 0)
        return pass_on_wish(supervisor, request, (enum wish)words_find(WISH_NAMES, command), error);
    if (strcmp(command, "history") == 0)
        return wrap("runs", history_search(&supervisor->store, request, error));
    if (strcmp(command, "prune") == 0)
        return wrap("jobs", history_prune(&supervisor->store, request, error));
    error_set(error, ERROR_INPUT, "the daemon knows no request '%.40s'; is it an older version?",
              command);
    return NULL;
}
