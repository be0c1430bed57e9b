/*
 * Where the states can be enumerated, takes each transition and then identifies the state that it
 * led to, as the W and HSI methods do. A transition is taken again until each of its rivals has
 * been ruled out: each other state that would show the same outputs under the same inputs.
 */
#ifndef PLCBENCH_PLAN_SEARCH_TRANSITIONS_H
#define PLCBENCH_PLAN_SEARCH_TRANSITIONS_H

#include "plan/search/search.h"

struct transition_count {
    size_t listed; /* in the parts that could be enumerated */
    size_t identified;
    size_t parts_too_big;
};

/* Adds to the plan, up to so much rack time in all. */
struct transition_count transitions_identify(struct search *search, nanos budget);

#endif
