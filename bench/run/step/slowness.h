/*
 * Tells a faulty PLC from a correct one that is too slow for the timing. Such a PLC can miss a
 * step altogether, and then goes wrong some steps later just as a faulty one would.
 */
#ifndef PLCBENCH_RUN_STEP_SLOWNESS_H
#define PLCBENCH_RUN_STEP_SLOWNESS_H

#include "run/step/event.h"

struct slowness_inquiry {
    struct stepper *stepper; /* which has just played the failing step */
    const struct sequence *sequence;
    const struct event *failure;
    struct event_sink sink;
    nanos began; /* what the times of steps count from */
};

/* It may initialise the PLC and play steps again. The PLC's state is unknown afterwards. */
bool slowness_explains(const struct slowness_inquiry *inquiry, bool *explains, struct error *error);

#endif
