#include "plan/verify/responses.h"

#include "plan/route/graph.h"

struct inquiry {
    const struct closed_loop *loop;
    size_t property;
    bool *is_unanswered; /* for each node */
    uint32_t *component; /* of those that follow a call with no answer between; else NO_NODE */
    bool *is_trap;       /* the loop can stay in its component for ever, and slight no clock */
};

static bool clocks_any(struct clocks clocks)
{
    return bits_any(clocks.timers) || bits_any(clocks.movements);
}

static struct clocks clocks_common(struct clocks a, struct clocks b)
{
    return (struct clocks){bits_and(a.timers, b.timers), bits_and(a.movements, b.movements)};
}

/* Those of the clocks that run on through an edge. */
static struct clocks left_running(const struct closed_loop *loop, struct clocks clocks,
                                  uint32_t edge)
{
    const struct clocks *served = loop_served(loop, edge);
    return clocks_common((struct clocks){bits_without(clocks.timers, served->timers),
                                         bits_without(clocks.movements, served->movements)},
                         loop_running(loop, loop_edge(loop, edge)->to));
}

static bool is_call(const struct inquiry *inquiry, uint32_t node)
{
    return inquiry->is_unanswered[node] && loop_node(inquiry->loop, node)->controller != POWER_UP &&
           bits_get(loop_truths(inquiry->loop, node)->conditions, inquiry->property);
}

static bool is_at_rest(const struct closed_loop *loop, uint32_t node)
{
    return loop_node(loop, node)->is_stable && !clocks_any(loop_running(loop, node));
}

static bool add_arcs(const struct inquiry *inquiry, struct graph *graph, struct error *error)
{
    const struct closed_loop *loop = inquiry->loop;
    for (uint32_t node = 0; node < loop->nodes.count; node++) {
        for (uint32_t edge = loop_node(loop, node)->first_edge;
             inquiry->is_unanswered[node] && edge != NO_EDGE; edge = loop_edge(loop, edge)->next) {
            uint32_t to = loop_edge(loop, edge)->to;
            if (inquiry->is_unanswered[to] && !graph_add_arc(graph, node, to, error))
                return false;
        }
    }
    for (uint32_t node = 0; node < loop->nodes.count; node++) {
        if (is_call(inquiry, node) && !graph_add_arc(graph, graph->source, node, error))
            return false;
    }
    graph_seal(graph);
    return true;
}

struct circuit {
    bool has_edge;
    struct clocks slighted; /* they run on through each of its edges */
};

static bool find_traps(struct inquiry *inquiry, struct error *error)
{
    const struct closed_loop *loop = inquiry->loop;
    g_autoptr(Graph) graph = graph_new(loop->nodes.count, error);
    g_auto(Table) circuits = TABLE_OF(struct circuit);
    uint32_t count = 0;
    if (!graph || !add_arcs(inquiry, graph, error) ||
        !(inquiry->component = graph_components(graph, &count, error)) ||
        !table_extend(&circuits, count, error))
        return false;
    for (uint32_t edge = 0; edge < loop->edges.count; edge++) {
        uint32_t from = loop_edge(loop, edge)->from;
        uint32_t own = inquiry->component[from];
        if (own == NO_NODE || own != inquiry->component[loop_edge(loop, edge)->to])
            continue;
        struct circuit *circuit = &TABLE_AT(&circuits, struct circuit, own);
        circuit->slighted = left_running(
            loop, circuit->has_edge ? circuit->slighted : loop_running(loop, from), edge);
        circuit->has_edge = true;
    }
    for (uint32_t node = 0; node < loop->nodes.count; node++) {
        if (inquiry->component[node] == NO_NODE)
            continue;
        const struct circuit *circuit =
            &TABLE_AT(&circuits, struct circuit, inquiry->component[node]);
        inquiry->is_trap[node] =
            (circuit->has_edge && !clocks_any(circuit->slighted)) || is_at_rest(loop, node);
    }
    return true;
}

static bool comes_to_rest(const struct closed_loop *loop, uint32_t edge,
                          const void *context G_GNUC_UNUSED)
{
    return is_at_rest(loop, loop_edge(loop, edge)->to);
}

static bool enters_marked(const struct closed_loop *loop, uint32_t edge, const void *marks)
{
    return ((const bool *)marks)[loop_edge(loop, edge)->to];
}

static bool enters_node(const struct closed_loop *loop, uint32_t edge, const void *node)
{
    return loop_edge(loop, edge)->to == *(const uint32_t *)node;
}

static bool serves_one(const struct closed_loop *loop, uint32_t edge, const void *context)
{
    const struct clocks *owed = context;
    struct clocks left = left_running(loop, *owed, edge);
    return !bits_equal(left.timers, owed->timers) || !bits_equal(left.movements, owed->movements);
}

/* Once round the trap, by a way on which each clock is served. */
static void go_round(const struct inquiry *inquiry, GArray *path)
{
    const struct closed_loop *loop = inquiry->loop;
    uint32_t start = path_end(path);
    guint length = path->len;
    g_autofree bool *is_inside = g_new(bool, loop->nodes.count);
    for (uint32_t node = 0; node < loop->nodes.count; node++)
        is_inside[node] = inquiry->component[node] == inquiry->component[start];
    for (struct clocks owed = loop_running(loop, start); clocks_any(owed);) {
        uint32_t edge = path_extend(loop, path, (struct path_goal){serves_one, &owed, is_inside});
        owed = edge == NO_EDGE ? (struct clocks){0} : left_running(loop, owed, edge);
    }
    if (path->len == length || path_end(path) != start)
        path_extend(loop, path, (struct path_goal){enters_node, &start, is_inside});
}

static struct neglect tell_from(const struct inquiry *inquiry, uint32_t call)
{
    const struct closed_loop *loop = inquiry->loop;
    GArray *path = path_to_node(loop, call);
    struct neglect neglect = {.path = path, .call = path->len - 1};
    bool stops =
        is_at_rest(loop, call) ||
        path_extend(loop, path, (struct path_goal){comes_to_rest, NULL, inquiry->is_unanswered}) !=
            NO_EDGE;
    if (!stops && !inquiry->is_trap[call])
        path_extend(loop, path,
                    (struct path_goal){enters_marked, inquiry->is_trap, inquiry->is_unanswered});
    neglect.repetition = path->len - 1;
    if (!stops)
        go_round(inquiry, path);
    return neglect;
}

bool response_find_neglect(const struct closed_loop *loop, size_t property, struct neglect *neglect,
                           struct error *error)
{
    size_t count = loop->nodes.count;
    g_autofree bool *is_unanswered = g_new(bool, count);
    g_autofree bool *is_trap = g_new0(bool, count);
    struct inquiry inquiry = {loop, property, is_unanswered, NULL, is_trap};
    for (uint32_t node = 0; node < count; node++)
        is_unanswered[node] = !bits_get(loop_truths(loop, node)->answers, property);
    bool has_looked = find_traps(&inquiry, error);
    g_autofree bool *may_be_trapped = g_memdup2(is_trap, count);
    mark_ancestors(loop, may_be_trapped, is_unanswered);
    *neglect = (struct neglect){0};
    for (uint32_t node = 0; has_looked && node < count && !neglect->path; node++) {
        if (may_be_trapped[node] && is_call(&inquiry, node))
            *neglect = tell_from(&inquiry, node);
    }
    g_free(inquiry.component);
    return has_looked;
}
