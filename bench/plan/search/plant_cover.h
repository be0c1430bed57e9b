/* Steps for each couple that a plant can bring about. */
#ifndef PLCBENCH_PLAN_SEARCH_PLANT_COVER_H
#define PLCBENCH_PLAN_SEARCH_PLANT_COVER_H

#include "plan/search/plant_graph.h"

/*
 * Adds them to the plan, as long as it takes no more than so much rack time. Gives how many of the
 * graph's couples the whole plan then has.
 */
size_t plant_cover_couples(struct search *search, const struct plant_graph *graph, nanos budget);

#endif
