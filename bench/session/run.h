/* A run and its folder: a new one, or one that was stored. */
#ifndef PLCBENCH_SESSION_RUN_H
#define PLCBENCH_SESSION_RUN_H

#include "session/progress.h"
#include "session/setup.h"

typedef struct run {
    struct setup *setup;
    struct record record;
    struct play_options options;
    bool was_stored;
    int lock; /* on the folder, once it is ours to write */
} Run;

/* How a run is looked after. All zero for one that is started by hand. */
struct supervision {
    unsigned resumes; /* how often to resume by itself after a lost link */
    struct progress_outlet outlet;
};

/*
 * Reads and checks the files, locks the bench, and makes the run folder: `folder`, or a dated one
 * if that is NULL. Nothing has been driven yet.
 */
struct run *run_create(const struct run_request *request, const char *folder, struct error *error);
/* Opens a stored run, to read only. Its record is rebuilt from its log. */
struct run *run_open(const char *folder, struct error *error);
/* The same, to go on with it: it locks the folder, and mends a torn log. */
struct run *run_reopen(const char *folder, struct error *error);
/* A stored run's result. If the run did not finish, its log may know more than its result.json. */
json_t *run_read_result(const char *folder, struct error *error);
void run_free(struct run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/*
 * Plays what is left of it, which may be nothing, and tells standard error of any trouble.
 * False only if it could not begin.
 */
bool run_play(struct run *run, struct supervision supervision, struct error *error);

/* Records how a reopened run ended, if its process died without doing so. */
bool run_record_ending(struct run *run, const struct sitting *ending, struct error *error);

#endif
