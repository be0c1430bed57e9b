/* For a PLC that cannot be started again: what a single walk through a step graph can test. */
#ifndef PLCBENCH_PLAN_GENERATE_ONE_WALK_H
#define PLCBENCH_PLAN_GENERATE_ONE_WALK_H

#include "plan/generate/step_graphs.h"

/*
 * Makes the graph, which has one start, require the most couples that one walk can visit, and no
 * others. With `stays_home`, those are only the ones from which the start can be reached again.
 */
bool one_walk_require(struct graph *graph, const struct machine *machine, bool stays_home,
                      struct error *error);

#endif
