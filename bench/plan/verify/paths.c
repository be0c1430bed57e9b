#include "plan/verify/paths.h"

#include <string.h>

GArray *path_to_node(const struct closed_loop *loop, uint32_t node)
{
    GArray *path = g_array_append_val(g_array_new(FALSE, FALSE, sizeof(uint32_t)), node);
    while (loop_node(loop, node)->entry != NO_EDGE) {
        node = loop_edge(loop, loop_node(loop, node)->entry)->from;
        g_array_prepend_val(path, node);
    }
    return path;
}

uint32_t path_end(const GArray *path)
{
    return g_array_index(path, uint32_t, path->len - 1);
}

static void append_way(const struct closed_loop *loop, GArray *path, const uint32_t *came_from,
                       uint32_t last_edge)
{
    guint place = path->len;
    uint32_t start = path_end(path);
    g_array_append_val(path, loop_edge(loop, last_edge)->to);
    for (uint32_t node = loop_edge(loop, last_edge)->from; node != start; node = came_from[node])
        g_array_insert_val(path, place, node);
}

uint32_t path_extend(const struct closed_loop *loop, GArray *path, struct path_goal goal)
{
    g_autofree uint32_t *came_from = g_new(uint32_t, loop->nodes.count);
    g_autofree uint32_t *queue = g_new(uint32_t, loop->nodes.count);
    memset(came_from, 0xff, loop->nodes.count * sizeof *came_from);
    queue[0] = came_from[path_end(path)] = path_end(path);
    for (size_t next = 0, end = 1; next < end; next++) {
        for (uint32_t edge = loop_node(loop, queue[next])->first_edge; edge != NO_EDGE;
             edge = loop_edge(loop, edge)->next) {
            uint32_t to = loop_edge(loop, edge)->to;
            if (goal.allowed && !goal.allowed[to])
                continue;
            if (goal.is_met(loop, edge, goal.context)) {
                append_way(loop, path, came_from, edge);
                return edge;
            }
            if (came_from[to] == NO_KEY) {
                came_from[to] = queue[next];
                queue[end++] = to;
            }
        }
    }
    return NO_EDGE;
}

void mark_ancestors(const struct closed_loop *loop, bool *marked, const bool *allowed)
{
    g_autofree uint32_t *first_into = g_new(uint32_t, loop->nodes.count);
    g_autofree uint32_t *next_into = g_new(uint32_t, loop->edges.count + 1);
    g_autofree uint32_t *waiting = g_new(uint32_t, loop->nodes.count);
    size_t count = 0;
    for (uint32_t node = 0; node < loop->nodes.count; node++) {
        first_into[node] = NO_EDGE;
        if (marked[node])
            waiting[count++] = node;
    }
    for (uint32_t edge = 0; edge < loop->edges.count; edge++) {
        next_into[edge] = first_into[loop_edge(loop, edge)->to];
        first_into[loop_edge(loop, edge)->to] = edge;
    }
    while (count > 0) {
        for (uint32_t edge = first_into[waiting[--count]]; edge != NO_EDGE;
             edge = next_into[edge]) {
            uint32_t from = loop_edge(loop, edge)->from;
            if (marked[from] || (allowed && !allowed[from]))
                continue;
            marked[from] = true;
            waiting[count++] = from;
        }
    }
}
