/* What a fault could change that a bench would see, and all that bears on that. */
#ifndef PLCBENCH_PLAN_PROVE_INFLUENCE_H
#define PLCBENCH_PLAN_PROVE_INFLUENCE_H

#include "spec/faults/fault.h"

typedef struct influence {
    GArray *results; /* slot_index: outputs, and the slots of checks */
    bool *matters;   /* for each slot: whether a result depends on it, with the fault or without */
    GArray *inputs;  /* uint32_t: those that matter */
    GArray *timers;  /* likewise */
    GArray *assumptions; /* slot_index: those that speak of nothing else */
} Influence;

struct influence *influence_of(const struct program *program, const struct fault *fault);
void influence_free(struct influence *influence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Influence, influence_free)

#endif
