/* A run and its folder: a new one, or one that was stored. */
#ifndef PLCBENCH_RUN_EXECUTE_EXECUTION_H
#define PLCBENCH_RUN_EXECUTE_EXECUTION_H

#include "run/execute/operator.h"
#include "run/execute/progress.h"
#include "run/execute/setup.h"

typedef struct execution {
    struct setup *setup;
    struct record record;
    struct play_options options;
    bool was_stored;
    int lock; /* on the folder, once it is ours to write */
} Execution;

/* How a run is looked after. */
struct supervision {
    unsigned resumes; /* how often to resume by itself after a lost link */
    struct progress_outlet outlet;
    struct operator_desk *desk; /* never NULL */
};

/*
 * Reads and checks the files, locks the bench, and makes the run folder: `folder`, or a dated one
 * if that is NULL. Nothing has been driven yet.
 */
struct execution *execution_create(const struct run_request *request, const char *folder,
                                   struct error *error);
/* Opens a stored run, to read only. Its record is rebuilt from its log. */
struct execution *execution_open(const char *folder, struct error *error);
/* The same, to go on with it: it locks the folder, and mends a torn log. */
struct execution *execution_reopen(const char *folder, struct error *error);
/* A stored run's result. If the run did not finish, its log may know more than its result.json. */
json_t *execution_read_result(const char *folder, struct error *error);
void execution_free(struct execution *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Execution, execution_free)

/*
 * Plays what is left of it, which may be nothing, and tells standard error of any trouble.
 * False only if it could not begin.
 */
bool execution_play(struct execution *run, struct supervision supervision, struct error *error);

/* Gives the record its diagnosis, if there is a specification and a failure. Playing does that too.
 */
void execution_diagnose(struct execution *run);

/* Records how a reopened run ended, if its process died without doing so. */
bool execution_record_ending(struct execution *run, const struct playback *ending,
                             struct error *error);

#endif
