#include "run/daemon/history.h"

#include "base/calendar.h"
#include "base/files.h"
#include "run/campaign/campaign.h"
#include "run/record/result.h"

/* The daemon's own account of how a job ended stands, until somebody resumes its folder. */
static struct job_outcome latest_outcome(const json_t *job, const json_t *result)
{
    struct job_outcome own = store_read_outcome(job);
    struct job_outcome found = {
        .verdict = result_verdict(result),
        .message = job_result_message(result),
        .interruptions = result_interruptions(result),
        .ended = calendar_from_timestamp(json_get_text(result, "ended")),
    };
    if (found.verdict == own.verdict && found.interruptions == own.interruptions &&
        found.ended <= own.ended)
        return own;
    if (result_ended_as(result, PLAYBACK_OPEN)) {
        found.message = "it is being resumed by hand, or that was cut off";
        found.ended = own.ended;
    }
    return found;
}

static bool follow_folder(struct store *store, const json_t *job, struct error *error)
{
    json_int_t id = json_get_integer(job, "id");
    g_autofree char *work = job_path(store->folder, id, JOB_WORK);
    json_int_t changed = job_result_mark(work);
    struct error ignored;
    json_auto_t *result =
        changed != json_get_integer(job, "changed") ? result_load(work, &ignored) : NULL;
    if (!result)
        return true;
    struct job_outcome outcome = latest_outcome(job, result);
    outcome.changed = changed;
    return store_enter_outcome(store, id, &outcome, error);
}

/* Ends the transaction: all of it stands if it went well, and otherwise none. */
static bool commit_if(struct store *store, bool went_well, struct error *error)
{
    if (went_well && database_execute(store->database, "COMMIT", NULL, error))
        return true;
    struct error ignored; /* SQLite may have rolled back already */
    database_execute(store->database, "ROLLBACK", NULL, &ignored);
    return false;
}

bool history_follow_jobs(struct store *store, int64_t id, struct error *error)
{
    json_auto_t *jobs =
        database_query(store->database, "SELECT * FROM jobs WHERE state = 'done' AND ?1 IN (0, id)",
                       json_pack("[I]", (json_int_t)id), error);
    bool followed = jobs && database_execute(store->database, "BEGIN", NULL, error);
    for (size_t i = 0; followed && i < json_array_size(jobs); i++)
        followed = follow_folder(store, json_array_get(jobs, i), error);
    return commit_if(store, followed, error);
}

/* In the list, a pass of some segments must not look like a pass of the whole. */
static char *tags_of(const json_t *result)
{
    json_auto_t *tags = json_object();
    g_autofree char *part = result_describe_part(result);
    json_object_update(tags, json_object_get(result, "tags"));
    if (part)
        json_put_text(tags, "only", part);
    return json_line(tags);
}

static bool index_run(struct store *store, int64_t job, const char *folder, json_int_t changed,
                      struct error *error)
{
    struct error ignored;
    json_auto_t *result = result_load(folder, &ignored);

    g_autofree char *tags = tags_of(result);
    return database_execute(
        store->database, "REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        json_pack("[s, I, I, s, s, i, s, I, i]", folder, (json_int_t)job,
                  (json_int_t)calendar_from_timestamp(json_get_text(result, "started")),
                  result_sequence_path(result), verdict_name(result_verdict(result)),
                  (int)json_array_size(json_object_get(result, "findings")), tags, changed,
                  (int)result_interruptions(result)),
        error);
}

/* No run's folder tells of the sequences that a campaign broke off before, so its own does. */
static bool broke_off(const json_t *campaign)
{
    const json_t *runs = json_object_get(campaign, "runs");
    enum verdict verdict = result_verdict(campaign);
    for (size_t i = 0; i < json_array_size(runs); i++) {
        if (json_is_null(json_object_get(json_array_get(runs, i), "folder")))
            return verdict == VERDICT_ERROR || verdict == VERDICT_ABORTED;
    }
    return false;
}

/* A run that is being played has no verdict yet, though its folder says `error` in case it dies. */
static json_t *list_folders(const struct store *store, const json_t *job)
{
    json_int_t id = json_get_integer(job, "id");
    json_t *folders = job_run_folders(store->folder, id);
    size_t count = json_array_size(folders);
    struct error ignored;
    if (g_str_equal(json_get_text(job, "state"), "running")) {
        json_auto_t *last =
            count > 0 ? result_load(json_item_text(folders, count - 1), &ignored) : NULL;
        if (result_ended_as(last, PLAYBACK_OPEN))
            json_array_remove(folders, count - 1);
    } else if (result_verdict(job) != VERDICT_PASS) {
        g_autofree char *work = job_path(store->folder, id, JOB_WORK);
        json_auto_t *whole = campaign_is_in(work) ? result_load(work, &ignored) : NULL;
        if (broke_off(whole))
            json_array_append_new(folders, json_text(work));
    }
    return folders;
}

static bool index_job(struct store *store, const json_t *row, struct error *error)
{
    json_int_t job = json_get_integer(row, "id");
    json_auto_t *folders = list_folders(store, row);
    g_autofree char *present = json_line(folders);
    bool indexed = database_execute(
        store->database,
        "DELETE FROM runs WHERE job = ? AND folder NOT IN (SELECT value FROM json_each(?))",
        json_pack("[I, s]", (json_int_t)job, present), error);
    for (size_t i = 0; indexed && i < json_array_size(folders); i++) {
        const char *folder = json_string_value(json_array_get(folders, i));
        json_int_t changed = job_result_mark(folder);
        json_auto_t *known =
            database_query(store->database, "SELECT 1 FROM runs WHERE folder = ? AND changed = ?",
                           json_pack("[s, I]", folder, changed), error);
        indexed =
            known && (json_array_size(known) > 0 || index_run(store, job, folder, changed, error));
    }
    return indexed;
}

static bool catch_up(struct store *store, struct error *error)
{
    json_auto_t *jobs =
        database_query(store->database,
                       "SELECT id, state, verdict FROM jobs WHERE state != 'queued'", NULL, error);
    bool indexed = jobs && database_execute(store->database, "BEGIN", NULL, error);
    for (size_t i = 0; indexed && i < json_array_size(jobs); i++)
        indexed = index_job(store, json_array_get(jobs, i), error);
    return commit_if(store, indexed, error);
}

json_t *history_search(struct store *store, const json_t *filter, struct error *error)
{
    static const char SEARCH[] =
        "SELECT job, folder, started, sequence, verdict, findings, interruptions, tags FROM runs"
        " WHERE (?1 = '' OR verdict = ?1) AND (instr(sequence, ?2) > 0 OR sequence GLOB ?2)"
        " AND started >= ?3 AND (?4 = 0 OR started < ?4)"
        " AND NOT EXISTS (SELECT key, value FROM json_each(?5) EXCEPT SELECT key, value FROM "
        "json_each(tags))"
        " ORDER BY job DESC, started DESC, folder DESC LIMIT ?6";
    const json_t *wanted = json_object_get(filter, "tags");
    g_autofree char *tags = json_is_object(wanted) ? json_line(wanted) : g_strdup("{}");
    if (!catch_up(store, error))
        return NULL;
    json_t *rows = database_query(
        store->database, SEARCH,
        json_pack("[s, s, I, I, s, I]", json_get_text(filter, "verdict"),
                  json_get_text(filter, "sequence"), json_get_integer(filter, "since"),
                  json_get_integer(filter, "before"), tags, json_get_integer(filter, "limit")),
        error);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        json_object_set_new(row, "tags", json_loads(json_get_text(row, "tags"), 0, NULL));
    }
    return rows;
}

json_t *history_prune(struct store *store, const json_t *filter, struct error *error)
{
    static const char OLD_PASSES[] = "SELECT id, name FROM (SELECT * FROM jobs WHERE verdict = "
                                     "'pass' ORDER BY id DESC LIMIT -1 OFFSET ?1)"
                                     " WHERE ended <= ?2 ORDER BY id";
    if (!history_follow_jobs(store, 0, error))
        return NULL;
    json_auto_t *jobs = database_query(
        store->database, OLD_PASSES,
        json_pack("[I, I]", json_get_integer(filter, "keep"), json_get_integer(filter, "before")),
        error);
    for (size_t i = 0; !json_get_boolean(filter, "dry_run") && i < json_array_size(jobs); i++) {
        json_int_t id = json_get_integer(json_array_get(jobs, i), "id");
        g_autofree char *order = job_path(store->folder, id, JOB_ORDER);
        g_autofree char *folder = job_path(store->folder, id, NULL);
        /* The order goes first, so that a half-removed job can never be taken for a new one. */
        if (!file_remove_tree(order, error) || !file_remove_tree(folder, error) ||
            !database_execute(store->database, "DELETE FROM jobs WHERE id = ?",
                              json_pack("[I]", id), error))
            return NULL;
    }
    return json_incref(jobs);
}
