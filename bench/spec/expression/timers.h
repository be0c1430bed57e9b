/* Timers and edges. Each has a state, which starts zeroed and serves all its calls. */
#ifndef PLCBENCH_SPEC_EXPRESSION_TIMERS_H
#define PLCBENCH_SPEC_EXPRESSION_TIMERS_H

#include "spec/expression/value.h"

struct timer_state {
    /* The caller may set these before the first call. */
    bool is_inline;         /* it is called in one place, and always */
    bool has_several_calls; /* which may give it different times */

    uint32_t number; /* its index + 1 */
    slot_index input;
    slot_index output;
    slot_index preset;
    slot_index last; /* the input, or the output, of the call before */
};

struct timer_call {
    enum opcode opcode;
    slot_index input;
    struct value preset; /* a time */
    struct origin origin;
};

/* Gives Q. A timer that is not being called still ages, and shows it at its next call. */
slot_index timer_call(const struct frame *frame, struct timer_state *state, struct timer_call call);
/* After a call: how long it has run since it last started, and its ET. */
struct value timer_age(const struct frame *frame, const struct timer_state *state);
struct value timer_elapsed(const struct frame *frame, const struct timer_state *state,
                           struct timer_call call);

enum edge {
    EDGE_RISING,  /* not in the first scan */
    EDGE_FALLING, /* likewise */
    EDGE_R_TRIG,  /* also on an input that starts true */
    EDGE_F_TRIG,  /* as the dialect has it */
};

/* `memory` is its state. */
slot_index edge_call(const struct frame *frame, slot_index *memory, enum edge edge,
                     slot_index input, struct origin origin);
/* The same for an edge that the user wrote, and so might have left out. */
slot_index edge_call_written(const struct frame *frame, slot_index *memory, enum edge edge,
                             slot_index input, struct origin origin);

#endif
