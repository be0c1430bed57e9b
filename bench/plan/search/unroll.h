/*
 * Asks a SAT solver for a path, over more and more actions. Time is rough here: a wait lets those
 * running timers expire that have the shortest delay. So each answer is then tried in real time.
 */
#ifndef PLCBENCH_PLAN_SEARCH_UNROLL_H
#define PLCBENCH_PLAN_SEARCH_UNROLL_H

#include "plan/search/trial.h"

/* The goal has a fault, and the reach one origin. Otherwise as explore_for_path(). */
bool unroll_for_path(struct search *search, const struct goal *goal, const struct reach *reach,
                     GArray *path);

#endif
