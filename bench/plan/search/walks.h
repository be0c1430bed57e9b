/* Seeded walks, each in a style of its own, for the faults that no model foresaw. */
#ifndef PLCBENCH_PLAN_SEARCH_WALKS_H
#define PLCBENCH_PLAN_SEARCH_WALKS_H

#include "plan/search/search.h"

/* Adds them to the plan until it takes so much rack time. */
void walks_fill(struct search *search, nanos budget);

#endif
