/*
 * Keeps track of what lies behind a wait. A state is quiet if no timer runs in it. Once a wait has
 * led to one, the couples around it cost no more waiting, and it is worth leaving by each way.
 */
#ifndef PLCBENCH_PLAN_GENERATE_BEHIND_WAITS_H
#define PLCBENCH_PLAN_GENERATE_BEHIND_WAITS_H

#include "plan/forecast/plan.h"

struct behind_waits {
    const struct machine *machine;
    const struct plan *plan; /* for the same program */
    size_t actions_noted;
    uint8_t *couples;       /* flags, for each couple of the machine */
    uint8_t *states;        /* flags, for each of its states */
    struct key_set changes; /* the pairs of states that a step has led between */
    bool has_begun;         /* set it once all that needs no wait from a start is noted */
};

/* Clear it in any case. */
bool behind_waits_begin(struct behind_waits *behind, const struct machine *machine,
                        const struct plan *plan, struct error *error);
void behind_waits_clear(struct behind_waits *behind);

/* Takes note of what has been added to the plan. The rest go by that. */
bool behind_waits_catch_up(struct behind_waits *behind, struct error *error);

/*
 * Fills an empty table with the combinations (uint32_t) of a short walk through every untested
 * couple that single changes can reach from the plan's end, and come back from, with no timer
 * running.
 */
bool behind_waits_plan_round(struct behind_waits *behind, struct table *combinations,
                             struct error *error);

/* The inputs of a single change from here, to a state that this one has not yet been left for. */
bool behind_waits_find_exit(const struct behind_waits *behind, const struct situation *here,
                            uint32_t *inputs);

/* Whether a wait has led to this state before, and either of those two has more to give here. */
bool behind_waits_is_unfinished(const struct behind_waits *behind, const struct situation *here);

#endif
