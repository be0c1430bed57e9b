/* Walks from source to sink that visit every required node: as few as can be, and then short. */
#ifndef PLCBENCH_PLAN_ROUTE_COVER_H
#define PLCBENCH_PLAN_ROUTE_COVER_H

#include "plan/route/graph.h"

typedef struct cover {
    struct table route; /* the arcs of each walk in turn; each walk's last leads to the sink */
    size_t walks;
    size_t lower_bound; /* on the cost of any such cover with as few walks */
    bool is_cheapest;   /* proved so, though perhaps above the bound */
} Cover;

/* Every required node must lie on some path from source to sink. Clear the cover in any case. */
bool cover_plan(const struct graph *graph, struct cover *cover, struct error *error);
void cover_clear(struct cover *cover);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cover, cover_clear)

/*
 * Cuts the walks so that none costs more than `most`. Each new one starts with a cheapest way back.
 */
bool cover_cut(const struct graph *graph, struct cover *cover, size_t most, struct error *error);

#endif
