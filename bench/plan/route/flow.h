/* How often each arc of a graph is walked. As many walks enter each inner node as leave it. */
#ifndef PLCBENCH_PLAN_ROUTE_FLOW_H
#define PLCBENCH_PLAN_ROUTE_FLOW_H

#include "plan/route/graph.h"

#define NO_LEG 0

struct leg {
    uint32_t tail;
    uint32_t arc;
    uint32_t count;
    uint32_t next_out; /* the other legs with this tail, and with this head */
    uint32_t next_in;
};

typedef struct flow {
    const struct graph *graph;
    struct table legs; /* numbered from 1 */
    uint32_t *first_out;
    uint32_t *first_in;
    size_t cost;
} Flow;

/*
 * The cheapest flow that visits every required node and takes every `forced` link, with this
 * many walks from source to sink. It may fall into pieces that no walk joins.
 */
struct flow *flow_solve(const struct graph *graph, size_t walks, const struct table *forced,
                        struct error *error);
void flow_free(struct flow *flow);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Flow, flow_free)

bool flow_add(struct flow *flow, uint32_t tail, uint32_t arc, uint32_t count, struct error *error);

static inline struct leg *flow_leg(const struct flow *flow, uint32_t number)
{
    return &TABLE_AT(&flow->legs, struct leg, number);
}

/* Joins all the pieces, as cheaply as it can. Some walk must enter every component that has one. */
bool flow_join(struct flow *flow, const uint32_t *component, struct error *error);

/* Joins the pieces that it can for nothing. Marks the nodes of the smallest that is left apart, if
 * any. */
bool flow_join_freely(struct flow *flow, uint8_t *apart, bool *is_joined, struct error *error);

/*
 * Searches, by branch and bound, for a joined flow that is cheaper than `*best`, and replaces
 * that. It gives up after a fixed amount of work. Returns whether `*best` is now proved the
 * cheapest.
 */
bool flow_improve(struct flow **best, size_t walks);

/* Uses up a joined flow. Fills `route` with the arcs of each walk in turn; each ends with one to
 * the sink. */
bool flow_walk(struct flow *flow, size_t walks, struct table *route, struct error *error);

#endif
