#include "plan/route/cover.h"

#include "base/memory.h"
#include "plan/route/flow.h"

struct planner {
    const struct graph *graph;
    uint32_t *component;
    uint32_t component_count;
    struct graph *condensed; /* a node for each component */
    struct flow *outline;    /* the fewest walks through that */
    struct table forced;
    struct error *error;
};

/* The condensed graph has a source and a sink of its own, for those components to stand in. */
static uint32_t condensed_node(const struct planner *planner, uint32_t node)
{
    return node >= planner->graph->source
               ? planner->component_count + (node - planner->graph->source)
               : planner->component[node];
}

/* Only leaving the source costs anything, so the cheapest circulation has the fewest walks. */
static bool condense(struct planner *planner)
{
    const struct graph *graph = planner->graph;
    g_auto(Table) links = TABLE_OF(struct link);
    struct link last = {condensed_node(planner, graph->sink),
                        condensed_node(planner, graph->source)};
    bool listed = table_append(&links, &last, planner->error);
    for (uint32_t node = 0; listed && node < graph->node_count; node++) {
        for (size_t i = graph->first[node];
             listed && planner->component[node] != NO_NODE && i < graph->first[node + 1]; i++) {
            uint32_t head = condensed_node(planner, arc_node(graph_arc(graph, i)));
            struct link link = {condensed_node(planner, node),
                                head | (node == graph->source ? ARC_COSTS : 0)};
            if (head == link.tail || (link.tail == last.tail && link.arc == last.arc))
                continue;
            listed = table_append(&links, &link, planner->error);
            last = link;
        }
    }
    planner->condensed =
        listed ? graph_from_links(planner->component_count, &links, planner->error) : NULL;
    for (uint32_t node = 0; planner->condensed && node < graph->source; node++) {
        if (graph->required[node])
            planner->condensed->required[planner->component[node]] = true;
    }
    return planner->condensed != NULL;
}

/*
 * For each component that only circles on itself: where the outline enters it from. Else NO_NODE.
 */
static uint32_t *find_isolated(const struct planner *planner, const struct flow *flow)
{
    uint32_t *entry_from =
        memory_take(planner->condensed->node_count, sizeof(uint32_t), planner->error);
    for (uint32_t node = 0; entry_from && node < planner->condensed->node_count; node++)
        entry_from[node] = planner->condensed->required[node]
                               ? flow_leg(planner->outline, planner->outline->first_in[node])->tail
                               : NO_NODE;
    for (uint32_t number = 1; entry_from && number < flow->legs.count; number++) {
        const struct leg *leg = flow_leg(flow, number);
        if (condensed_node(planner, leg->tail) != condensed_node(planner, arc_node(leg->arc)))
            entry_from[condensed_node(planner, arc_node(leg->arc))] = NO_NODE;
    }
    return entry_from;
}

/* The outline shows that the fewest walks can take all these entries together. */
static bool force_entries(struct planner *planner, const struct flow *flow)
{
    const struct graph *graph = planner->graph;
    g_autofree uint32_t *entry_from = find_isolated(planner, flow);
    for (uint32_t node = 0; entry_from && node < graph->node_count; node++) {
        for (size_t i = graph->first[node];
             planner->component[node] != NO_NODE && i < graph->first[node + 1]; i++) {
            struct link link = {node, graph_arc(graph, i)};
            uint32_t *from = &entry_from[condensed_node(planner, arc_node(link.arc))];
            if (*from != condensed_node(planner, node))
                continue;
            *from = NO_NODE;
            if (!table_append(&planner->forced, &link, planner->error))
                return false;
        }
    }
    return entry_from != NULL;
}

static bool plan(struct planner *planner, struct cover *cover)
{
    planner->component =
        graph_components(planner->graph, &planner->component_count, planner->error);
    if (!planner->component || !condense(planner))
        return false;
    planner->outline = flow_solve(planner->condensed, 0, NULL, planner->error);
    if (!planner->outline)
        return false;
    cover->walks = planner->outline->cost;
    while (cover->walks > 0) {
        size_t forced_before = planner->forced.count;
        g_autoptr(Flow) flow =
            flow_solve(planner->graph, cover->walks, &planner->forced, planner->error);
        if (!flow || !force_entries(planner, flow))
            return false;
        if (forced_before == 0)
            cover->lower_bound = flow->cost;
        if (planner->forced.count > forced_before)
            continue;
        if (!flow_join(flow, planner->component, planner->error))
            return false;
        cover->is_cheapest = flow->cost == cover->lower_bound || flow_improve(&flow, cover->walks);
        return flow_walk(flow, cover->walks, &cover->route, planner->error);
    }
    return true;
}

bool cover_plan(const struct graph *graph, struct cover *cover, struct error *error)
{
    struct planner planner = {.graph = graph, .forced = TABLE_OF(struct link), .error = error};
    *cover = (struct cover){.route = TABLE_OF(uint32_t)};
    bool planned = plan(&planner, cover);
    table_clear(&planner.forced);
    flow_free(planner.outline);
    graph_free(planner.condensed);
    g_free(planner.component);
    return planned;
}

void cover_clear(struct cover *cover)
{
    table_clear(&cover->route);
}
