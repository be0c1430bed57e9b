/* A directed graph whose arcs cost 0 or 1. It has no parallel arcs. */
#ifndef PLCBENCH_PLAN_ROUTE_GRAPH_H
#define PLCBENCH_PLAN_ROUTE_GRAPH_H

#include "base/table.h"

#include <stdint.h>

/* An arc is the node that it leads to, with ARC_COSTS set if it costs 1. */
#define ARC_COSTS (UINT32_C(1) << 31)
#define ARC_NODE_MASK ((UINT32_C(1) << 30) - 1)
#define NO_NODE UINT32_MAX

typedef struct graph {
    uint32_t node_count;
    uint32_t source; /* the last two nodes: where walks begin, and where they end */
    uint32_t sink;
    uint8_t *required; /* for each node: whether the walks must visit it */
    uint32_t *first;   /* node n's arcs are those from first[n] up to first[n + 1] */
    struct table arcs;
    uint32_t filled; /* the nodes up to here have their `first` */
} Graph;

/* With `inner_nodes`, then the source and the sink. */
struct graph *graph_new(size_t inner_nodes, struct error *error);
void graph_free(struct graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Graph, graph_free)

/* Arcs are added in the order of their tails. Then the graph is sealed. */
bool graph_add_arc(struct graph *graph, uint32_t tail, uint32_t arc, struct error *error);
void graph_seal(struct graph *graph);

static inline uint32_t arc_node(uint32_t arc)
{
    return arc & ARC_NODE_MASK;
}

static inline uint32_t arc_cost(uint32_t arc)
{
    return arc >> 31;
}

static inline uint32_t graph_arc(const struct graph *graph, size_t index)
{
    return TABLE_AT(&graph->arcs, uint32_t, index);
}

bool graph_has_arc(const struct graph *graph, uint32_t tail, uint32_t arc);

/*
 * The strongly connected component of each node, or NO_NODE if the source does not reach it.
 * Returns an array for g_free().
 */
uint32_t *graph_components(const struct graph *graph, uint32_t *count, struct error *error);

/* A pair for lists of arcs that are not yet in a graph. */
struct link {
    uint32_t tail;
    uint32_t arc;
};

/* Sorts a table of links by tail, and drops repeats. */
void links_sort(struct table *links);
/* A sealed graph of just these links, which it sorts. */
struct graph *graph_from_links(size_t inner_nodes, struct table *links, struct error *error);

#endif
