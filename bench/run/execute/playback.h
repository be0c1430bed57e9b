/*
 * One stretch of playing, on three threads: the step loop, the recorder, and the caller's, which
 * shows progress.
 */
#ifndef PLCBENCH_RUN_EXECUTE_PLAYBACK_H
#define PLCBENCH_RUN_EXECUTE_PLAYBACK_H

#include "run/execute/operator.h"
#include "run/execute/progress.h"
#include "run/execute/setup.h"

/*
 * Plays what the record's ledger has yet to see, on the setup's claimed rig, and leaves the
 * outcome in the record. If it fails, nothing was driven.
 */
bool playback_play(struct setup *setup, struct record *record, struct play_options options,
                   struct progress_outlet outlet, struct operator_desk *desk, struct error *error);

#endif
