/* Turns the steps of a sequence into a trace. */
#ifndef PLCBENCH_PLAN_SIMULATE_RECITAL_H
#define PLCBENCH_PLAN_SIMULATE_RECITAL_H

#include "plan/simulate/trace.h"

struct recital {
    struct trace *trace;
    const struct sequence *sequence;
    struct values rest; /* of the inputs that it does not name; all 0 unless the caller sets them */
    struct bits named;
    int inputs[MAX_SIGNALS]; /* the trace's index for each of the sequence's, or -1 */
    int outputs[MAX_SIGNALS];
    nanos now;          /* when the next step is due */
    bool has_lost_time; /* in this segment, to a wait or a ramp */
};

/* A signal that both have must be numeric in both, or in neither. */
struct recital recital_begin(struct trace *trace, const struct sequence *sequence);

/*
 * The stretch of a step that begins at `now`, which it moves on. Nothing is checked from a wait
 * or a ramp until the next start, since a trace cannot say how long those take.
 */
struct stretch recital_next(struct recital *recital, size_t step, bool is_start);
/* Numbers what a PLC showed, as an expectation of the outputs that a step checks. */
uint32_t recital_observed(const struct recital *recital, size_t step,
                          const struct values *observed);

/* Appends every step to the trace. */
void recital_of_all(struct trace *trace, const struct sequence *sequence);

#endif
