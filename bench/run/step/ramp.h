/* Numeric inputs that move in equal steps from one value to another. */
#ifndef PLCBENCH_RUN_STEP_RAMP_H
#define PLCBENCH_RUN_STEP_RAMP_H

#include "base/quantity.h"
#include "sequence/timing.h"

struct ramp {
    struct bits inputs; /* none: there is no ramp */
    struct values from;
    struct values to;
    nanos start;
    nanos interval; /* between steps */
    int64_t last;   /* the step that has the final values; the first is 0 */
    nanos answer_time;
};

/*
 * `answer_time` is what the rig needs from a write to a judged answer. The ramp has its final
 * values for that long, and for an interval at least, before the hold is over.
 */
struct ramp ramp_new(struct bits inputs, const struct values *from, const struct values *to,
                     nanos start, nanos hold, const struct timing *timing, nanos answer_time);

/* The step that is due at a time. */
int64_t ramp_step_at(const struct ramp *ramp, nanos time);
/* Sets the ramped inputs as that step has them. */
void ramp_apply(const struct ramp *ramp, int64_t step, const struct quantities *numeric,
                struct values *inputs);

#endif
