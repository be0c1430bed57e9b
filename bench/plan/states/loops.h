/* Where a machine does not converge: oscillations, and cycles through a timer. */
#ifndef PLCBENCH_PLAN_STATES_LOOPS_H
#define PLCBENCH_PLAN_STATES_LOOPS_H

#include "plan/states/machine.h"

enum loop_kind {
    LOOP_OSCILLATION,
    LOOP_TIMER_CYCLE,
};

struct loop {
    enum loop_kind kind;
    GPtrArray *members;    /* the names of what moves */
    char *condition;       /* under which it does, in the fewest words */
    char *input_condition; /* the same, in inputs alone */
};

/* An empty array, which owns the loops that are added to it. */
GPtrArray *loops_new(void);
const struct loop *loops_at(const GPtrArray *loops, size_t index);
/* Appends the machine's loops. */
bool loops_find(const struct machine *machine, GPtrArray *loops, struct error *error);

/* A new sentence. */
char *loop_describe(const struct loop *loop);

#endif
