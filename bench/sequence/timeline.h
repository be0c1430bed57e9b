/* How a step relates in time to its neighbours: what holds and boundaries mean. */
#ifndef PLCBENCH_SEQUENCE_TIMELINE_H
#define PLCBENCH_SEQUENCE_TIMELINE_H

#include "sequence/sequence.h"
#include "sequence/timing.h"

/* How often outputs are read, on average, while they are being watched. */
#define WATCH_INTERVAL (2 * MILLISECOND)

struct step_shape {
    size_t index;
    struct step step;
    bool among_timers; /* its segment has holds, so delays may change what the PLC should do */
    bool is_first;     /* of its segment */
    bool is_last;
    bool keeps_inputs; /* those of the step before */
    bool has_entry;    /* it starts at a boundary: the step before has a hold and the same inputs */
    bool has_exit;
    bool timed;
    bool ramps;
    struct expectation
        before; /* these and the step's own have bands only after timeline_add_bands() */
    struct expectation after;
    nanos entry_margin; /* the tolerance, or 0 where the outputs do not change */
    nanos exit_margin;
    nanos length;  /* what it adds to the time of later boundaries */
    nanos watched; /* at least `length`: a step with no hold is read after its entry window */
};

struct step_shape timeline_shape(const struct sequence *sequence, const struct segment *segment,
                                 size_t index, const struct timing *timing);

struct shape_bands {
    struct bands before;
    struct bands own;
    struct bands after;
};

/* Points the shape's expectations into `bands`, and fills those. */
void timeline_add_bands(const struct sequence *sequence, struct step_shape *shape,
                        struct shape_bands *bands);

/* To the start of a step from when the inputs last changed, or a wait ended. */
nanos timeline_offset(const struct sequence *sequence, size_t index, const struct timing *timing);

/*
 * From the start of a step to the segment's next timed change of outputs; FOREVER if there is none.
 */
nanos timeline_to_next_change(const struct sequence *sequence, const struct segment *segment,
                              size_t index, const struct timing *timing);

/* Refuses a hold, a wait, a ramp or a timed change that could not be judged. */
bool timeline_check(const struct sequence *sequence, const struct timing *timing,
                    struct error *error);

/* How long a step takes, at most, on a PLC that conforms, with any initialisation before it.
 * One that is left out takes no time. */
nanos timeline_step_duration(const struct sequence *sequence, size_t index,
                             const struct timing *timing, const struct reset *reset);
/* The same, for all steps from `first` on. */
nanos timeline_duration(const struct sequence *sequence, size_t first, const struct timing *timing,
                        const struct reset *reset);

#endif
