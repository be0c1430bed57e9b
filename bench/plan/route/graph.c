#include "plan/route/graph.h"

#include "base/memory.h"

#include <stdlib.h>

struct graph *graph_new(size_t inner_nodes, struct error *error)
{
    struct graph *graph = g_new0(struct graph, 1);
    graph->source = (uint32_t)inner_nodes;
    graph->sink = graph->source + 1;
    graph->node_count = graph->sink + 1;
    graph->arcs = TABLE_OF(uint32_t);
    graph->required = memory_take(graph->node_count, 1, error);
    graph->first = memory_take((size_t)graph->node_count + 1, sizeof(uint32_t), error);
    if (!graph->required || !graph->first)
        g_clear_pointer(&graph, graph_free);
    return graph;
}

void graph_free(struct graph *graph)
{
    if (!graph)
        return;
    g_free(graph->required);
    g_free(graph->first);
    table_clear(&graph->arcs);
    g_free(graph);
}

static void fill_up_to(struct graph *graph, uint32_t node)
{
    while (graph->filled < node)
        graph->first[++graph->filled] = (uint32_t)graph->arcs.count;
}

bool graph_add_arc(struct graph *graph, uint32_t tail, uint32_t arc, struct error *error)
{
    fill_up_to(graph, tail);
    return table_append(&graph->arcs, &arc, error);
}

void graph_seal(struct graph *graph)
{
    fill_up_to(graph, graph->node_count);
}

bool graph_has_arc(const struct graph *graph, uint32_t tail, uint32_t arc)
{
    for (size_t i = graph->first[tail]; i < graph->first[tail + 1]; i++) {
        if (graph_arc(graph, i) == arc)
            return true;
    }
    return false;
}

/* Tarjan's algorithm, with its recursion kept in arrays: a path can be millions of nodes long. */
struct tarjan {
    const struct graph *graph;
    uint32_t *component;
    uint32_t *order; /* from 1, in the order of first visits */
    uint32_t *low;
    uint32_t *cursor;
    uint32_t *path;
    uint32_t *open;
    uint32_t visited;
    uint32_t path_length;
    uint32_t open_count;
    uint32_t count;
};

static void enter(struct tarjan *search, uint32_t node)
{
    search->order[node] = search->low[node] = ++search->visited;
    search->cursor[node] = search->graph->first[node];
    search->path[search->path_length++] = node;
    search->open[search->open_count++] = node;
}

static void leave(struct tarjan *search, uint32_t node)
{
    if (--search->path_length > 0) {
        uint32_t parent = search->path[search->path_length - 1];
        search->low[parent] = MIN(search->low[parent], search->low[node]);
    }
    if (search->low[node] != search->order[node])
        return;
    while (search->component[node] == NO_NODE)
        search->component[search->open[--search->open_count]] = search->count;
    search->count++;
}

uint32_t *graph_components(const struct graph *graph, uint32_t *count, struct error *error)
{
    size_t nodes = graph->node_count;
    g_autofree uint32_t *component = memory_take(nodes, sizeof(uint32_t), error);
    g_autofree uint32_t *work = memory_take(5 * nodes, sizeof(uint32_t), error);
    if (!component || !work)
        return NULL;
    struct tarjan search = {graph,
                            component,
                            work,
                            work + nodes,
                            work + 2 * nodes,
                            work + 3 * nodes,
                            .open = work + 4 * nodes};
    for (size_t i = 0; i < nodes; i++)
        component[i] = NO_NODE;
    enter(&search, graph->source);
    while (search.path_length > 0) {
        uint32_t node = search.path[search.path_length - 1];
        if (search.cursor[node] == graph->first[node + 1]) {
            leave(&search, node);
            continue;
        }
        uint32_t next = arc_node(graph_arc(graph, search.cursor[node]++));
        if (search.order[next] == 0)
            enter(&search, next);
        else if (component[next] == NO_NODE)
            search.low[node] = MIN(search.low[node], search.order[next]);
    }
    *count = search.count;
    return g_steal_pointer(&component);
}

static int compare_links(const void *a, const void *b)
{
    const struct link *first = a;
    const struct link *second = b;
    if (first->tail != second->tail)
        return first->tail < second->tail ? -1 : 1;
    return (first->arc > second->arc) - (first->arc < second->arc);
}

void links_sort(struct table *links)
{
    if (links->count == 0)
        return;
    struct link *all = table_row(links, 0);
    size_t kept = 1;
    qsort(all, links->count, sizeof *all, compare_links);
    for (size_t i = 1; i < links->count; i++) {
        if (compare_links(&all[i], &all[kept - 1]) != 0)
            all[kept++] = all[i];
    }
    links->count = kept;
}

struct graph *graph_from_links(size_t inner_nodes, struct table *links, struct error *error)
{
    struct graph *graph = graph_new(inner_nodes, error);
    links_sort(links);
    for (size_t i = 0; graph && i < links->count; i++) {
        struct link link = TABLE_AT(links, struct link, i);
        if (!graph_add_arc(graph, link.tail, link.arc, error))
            g_clear_pointer(&graph, graph_free);
    }
    if (graph)
        graph_seal(graph);
    return graph;
}
