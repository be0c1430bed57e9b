/*
 * Whether two programs with the same signals and no timers always settle to the same outputs, under
 * every input change that the first allows.
 */
#ifndef PLCBENCH_PLAN_STATES_EQUIVALENCE_H
#define PLCBENCH_PLAN_STATES_EQUIVALENCE_H

#include "plan/states/model.h"

enum comparison {
    COMPARISON_SAME,
    COMPARISON_DIFFERENT,
    COMPARISON_UNKNOWN, /* it would take more than `most_couples` */
};

/*
 * If they differ, `witness` gets a shortest list of `struct move` that shows it.
 */
enum comparison equivalence_check(struct model *reference, struct model *other, size_t most_couples,
                                  GArray *witness);

#endif
