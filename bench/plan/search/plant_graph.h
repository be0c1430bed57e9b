/*
 * The situations that a plant can lead a program to, and the actions between them. Those that
 * differ only in how far their timers have got are one, so only a way by `entry` is sure to work.
 */
#ifndef PLCBENCH_PLAN_SEARCH_PLANT_GRAPH_H
#define PLCBENCH_PLAN_SEARCH_PLANT_GRAPH_H

#include "plan/search/search.h"

/* A state, and the inputs that are applied in it. */
struct couple_key {
    uint32_t state;
    uint32_t inputs;
};

struct plant_arc {
    uint32_t from; /* NO_KEY for a start */
    uint32_t to;
    uint32_t couple; /* NO_KEY for a wait */
    struct action action;
};

struct plant_node {
    uint32_t entry; /* the last arc of a shortest way here */
    uint32_t depth;
    uint32_t first_arc;
    uint32_t end_arc;
};

typedef struct plant_graph {
    struct table nodes;
    struct table arcs; /* the nearest to a start come first */
    struct key_set couples;
    bool is_whole;
    struct key_set keys; /* private */
} PlantGraph;

/* With too little memory, it is just not whole. */
struct plant_graph plant_graph_make(struct search *search);
void plant_graph_clear(struct plant_graph *graph);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlantGraph, plant_graph_clear)

/* Either gives NO_KEY for one that it does not have. */
uint32_t plant_graph_node_of(const struct plant_graph *graph, const struct situation *situation);
uint32_t plant_graph_couple_of(const struct plant_graph *graph, const struct situation *situation);

static inline const struct plant_node *plant_node(const struct plant_graph *graph, uint32_t node)
{
    return &TABLE_AT(&graph->nodes, struct plant_node, node);
}

static inline const struct plant_arc *plant_arc(const struct plant_graph *graph, uint32_t arc)
{
    return &TABLE_AT(&graph->arcs, struct plant_arc, arc);
}

#endif
