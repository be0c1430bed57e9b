/*
 * A best-first search for a path, one action at a time. Situations that differ only in how far
 * their timers have got count as one, and those in which the mutant has gone astray come first.
 */
#ifndef PLCBENCH_PLAN_SEARCH_EXPLORE_H
#define PLCBENCH_PLAN_SEARCH_EXPLORE_H

#include "plan/search/trial.h"

enum explore_order {
    SHORTEST_FIRST,
    NEWEST_FIRST, /* it follows up whatever it has not seen before, and so gets much further */
};

/* Fills an empty array with `struct action`s. False if it finds none. */
bool explore_for_path(struct search *search, const struct goal *goal, const struct reach *reach,
                      enum explore_order order, GArray *path);

#endif
