/*
 * Keeps track of what lies behind a wait. A state is quiet if no timer runs in it. Once a wait has
 * led to one, the couples around it cost no more waiting, and it is worth leaving by each way.
 */
#ifndef PLCBENCH_PLAN_GENERATE_SWEEP_H
#define PLCBENCH_PLAN_GENERATE_SWEEP_H

#include "plan/generate/course.h"

struct sweep {
    const struct machine *machine;
    const struct course *course; /* for the same program */
    uint8_t *couples;            /* flags, for each couple of the machine */
    uint8_t *states;             /* flags, for each of its states */
    struct key_set changes;      /* the pairs of states that a step has led between */
    bool is_behind_wait;         /* set it once all that needs no wait from a start is noted */
};

/* Clear it in any case. */
bool sweep_begin(struct sweep *sweep, const struct machine *machine, const struct course *course,
                 struct error *error);
void sweep_clear(struct sweep *sweep);

/* Takes note of an action that led from one situation to the other. */
bool sweep_note(struct sweep *sweep, const struct situation *before, struct course_action action,
                const struct situation *after, struct error *error);

/*
 * Fills an empty table with the combinations (uint32_t) of a short walk through every untested
 * couple that single changes can reach from here, and come back from, with no timer running.
 */
bool sweep_plan_round(struct sweep *sweep, const struct situation *here, struct table *combinations,
                      struct error *error);

/* A single change from here, behind a wait, to a state that this one has not yet been left for. */
bool sweep_find_exit(const struct sweep *sweep, const struct situation *here,
                     uint32_t *combination);

/* Whether a wait has led to this state before, and either of those two has more to give here. */
bool sweep_is_unfinished(const struct sweep *sweep, const struct situation *here);

#endif
