/* Runs the queue's jobs one at a time, each in a process of its own, and sees each to an end. */
#ifndef PLCBENCH_RUN_DAEMON_SUPERVISOR_H
#define PLCBENCH_RUN_DAEMON_SUPERVISOR_H

#include "base/process.h"
#include "base/source.h"
#include "run/daemon/safeguard.h"
#include "run/daemon/store.h"

struct supervisor {
    struct store store;
    char *bench_path;
    char *bench_copy;
    unsigned resumes;
    struct source *bench_source;
    struct bench *bench;
    struct rig *reservation; /* NULL until all the devices can be used */
    struct safeguard safeguard;
    /* These two matter on a bench with no reset. */
    bool has_taken_job;
    int64_t last_started; /* a job, or 0 */

    json_t *job; /* the one that is running, or NULL */
    struct process worker;
    int stop_signal; /* what the worker has been sent, if anything */
    nanos stop_sent_at;
};

/* Reads `bench_path`. If that fails, the bench that was read before stays in force. */
bool supervisor_load_bench(struct supervisor *supervisor, struct error *error);
/* Opens the state folder, and makes the bench safe if the last daemon died in a job. */
bool supervisor_open(struct supervisor *supervisor, const char *state, struct error *error);
/* Stops any running job safely. It stays in the queue, for the next daemon to resume. */
void supervisor_close(struct supervisor *supervisor);

struct job_bench supervisor_job_bench(const struct supervisor *supervisor);

/* Ends jobs that are over, and stops those that must be. Never blocks on the running one. */
bool supervisor_watch(struct supervisor *supervisor, struct error *error);
/* Starts the first job that is due, unless one is running. */
bool supervisor_start_next(struct supervisor *supervisor, struct error *error);
bool supervisor_cancel(struct supervisor *supervisor, int64_t id, struct error *error);

#endif
