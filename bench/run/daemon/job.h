/*
 * A job's folder, STATE/jobs/ID. It holds the order as it was submitted, the files that came with
 * it until they have been played, the run or campaign folder, and at last the outcome.
 */
#ifndef PLCBENCH_RUN_DAEMON_JOB_H
#define PLCBENCH_RUN_DAEMON_JOB_H

#include "run/execute/request.h"

#define JOB_ORDER "order.json"
#define JOB_FILES "files"
#define JOB_WORK "run"
#define JOB_PROGRESS "progress.json"
#define JOB_WISH "wish" /* see operator.h */
#define JOB_OUTCOME "outcome.json"
/* In the state folder: the bench file as the daemon last read it. */
#define BENCH_COPY "bench.yaml"

/* New strings. `name` may be NULL, for the job's folder itself. */
char *job_path(const char *state, int64_t id, const char *name);
/* Where the order's file with this index is kept: first the sequence or campaign, then the rest. */
char *job_file_path(const char *job_folder, size_t index);

/* The daemon's bench, as its jobs get it. */
struct job_bench {
    const char *copy;
    const char *name;
    const char *folder;
};

/* Fills a request from an order. Returns the listing of a campaign's sequences, perhaps empty. */
json_t *job_request(const json_t *order, const char *job_folder, const struct job_bench *bench,
                    struct run_request *request);

/* The folders of a job's runs so far, as an array of strings. */
json_t *job_run_folders(const char *state, int64_t id);
/* What the job's process last published, or NULL. */
json_t *job_progress(const char *state, int64_t id);

/* A number that changes whenever the result in a folder is written; 0 if there is none. */
json_int_t job_result_mark(const char *folder);
/* What went wrong beside the verdict, according to a result, which may be NULL; or "". */
const char *job_result_message(const json_t *result);

#endif
