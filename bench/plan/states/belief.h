/*
 * A model of a PLC whose age is unknown. A belief is the set of states that it may be in. A timer
 * that runs in all of them since the same moment is *tight*, and is planned for as usual. Any other
 * is *loose*: it may expire in any scan, so the set holds all that this can lead to.
 *
 * Beliefs are numbered apart from the model's states. Each function takes either, and a belief that
 * comes down to one state is that state again.
 */
#ifndef PLCBENCH_PLAN_STATES_BELIEF_H
#define PLCBENCH_PLAN_STATES_BELIEF_H

#include "plan/states/model.h"

typedef struct beliefs Beliefs;

/* The model must outlive them. */
struct beliefs *beliefs_new(struct model *model);
void beliefs_free(struct beliefs *beliefs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Beliefs, beliefs_free)

bool is_belief(uint32_t state);

/* Any time after power-up with this combination. */
struct effect beliefs_at_any_age(struct beliefs *beliefs, uint32_t combination);
/* As model_effect(). It is NOT_ALLOWED if any member forbids it, or there would be too many. */
struct effect beliefs_effect(struct beliefs *beliefs, uint32_t from, uint32_t combination,
                             uint64_t expiring);
struct bits beliefs_glitches(struct beliefs *beliefs, uint32_t from, uint32_t combination,
                             uint64_t expiring);

/* Checked only where all the members agree. */
struct expectation beliefs_outputs(const struct beliefs *beliefs, uint32_t state);
/* The tight timers. */
uint64_t beliefs_running(const struct beliefs *beliefs, uint32_t state);
/* One of the model's states that it may be. */
uint32_t beliefs_example(const struct beliefs *beliefs, uint32_t state);

#endif
