/* Puts the sequences of independent parts together into one for the whole. */
#ifndef PLCBENCH_PLAN_GENERATE_COMPOSE_H
#define PLCBENCH_PLAN_GENERATE_COMPOSE_H

#include "plan/generate/timed.h"
#include "spec/extract.h"

struct part_plan {
    const struct part *part;
    struct sequence *sequence;       /* with the part's own signals; it may have no steps */
    uint32_t idle_combination;       /* what its inputs hold while others are tested */
    struct expectation idle_outputs; /* unchecked if a timer runs then */
    struct run_out run_out;          /* after its first segment, if that has holds */
};

/*
 * Each part gets segments of its own, while the others idle and are checked for it. From rest, the
 * parts' first segments follow each other in one, since the PLC may have no reset.
 */
struct sequence *compose(const struct program *whole, const struct part_plan *plans, size_t count,
                         const struct generation_options *options, struct error *error);

#endif
