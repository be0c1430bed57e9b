/*
 * Mutants follow a trace in real time, to see which of them a bench would surely fail. Where it
 * might see a mismatch and might not, it is taken not to.
 */
#ifndef PLCBENCH_PLAN_SIMULATE_FOLLOW_H
#define PLCBENCH_PLAN_SIMULATE_FOLLOW_H

#include "plan/simulate/batch.h"
#include "plan/simulate/trace.h"

struct follower {
    struct batch *batch;
    const struct trace *trace;
    uint64_t wanted; /* the lanes that have a mutant, and are not caught yet */
    uint64_t lost;   /* those whose state is anybody's guess until the next start */
    /* Private. A mismatch in these could come right in time to be only late. */
    uint64_t excused;
    nanos excused_until[LANES];
    nanos next_event;
};

/* Where a mutant has got to is a row of so many words, all 0 before the first stretch. */
size_t follower_row_words(const struct layout *layout);

/* The batch has its faults already. The lanes from the first on go on from these rows. */
void follower_load(struct follower *follower, uint64_t *const *rows, size_t count);
void follower_save(const struct follower *follower, uint64_t *const *rows, size_t count);

/* Gives the lanes that this stretch catches, which are then no longer wanted. */
uint64_t follower_follow(struct follower *follower, const struct stretch *stretch);

/* The same in pieces: the stretch's write, time passing, and how the lanes stand by then. */
uint64_t follower_begin(struct follower *follower, const struct stretch *stretch);
void follower_wait(struct follower *follower, nanos until);
uint64_t follower_mismatches(const struct follower *follower, uint32_t outputs);

/* These look into a row, which begins with a snapshot. */
bool follower_row_is_lost(const struct layout *layout, const uint64_t *row);
nanos follower_row_retained(const struct layout *layout, const uint64_t *row);
nanos follower_row_start(const struct layout *layout, const uint64_t *row, size_t timer);

#endif
