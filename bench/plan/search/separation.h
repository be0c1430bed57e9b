/* How to tell two positions with the same inputs apart, by changes of inputs alone. */
#ifndef PLCBENCH_PLAN_SEARCH_SEPARATION_H
#define PLCBENCH_PLAN_SEARCH_SEPARATION_H

#include "plan/search/positions.h"

#define INSEPARABLE UINT32_MAX

typedef struct separation Separation;

/* The positions must outlive it. */
struct separation *separation_new(const struct positions *positions);
void separation_free(struct separation *separation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Separation, separation_free)

/* Whether a bench that expects the first would fail the second at once. */
bool separation_is_seen(const struct separation *separation, uint32_t right, uint32_t wrong);
/* The first move of a shortest way to see a difference, or INSEPARABLE. */
uint32_t separation_move(struct separation *separation, uint32_t right, uint32_t wrong);

#endif
