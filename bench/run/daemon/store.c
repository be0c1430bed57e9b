#include "run/daemon/store.h"

#include "base/files.h"
#include "base/version.h"
#include "base/words.h"
#include "run/record/result.h"

#include <stdio.h>

#define INCOMING "incoming"
#define DATABASE_FILE "plcbench.db"

enum {
    DONE_JOBS_LISTED = 200
};

static bool insert_job(struct store *store, int64_t id, const json_t *order, struct error *error)
{
    return database_execute(
        store->database,
        "INSERT INTO jobs (id, name, user, submitted, at, until, duration_s) VALUES (?, ?, ?, ?, "
        "nullif(?, 0), nullif(?, 0), ?)",
        json_pack("[I, s, s, I, I, I, I]", (json_int_t)id,
                  json_get_text(json_array_get(json_object_get(order, "files"), 0), "path"),
                  json_get_text(order, "user"), json_get_integer(order, "submitted"),
                  json_get_integer(order, "at"), json_get_integer(order, "until"),
                  json_get_integer(order, "duration_s")),
        error);
}

bool store_enter_outcome(struct store *store, int64_t id, const struct job_outcome *outcome,
                         struct error *error)
{
    return database_execute(store->database,
                            "UPDATE jobs SET state = 'done', verdict = ?, message = nullif(?, ''), "
                            "ended = ?, interruptions = ?, changed = ? WHERE id = ?",
                            json_pack("[s, o, I, I, I, I]", verdict_name(outcome->verdict),
                                      json_text(outcome->message), outcome->ended,
                                      (json_int_t)outcome->interruptions, outcome->changed,
                                      (json_int_t)id),
                            error);
}

struct job_outcome store_read_outcome(const json_t *object)
{
    return (struct job_outcome){
        .verdict = result_verdict(object),
        .message = json_get_text(object, "message"),
        .interruptions = (size_t)json_get_integer(object, "interruptions"),
        .ended = json_get_integer(object, "ended"),
    };
}

/* Brings the table up to what a job's folder says. A folder with no order is not a job. */
static bool recover_job(struct store *store, int64_t id, struct error *error)
{
    json_auto_t *rows = store_jobs(store, id, error);
    if (!rows || g_strcmp0(json_get_text(json_array_get(rows, 0), "state"), "done") == 0)
        return rows != NULL;
    g_autofree char *order_path = job_path(store->folder, id, JOB_ORDER);
    g_autofree char *outcome_path = job_path(store->folder, id, JOB_OUTCOME);
    g_autofree char *work_path = job_path(store->folder, id, JOB_WORK);
    struct error ignored;
    json_auto_t *order = json_load_stored(order_path, &ignored);
    json_auto_t *outcome = json_load_stored(outcome_path, &ignored);
    if (json_array_size(rows) == 0 && order) {
        bool had_begun = g_file_test(work_path, G_FILE_TEST_EXISTS);
        if (!insert_job(store, id, order, error) ||
            (had_begun && !store_mark_started(store, id, error)))
            return false;
    }
    struct job_outcome ending = store_read_outcome(outcome);
    return !outcome || store_enter_outcome(store, id, &ending, error);
}

static bool recover_jobs(struct store *store, const char *jobs, struct error *error)
{
    g_autoptr(GDir) folder = g_dir_open(jobs, 0, NULL);
    if (!folder)
        return error_system(error, ERROR_BENCH, "cannot read %s", jobs);
    bool recovered = database_execute(store->database, "BEGIN", NULL, error);
    for (const char *name = NULL; recovered && (name = g_dir_read_name(folder));) {
        uint64_t id = 0;
        if (words_parse_number(name, INT32_MAX, &id) && id > 0)
            recovered = recover_job(store, (int64_t)id, error);
    }
    return recovered && database_execute(store->database, "COMMIT", NULL, error);
}

bool store_open(struct store *store, const char *folder, struct error *error)
{
    *store = (struct store){.folder = g_canonicalize_filename(folder, NULL), .lock = -1};
    g_autofree char *jobs = g_build_filename(store->folder, "jobs", NULL);
    g_autofree char *incoming = g_build_filename(store->folder, INCOMING, NULL);
    g_autofree char *database = g_build_filename(store->folder, DATABASE_FILE, NULL);
    if (g_mkdir_with_parents(jobs, 0750) != 0)
        return error_system(error, ERROR_BENCH, "cannot create %s", jobs);
    store->lock = file_lock_folder(store->folder, error);
    if (store->lock < 0 || !file_remove_tree(incoming, error))
        return false;
    store->database = database_open(database, error);
    return store->database && recover_jobs(store, jobs, error);
}

void store_close(struct store *store)
{
    if (!store->folder)
        return;
    database_close(store->database);
    file_close(&store->lock);
    g_clear_pointer(&store->folder, g_free);
}

char *store_new_draft(const struct store *store, struct error *error)
{
    g_autofree char *incoming = g_build_filename(store->folder, INCOMING, NULL);
    g_autofree char *draft = g_build_filename(incoming, "XXXXXX", NULL);
    if (g_mkdir_with_parents(incoming, 0750) == 0 && g_mkdtemp_full(draft, 0750))
        return g_steal_pointer(&draft);
    error_system(error, ERROR_BENCH, "cannot make a folder in %s", incoming);
    return NULL;
}

bool store_accept(struct store *store, const char *draft, json_t *order, int64_t *id,
                  struct error *error)
{
    /* The sequence outlives pruned jobs, so that no number is ever used twice. */
    json_auto_t *rows = database_query(
        store->database,
        "SELECT ifnull(max(seq), 0) + 1 AS id FROM sqlite_sequence WHERE name = 'jobs'", NULL,
        error);
    if (!rows)
        return false;
    *id = json_get_integer(json_array_get(rows, 0), "id");
    g_autofree char *order_path = g_build_filename(draft, JOB_ORDER, NULL);
    g_autofree char *files = g_build_filename(draft, JOB_FILES, NULL);
    g_autofree char *folder = job_path(store->folder, *id, NULL);
    g_autofree char *jobs = g_path_get_dirname(folder);
    json_object_set_new(order, "format", json_integer(PLCBENCH_FORMAT));
    if (!file_sync_folder(files, error) || !json_save(order, order_path, error))
        return false;
    if (rename(draft, folder) != 0)
        return error_system(error, ERROR_BENCH, "cannot create %s", folder);
    if (file_sync_folder(jobs, error) && insert_job(store, *id, order, error))
        return true;
    /* The client is told no, so the job must not come back at the next start. */
    struct error ignored;
    file_remove_tree(folder, &ignored);
    return false;
}

json_t *store_jobs(struct store *store, int64_t id, struct error *error)
{
    if (id != 0)
        return database_query(store->database, "SELECT * FROM jobs WHERE id = ?",
                              json_pack("[I]", (json_int_t)id), error);
    return database_query(
        store->database,
        "SELECT * FROM jobs WHERE state != 'done' OR id IN "
        "(SELECT id FROM jobs WHERE state = 'done' ORDER BY id DESC LIMIT ?) ORDER BY id",
        json_pack("[i]", DONE_JOBS_LISTED), error);
}

json_t *store_open_jobs(struct store *store, struct error *error)
{
    return database_query(store->database, "SELECT * FROM jobs WHERE state != 'done' ORDER BY id",
                          NULL, error);
}

bool store_mark_started(struct store *store, int64_t id, struct error *error)
{
    return database_execute(store->database,
                            "UPDATE jobs SET state = 'running', starts = starts + 1 WHERE id = ?",
                            json_pack("[I]", (json_int_t)id), error);
}

bool store_mark_cancelled(struct store *store, int64_t id, struct error *error)
{
    return database_execute(store->database, "UPDATE jobs SET cancelled = 1 WHERE id = ?",
                            json_pack("[I]", (json_int_t)id), error);
}

bool store_finish(struct store *store, int64_t id, const struct job_outcome *ending,
                  struct error *error)
{
    g_autofree char *outcome_path = job_path(store->folder, id, JOB_OUTCOME);
    g_autofree char *progress = job_path(store->folder, id, JOB_PROGRESS);
    g_autofree char *files = job_path(store->folder, id, JOB_FILES);
    g_autofree char *work = job_path(store->folder, id, JOB_WORK);
    json_auto_t *outcome =
        json_pack("{s:i, s:s, s:o, s:I, s:I}", "format", PLCBENCH_FORMAT, "verdict",
                  verdict_name(ending->verdict), "message", json_text(ending->message), "ended",
                  ending->ended, "interruptions", (json_int_t)ending->interruptions);
    /* The run folder has its own copies. Removing ours first also makes room on a full disk. */
    return file_remove_tree(progress, error) &&
           (!g_file_test(work, G_FILE_TEST_EXISTS) || file_remove_tree(files, error)) &&
           json_save(outcome, outcome_path, error) && store_enter_outcome(store, id, ending, error);
}

bool store_reopen(struct store *store, int64_t id, struct error *error)
{
    g_autofree char *outcome = job_path(store->folder, id, JOB_OUTCOME);
    g_autofree char *wish = job_path(store->folder, id, JOB_WISH);
    return file_remove_tree(outcome, error) && file_remove_tree(wish, error) &&
           database_execute(
               store->database,
               "UPDATE jobs SET state = 'queued', starts = 0, cancelled = 0, at = NULL, "
               "until = NULL, verdict = NULL, message = NULL, ended = NULL WHERE id = ?",
               json_pack("[I]", (json_int_t)id), error);
}
