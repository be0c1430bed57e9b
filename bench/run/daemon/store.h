/* The daemon's state folder: the queue of jobs. A job is a JSON object with the table's columns. */
#ifndef PLCBENCH_RUN_DAEMON_STORE_H
#define PLCBENCH_RUN_DAEMON_STORE_H

#include "run/daemon/database.h"
#include "run/daemon/job.h"

struct store {
    char *folder; /* absolute */
    int lock;
    struct database *database;
};

/* Locks the folder, and enters any job that has a folder but no row. Close it even on failure. */
bool store_open(struct store *store, const char *folder, struct error *error);
void store_close(struct store *store);

/* A new, empty folder for a submission to arrive in. */
char *store_new_draft(const struct store *store, struct error *error);
/* Turns a draft into a queued job. Once this returns, a power cut cannot lose it. */
bool store_accept(struct store *store, const char *draft, json_t *order, int64_t *id,
                  struct error *error);

/* Arrays of jobs, by id. An `id` of 0 means all that are not done, and the latest that are. */
json_t *store_jobs(struct store *store, int64_t id, struct error *error);
json_t *store_open_jobs(struct store *store, struct error *error);

bool store_mark_started(struct store *store, int64_t id, struct error *error);
bool store_mark_cancelled(struct store *store, int64_t id, struct error *error);

struct job_outcome {
    enum verdict verdict;
    const char *message; /* may be NULL */
    size_t interruptions;
    json_int_t ended;
    json_int_t changed; /* job_result_mark() of the result that this is true of; 0 if unknown */
};

/* From a job's row or outcome file, whose message it borrows. */
struct job_outcome store_read_outcome(const json_t *object);
/* Ends a job, in its folder and in the table. */
bool store_finish(struct store *store, int64_t id, const struct job_outcome *ending,
                  struct error *error);
/* Puts a job that has ended back into the queue, with no times to keep. */
bool store_reopen(struct store *store, int64_t id, struct error *error);
/* Changes only the table. */
bool store_enter_outcome(struct store *store, int64_t id, const struct job_outcome *outcome,
                         struct error *error);

#endif
