/*
 * A model of a PLC whose age, or the phase of whose blinker, is unknown. A belief is the set of
 * states that it may be in. A timer that runs in all of them since the same moment is *tight*, and
 * is planned for as usual. Any other is *loose*: it may expire in any scan, so the set holds all
 * that this can lead to.
 *
 * Beliefs are numbered apart from the reference's states. Each function takes either, and a belief
 * that comes down to one state is that state again.
 */
#ifndef PLCBENCH_PLAN_FORECAST_BELIEF_H
#define PLCBENCH_PLAN_FORECAST_BELIEF_H

#include "plan/forecast/reference.h"

typedef struct beliefs Beliefs;

/* The reference must outlive them. */
struct beliefs *beliefs_new(struct reference *reference);
void beliefs_free(struct beliefs *beliefs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Beliefs, beliefs_free)

bool is_belief(uint32_t state);

/* Any time after power-up with these inputs. */
struct effect beliefs_at_any_age(struct beliefs *beliefs, uint32_t inputs);
/* Makes a tight timer loose. NOT_ALLOWED unless it keeps a cycle going for as long as the inputs
 * stay. */
uint32_t beliefs_loosen(struct beliefs *beliefs, uint32_t from, uint32_t inputs, size_t timer);
/* As reference_settle(). It is NOT_ALLOWED if any member forbids it, or there would be too many. */
struct effect beliefs_effect(struct beliefs *beliefs, uint32_t from, const struct cause *cause);

/* Checked only where all the members agree. */
uint32_t beliefs_outputs(const struct beliefs *beliefs, uint32_t state);
/* The tight timers. */
struct bits beliefs_running(const struct beliefs *beliefs, uint32_t state);
/* One of the reference's states that it may be. */
uint32_t beliefs_example(const struct beliefs *beliefs, uint32_t state);

#endif
