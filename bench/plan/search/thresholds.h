/* Finds the values of a numeric input at which some comparison in a program changes its result. */
#ifndef PLCBENCH_PLAN_SEARCH_THRESHOLDS_H
#define PLCBENCH_PLAN_SEARCH_THRESHOLDS_H

#include "plan/simulate/batch.h"

/* A numeric input: the bench's quantity, and the program's type. */
struct dial {
    size_t input;
    const struct quantity *quantity;
    enum number_type type;
    struct band range;  /* that the program and the bench both allow */
    bool has_own_range; /* and not just that of its type */
};

/* The nearest value that the bench can apply, the program can hold and a file can state. */
double dial_snap(const struct dial *dial, double value);

/* Values on either side, with none between that the dial can take. */
struct threshold {
    double below;
    double above;
};

/* A new array of doubles: the numbers that the program has as constants. */
GArray *thresholds_list_constants(const struct program *program);
/* Appends a `struct threshold` for each that is found in this state, with the other inputs as
 * given. */
void thresholds_find(struct batch *batch, const uint64_t *snapshot, const struct values *inputs,
                     const struct dial *dial, GArray *thresholds);

#endif
