/* A run from its request to its folder. */
#ifndef PLCBENCH_SESSION_RUN_H
#define PLCBENCH_SESSION_RUN_H

#include "record/record.h"
#include "session/setup.h"

typedef struct run {
    struct setup *setup;
    struct record record;
    struct play_options options;
} Run;

/*
 * Reads and checks the files, locks the bench, and makes the run folder: `folder`, or a dated one
 * if that is NULL. Nothing has been driven yet.
 */
struct run *run_create(const struct run_request *request, const char *folder, struct error *error);
void run_free(struct run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* Plays it, and tells standard error of any trouble. False only if it could not begin. */
bool run_play(struct run *run, struct error *error);

#endif
