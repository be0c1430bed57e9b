/*
 * A test method as a graph. Node n, below the number of couples, is couple n, and an arc of cost 1
 * into it is a step that applies its combination. A shortest cover is then a shortest sequence.
 */
#ifndef PLCBENCH_PLAN_GENERATE_STEP_GRAPHS_H
#define PLCBENCH_PLAN_GENERATE_STEP_GRAPHS_H

#include "plan/route/graph.h"
#include "plan/states/couple_set.h"

/* `start` is the combination that segments begin with, or ANY_START. */
struct graph *step_graph_sic(const struct machine *machine, uint32_t start, struct error *error);
struct graph *step_graph_tour(const struct machine *machine, uint32_t start, struct error *error);
/* The couples that single changes cannot test. */
struct graph *step_graph_remainder(const struct machine *machine, uint32_t start,
                                   struct error *error);

/*
 * Whether changing these inputs of a stable couple ends alike in whatever order the PLC sees them.
 */
bool change_is_order_free(const struct machine *machine, uint32_t stable, uint32_t changed);

/* For the builders. Requires the couples in `wanted`, but for those that another one lands on. */
void step_graph_require(struct graph *graph, const struct machine *machine, const uint8_t *wanted);
bool step_graph_add_single_changes(struct graph *graph, const struct machine *machine,
                                   uint32_t couple, struct error *error);
/* Adds the source's arcs, which come last, and seals the graph. */
bool step_graph_finish(struct graph *graph, const struct machine *machine, uint32_t start,
                       struct error *error);

#endif
