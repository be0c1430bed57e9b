/* The time of a closed loop. The plant stands still while the bench is held up. */
#ifndef PLCBENCH_RUN_STEP_LOOP_CLOCK_H
#define PLCBENCH_RUN_STEP_LOOP_CLOCK_H

#include "sequence/timing.h"

/* Each counts from the loop's first write. */
struct loop_time {
    nanos plant;
    nanos real;
    nanos added; /* all that changes of the plant have waited for the next write */
};

/* Zero-initialise it, with the first two set. */
struct loop_clock {
    nanos step;
    nanos tolerance;
    bool has_begun;
    struct loop_time written; /* the latest write */
    struct loop_time cause;   /* of what that carried */
    nanos written_at;         /* on the rig's clock */
    nanos waited;             /* for the PLC since then, which is no hold-up */
    nanos slip;               /* what short hold-ups have lately added up to */
    bool was_held_up;
};

/* `cause` is on the plant's clock; FOREVER if the write carried nothing new of the plant's. */
void loop_clock_note_write(struct loop_clock *clock, nanos moment, nanos cause);
void loop_clock_note_read(struct loop_clock *clock, nanos moment);
/* Of a moment on the rig's clock, since the latest write. */
struct loop_time loop_clock_at(const struct loop_clock *clock, nanos moment);
/* When the next write is expected, on the plant's clock. */
nanos loop_clock_next(const struct loop_clock *clock);

#endif
