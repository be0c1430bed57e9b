/* The steps of a chart as they are compiled, and how long each has been active. */
#ifndef PLCBENCH_SPEC_IEC_STEP_TIMES_H
#define PLCBENCH_SPEC_IEC_STEP_TIMES_H

#include "spec/evolution.h"
#include "spec/iec/symbols.h"

struct step_clock;

struct step_state {
    struct evolving_step evolving;
    struct place place;
    slot_index was_active;     /* before this scan's evolution, once that has been compiled */
    slot_index is_re_entered;  /* while it was active, in that evolution */
    bool has_evolved;          /* in the code so far */
    struct step_clock *clocks; /* those that were read before then */
};

/* As in a struct resolver. */
bool step_is_time(const struct frame *frame, const struct expression *expression);
slot_index step_has_lasted(const struct frame *frame, const struct expression *step_time,
                           struct value time);
/* The T of a step as a value. It stands still once the step is left. */
struct value step_time(const struct frame *frame, const struct expression *step_time);

/* Whether it is active, and has been for this time. The key tells one use from another. */
slot_index step_is_active_since(const struct frame *frame, struct step_state *step,
                                struct value time, const void *key, struct origin origin);
/* Call it after the evolution. Some dialects start a step's clocks at once. */
void step_start_clocks(const struct frame *frame, struct step_state *step);

#endif
