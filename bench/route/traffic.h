/* How often each arc of a graph is walked. As many walks enter each inner node as leave it. */
#ifndef PLCBENCH_ROUTE_TRAFFIC_H
#define PLCBENCH_ROUTE_TRAFFIC_H

#include "route/graph.h"

#define NO_LEG 0

struct leg {
    uint32_t tail;
    uint32_t arc;
    uint32_t count;
    uint32_t next_out; /* the other legs with this tail, and with this head */
    uint32_t next_in;
};

typedef struct traffic {
    const struct graph *graph;
    struct table legs; /* numbered from 1 */
    uint32_t *first_out;
    uint32_t *first_in;
    size_t cost;
} Traffic;

/*
 * The cheapest traffic that visits every required node and takes every `forced` link, with this
 * many walks from source to sink. It may fall into pieces that no walk joins.
 */
struct traffic *traffic_solve(const struct graph *graph, size_t walks, const struct table *forced,
                              struct error *error);
void traffic_free(struct traffic *traffic);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Traffic, traffic_free)

bool traffic_add(struct traffic *traffic, uint32_t tail, uint32_t arc, uint32_t count,
                 struct error *error);

static inline struct leg *traffic_leg(const struct traffic *traffic, uint32_t number)
{
    return &TABLE_AT(&traffic->legs, struct leg, number);
}

/* Joins all the pieces, as cheaply as it can. Some walk must enter every component that has one. */
bool traffic_join(struct traffic *traffic, const uint32_t *component, struct error *error);

/* Joins the pieces that it can for nothing. Marks the nodes of the smallest that is left apart, if
 * any. */
bool traffic_join_freely(struct traffic *traffic, uint8_t *apart, bool *is_joined,
                         struct error *error);

/*
 * Searches, by branch and bound, for joined traffic that is cheaper than `*best`, and replaces
 * that. It gives up after a fixed amount of work. Returns whether `*best` is now proved the
 * cheapest.
 */
bool traffic_improve(struct traffic **best, size_t walks);

/* Uses up joined traffic. Fills `route` with the arcs of each walk in turn; each ends with one to
 * the sink. */
bool traffic_walk(struct traffic *traffic, size_t walks, struct table *route, struct error *error);

#endif
