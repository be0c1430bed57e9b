/*
 * What an operator asks of a run while it plays. A key or a daemon sets these on one thread, and
 * the step loop heeds them on its own, between steps.
 */
#ifndef PLCBENCH_RUN_STEP_CONTROLS_H
#define PLCBENCH_RUN_STEP_CONTROLS_H

#include <stdatomic.h>
#include <stdbool.h>

/* Zero-initialise it. It lasts through all the runs of a campaign. */
struct controls {
    atomic_bool wants_pause;
    atomic_bool wants_stop; /* once the segment is over */
    atomic_bool is_stepping;
    atomic_bool may_step;   /* one key has been pressed for that */
    atomic_bool is_waiting; /* the step loop sets this */
};

#endif
