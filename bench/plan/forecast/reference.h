/*
 * The specification as numbered states, worked out only as far as it is asked about. Its size does
 * not matter.
 *
 * Where it reads a timer's age or sets its delay, a state is two twins: one has seen the least
 * ages that a PLC could have, and the other the greatest. A move on which they disagree is refused.
 */
#ifndef PLCBENCH_PLAN_FORECAST_REFERENCE_H
#define PLCBENCH_PLAN_FORECAST_REFERENCE_H

#include "plan/simulate/batch.h"
#include "plan/simulate/trace.h"
#include "plan/states/machine.h"

/* So that a `struct bits` can hold any set of them. */
enum {
    MOST_TIMERS_PLANNED = MAX_SIGNALS
};

struct age {
    unsigned timer;
    nanos least;
    nanos most;
};

struct cause {
    uint32_t inputs; /* numbered by the trace */
    struct bits expiring;
    const struct age *ages; /* of the running timers that are watched */
    size_t age_count;
};

struct effect {
    uint32_t next; /* a state, NOT_ALLOWED or OSCILLATES */
    unsigned passes;
    struct bits glitches; /* the outputs that change more than once on the way */
    struct bits started;  /* timers */
};

typedef struct reference {
    const struct layout *layout;
    struct trace *trace;
    struct batch *batch;
    uint32_t *part_of;    /* for each slot */
    unsigned pass_limit;  /* a move that needs more is taken to oscillate */
    bool avoids_glitches; /* a move that has one is not allowed, unless from power-up */
    /* What it has met so far. */
    unsigned most_passes;
    bool has_oscillated;
    const struct check *failed_check;

    /* Private. */
    unsigned twins;
    struct key_set states;
    struct table facts;
    uint64_t *scratch;
} Reference;

/* It has at most MOST_TIMERS_PLANNED. The layout and the trace must outlive it. */
struct reference *reference_new(const struct layout *layout, struct trace *trace,
                                unsigned pass_limit);
void reference_free(struct reference *reference);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reference, reference_free)

/* From a state or POWER_UP. The second makes one scan, after which it may not have settled. */
struct effect reference_settle(struct reference *reference, uint32_t from,
                               const struct cause *cause);
struct effect reference_scan(struct reference *reference, uint32_t from, const struct cause *cause);

size_t reference_state_count(const struct reference *reference);
/* Valid until the next move. */
const uint64_t *reference_snapshot(const struct reference *reference, uint32_t state);
/* Numbered by the trace. */
uint32_t reference_outputs(const struct reference *reference, uint32_t state);
/* What the PLC has on them, whether or not a bench could check it. All 0 at POWER_UP. */
void reference_output_values(const struct reference *reference, uint32_t state,
                             struct values *outputs);
/* Leaves out the timers that reach no output, which are never let expire. */
struct bits reference_running(const struct reference *reference, uint32_t state);
nanos reference_delay(const struct reference *reference, uint32_t state, size_t timer);
/* Among the states that it has met. */
bool reference_changes_an_output(const struct reference *reference);
uint32_t reference_timer_part(const struct reference *reference, size_t timer);

#endif
