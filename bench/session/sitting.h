/*
 * One stretch of playing, on three threads: the step loop, the recorder, and the caller's, which
 * shows progress.
 */
#ifndef PLCBENCH_SESSION_SITTING_H
#define PLCBENCH_SESSION_SITTING_H

#include "record/record.h"
#include "session/setup.h"

/*
 * Plays from `from` on the setup's claimed rig, and leaves the outcome in the record. If it
 * fails, nothing was driven.
 */
bool sitting_play(struct setup *setup, struct record *record, struct play_options options,
                  struct resume_point from, struct error *error);

#endif
