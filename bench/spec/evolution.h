/* One evolution of a chart, as Grafcet and SFC share it: firings in, step activities out. */
#ifndef PLCBENCH_SPEC_EVOLUTION_H
#define PLCBENCH_SPEC_EVOLUTION_H

#include "spec/emit.h"

struct evolving_step {
    const char *name;
    slot_index active;
    slot_index entering; /* by any transition so far */
    slot_index leaving;
};

/* A new step. If it is initial, instructions are appended that activate it on the first pass. */
struct evolving_step evolution_add_step(struct program *program, const char *name,
                                        struct place place, bool is_initial);

void evolution_leave(struct program *program, struct evolving_step *step, slot_index fires);
void evolution_enter(struct program *program, struct evolving_step *step, slot_index fires,
                     struct origin transition);
/* Once every transition has been told of. A step that is both left and entered stays active. */
void evolution_apply(struct program *program, const struct evolving_step *step);

#endif
