/* Cuts long walks into ones that can each be played alone. */
#include "base/memory.h"
#include "plan/route/cover.h"

#include <string.h>

struct cutter {
    const struct graph *graph;
    uint32_t *depth; /* the least cost from the source */
    struct link *reached_by;
    struct table route;
    struct error *error;
};

/*
 * Free arcs never follow each other, so following each at once keeps the search in order of cost.
 */
static void reach(const struct cutter *cutter, uint32_t node, uint32_t cost, uint32_t *queue,
                  size_t *length)
{
    const struct graph *graph = cutter->graph;
    for (size_t i = graph->first[node]; i < graph->first[node + 1]; i++) {
        uint32_t arc = graph_arc(graph, i);
        if (arc_cost(arc) != cost || cutter->depth[arc_node(arc)] != UINT32_MAX)
            continue;
        cutter->depth[arc_node(arc)] = cutter->depth[node] + cost;
        cutter->reached_by[arc_node(arc)] = (struct link){node, arc};
        queue[(*length)++] = arc_node(arc);
        if (cost == 1)
            reach(cutter, arc_node(arc), 0, queue, length);
    }
}

static bool find_ways_back(const struct cutter *cutter)
{
    const struct graph *graph = cutter->graph;
    g_autofree uint32_t *queue = memory_take(graph->node_count, sizeof(uint32_t), cutter->error);
    size_t length = 1;
    if (!queue)
        return false;
    memset(cutter->depth, 0xff, graph->node_count * sizeof(uint32_t));
    cutter->depth[queue[0] = graph->source] = 0;
    for (size_t done = 0; done < length; done++)
        reach(cutter, queue[done], 1, queue, &length);
    return true;
}

static bool restart_at(struct cutter *cutter, uint32_t position)
{
    size_t hops = 0;
    for (uint32_t node = position; node != cutter->graph->source;
         node = cutter->reached_by[node].tail)
        hops++;
    if (!table_append(&cutter->route, &cutter->graph->sink, cutter->error) ||
        !table_extend(&cutter->route, cutter->route.count + hops, cutter->error))
        return false;
    size_t at = cutter->route.count;
    for (uint32_t node = position; node != cutter->graph->source;
         node = cutter->reached_by[node].tail)
        TABLE_AT(&cutter->route, uint32_t, --at) = cutter->reached_by[node].arc;
    return true;
}

static size_t deepest_departure(const struct cutter *cutter, const struct table *route)
{
    size_t deepest = 0;
    for (size_t i = 1; i < route->count; i++) {
        uint32_t position = arc_node(TABLE_AT(route, uint32_t, i - 1));
        if (arc_cost(TABLE_AT(route, uint32_t, i)) && position != cutter->graph->sink)
            deepest = MAX(deepest, cutter->depth[position]);
    }
    return deepest;
}

static bool cut(struct cutter *cutter, struct cover *cover, size_t most)
{
    size_t cost = 0;
    size_t least = deepest_departure(cutter, &cover->route) + 1;
    if (most < least)
        return error_set(cutter->error, ERROR_INPUT,
                         "--max-segment %zu is too short to reach every couple; give at least %zu",
                         most, least);
    for (size_t i = 0; i < cover->route.count; i++) {
        uint32_t arc = TABLE_AT(&cover->route, uint32_t, i);
        if (cost + arc_cost(arc) > most) {
            uint32_t position = arc_node(TABLE_AT(&cover->route, uint32_t, i - 1));
            if (!restart_at(cutter, position))
                return false;
            cost = cutter->depth[position];
            cover->walks++;
            cover->is_cheapest = false;
        }
        cost = arc == cutter->graph->sink ? 0 : cost + arc_cost(arc);
        if (!table_append(&cutter->route, &arc, cutter->error))
            return false;
    }
    return true;
}

bool cover_cut(const struct graph *graph, struct cover *cover, size_t most, struct error *error)
{
    g_autofree uint32_t *depth = memory_take(graph->node_count, sizeof(uint32_t), error);
    g_autofree struct link *reached_by = memory_take(graph->node_count, sizeof(struct link), error);
    struct cutter cutter = {graph, depth, reached_by, TABLE_OF(uint32_t), error};
    bool was_cut = depth && reached_by && find_ways_back(&cutter) && cut(&cutter, cover, most);
    table_clear(&cover->route);
    cover->route = cutter.route;
    return was_cut;
}
