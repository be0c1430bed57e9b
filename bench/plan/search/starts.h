/* Finds inputs that a segment may begin with. */
#ifndef PLCBENCH_PLAN_SEARCH_STARTS_H
#define PLCBENCH_PLAN_SEARCH_STARTS_H

#include "plan/search/search.h"

/*
 * Fills the search's `starts`, which stay empty if it finds none. Those with which no timer runs
 * at power-up are preferred, since the PLC's age is uncertain.
 */
void starts_find(struct search *search);

#endif
