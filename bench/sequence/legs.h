/* Numbers the legs of a sequence (see state_graph.h), so that those that are alike count as one. */
#ifndef PLCBENCH_SEQUENCE_LEGS_H
#define PLCBENCH_SEQUENCE_LEGS_H

#include "sequence/sequence.h"

/* For a step outside the segments with rests, or after the last rest of one. */
#define NO_LEG (UINT32_MAX / 2)

/* NULL if memory runs out. */
struct legs *legs_find(const struct sequence *sequence);
void legs_free(struct legs *legs);

uint32_t legs_leg_of(const struct legs *legs, size_t step);
/* A step's state. Where there are numeric inputs, it is a number that stands for them too. */
uint32_t legs_state_after(const struct legs *legs, size_t step);

#endif
