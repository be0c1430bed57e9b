#include "plan/route/flow.h"

#include "base/memory.h"
#include "plan/route/network.h"

/*
 * A visit is forced by cutting a node in two: one unit must arrive at the first half, and one
 * leaves from the second. A node with a single arc needs no cut, since that arc can be forced.
 */
struct cut_graph {
    const struct graph *graph;
    uint32_t *exit_of; /* for each node: its second half, or itself */
    size_t node_count;
};

static bool has_single_arc(const struct graph *graph, uint32_t node)
{
    return graph->first[node + 1] - graph->first[node] == 1;
}

static void list_arcs(struct network *network, const void *context)
{
    const struct cut_graph *cut = context;
    const struct graph *graph = cut->graph;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        if (cut->exit_of[node] != node)
            network_add_arc(network, node, cut->exit_of[node]);
        for (size_t i = graph->first[node]; i < graph->first[node + 1]; i++)
            network_add_arc(network, cut->exit_of[node], graph_arc(graph, i));
    }
}

bool flow_add(struct flow *flow, uint32_t tail, uint32_t arc, uint32_t count, struct error *error)
{
    struct leg leg = {tail, arc, count, flow->first_out[tail], flow->first_in[arc_node(arc)]};
    flow->first_out[tail] = flow->first_in[arc_node(arc)] = (uint32_t)flow->legs.count;
    flow->cost += (size_t)arc_cost(arc) * count;
    return table_append(&flow->legs, &leg, error);
}

static bool force(struct flow *flow, const struct cut_graph *cut, struct network *network,
                  struct link link, struct error *error)
{
    network->excess[cut->exit_of[link.tail]]--;
    network->excess[arc_node(link.arc)]++;
    return flow_add(flow, link.tail, link.arc, 1, error);
}

static bool set_demands(struct flow *flow, const struct cut_graph *cut, struct network *network,
                        const struct table *forced, struct error *error)
{
    const struct graph *graph = cut->graph;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        if (cut->exit_of[node] != node) {
            network->excess[node]--;
            network->excess[cut->exit_of[node]]++;
        } else if (graph->required[node] &&
                   !force(flow, cut, network,
                          (struct link){node, graph_arc(graph, graph->first[node])}, error)) {
            return false;
        }
    }
    for (size_t i = 0; forced && i < forced->count; i++) {
        if (!force(flow, cut, network, TABLE_AT(forced, struct link, i), error))
            return false;
    }
    return true;
}

static bool collect_flow(struct flow *flow, const struct cut_graph *cut,
                         const struct network *network, struct error *error)
{
    const struct side *out = &network->sides[FORWARD];
    for (uint32_t node = 0; node < cut->graph->node_count; node++) {
        for (size_t i = out->first[cut->exit_of[node]]; i < out->first[cut->exit_of[node] + 1];
             i++) {
            if ((out->arcs[i] & ARC_FLOWS) &&
                !flow_add(flow, node, out->arcs[i] & ~ARC_FLOWS, network->flow[i], error))
                return false;
        }
    }
    return true;
}

static bool solve(struct flow *flow, size_t walks, const struct table *forced, struct error *error)
{
    const struct graph *graph = flow->graph;
    g_autofree uint32_t *exit_of = memory_take(graph->node_count, sizeof(uint32_t), error);
    if (!exit_of)
        return false;
    struct cut_graph cut = {graph, exit_of, graph->node_count};
    for (uint32_t node = 0; node < graph->node_count; node++)
        exit_of[node] = graph->required[node] && !has_single_arc(graph, node)
                            ? (uint32_t)cut.node_count++
                            : node;
    g_autoptr(Network) network = network_new(cut.node_count, list_arcs, &cut, error);
    if (!network)
        return false;
    network->excess[graph->source] += (int32_t)walks;
    network->excess[graph->sink] -= (int32_t)walks;
    return set_demands(flow, &cut, network, forced, error) && network_solve(network, error) &&
           collect_flow(flow, &cut, network, error);
}

struct flow *flow_solve(const struct graph *graph, size_t walks, const struct table *forced,
                        struct error *error)
{
    struct flow *flow = g_new0(struct flow, 1);
    flow->graph = graph;
    flow->legs = TABLE_OF(struct leg);
    flow->first_out = memory_take(graph->node_count, sizeof(uint32_t), error);
    flow->first_in = memory_take(graph->node_count, sizeof(uint32_t), error);
    if (!flow->first_out || !flow->first_in || !table_extend(&flow->legs, 1, error) ||
        !solve(flow, walks, forced, error))
        g_clear_pointer(&flow, flow_free);
    return flow;
}

void flow_free(struct flow *flow)
{
    if (!flow)
        return;
    table_clear(&flow->legs);
    g_free(flow->first_out);
    g_free(flow->first_in);
    g_free(flow);
}

/* Uses up one pass over a leg from this node; NO_NODE if none is left. */
static uint32_t take_arc(struct flow *flow, uint32_t node)
{
    uint32_t *first = &flow->first_out[node];
    while (*first != NO_LEG && flow_leg(flow, *first)->count == 0)
        *first = flow_leg(flow, *first)->next_out;
    if (*first == NO_LEG)
        return NO_NODE;
    flow_leg(flow, *first)->count--;
    return flow_leg(flow, *first)->arc;
}

/* Hierholzer's algorithm, on the flow with its walks joined end to start. */
bool flow_walk(struct flow *flow, size_t walks, struct table *route, struct error *error)
{
    const struct graph *graph = flow->graph;
    g_auto(Table) stack = TABLE_OF(uint32_t);
    bool walking = flow_add(flow, graph->sink, graph->source, (uint32_t)walks, error) &&
                   table_append(&stack, &graph->source, error);
    while (walking && stack.count > 0) {
        uint32_t top = TABLE_AT(&stack, uint32_t, stack.count - 1);
        uint32_t next = take_arc(flow, arc_node(top));
        if (next != NO_NODE) {
            walking = table_append(&stack, &next, error);
        } else {
            stack.count--;
            walking = top == graph->source || table_append(route, &top, error);
        }
    }
    for (size_t i = 0; i < route->count / 2; i++) {
        uint32_t arc = TABLE_AT(route, uint32_t, i);
        TABLE_AT(route, uint32_t, i) = TABLE_AT(route, uint32_t, route->count - 1 - i);
        TABLE_AT(route, uint32_t, route->count - 1 - i) = arc;
    }
    return walking;
}
