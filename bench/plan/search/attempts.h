/* The ways to look for a path that shows one fault, from the cheapest to the dearest. */
#ifndef PLCBENCH_PLAN_SEARCH_ATTEMPTS_H
#define PLCBENCH_PLAN_SEARCH_ATTEMPTS_H

#include "plan/search/trial.h"

enum diligence {
    DILIGENCE_QUICK,
    DILIGENCE_FAIR,
    DILIGENCE_FULL,
    DILIGENCE_DEEP,
};

/* Tries the ways of just that diligence. Fills an empty array with `struct action`s, or gives
 * false. */
bool attempts_find_path(struct search *search, const struct goal *goal, enum diligence diligence,
                        nanos longest_wait, GArray *path);

/* Whether the ways for such a fault look at its whole family, and not just at the fault itself. */
bool attempts_take_families(const struct search *search, const struct fault *fault);

#endif
