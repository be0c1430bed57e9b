/* Joins the pieces of a flow: for nothing where two legs can trade heads, and else by a detour. */
#include "base/memory.h"
#include "plan/route/flow.h"

struct joiner {
    struct flow *flow;
    const struct graph *graph;
    const uint32_t *component;
    uint32_t *leader; /* union-find */
    size_t pieces;

    /* Breadth-first search. */
    uint32_t *seen_in;
    uint32_t search_number;
    struct link *reached_by;
    uint32_t *queue;
    struct error *error;
};

static uint32_t piece_of(const struct joiner *joiner, uint32_t node)
{
    while (joiner->leader[node] != node)
        node = joiner->leader[node] = joiner->leader[joiner->leader[node]];
    return node;
}

static bool is_used(const struct joiner *joiner, uint32_t node)
{
    return joiner->flow->first_out[node] != NO_LEG || joiner->flow->first_in[node] != NO_LEG;
}

static void unite(struct joiner *joiner, uint32_t a, uint32_t b)
{
    a = piece_of(joiner, a);
    b = piece_of(joiner, b);
    joiner->pieces -= a != b;
    joiner->leader[MIN(a, b)] = MAX(a, b);
}

static bool is_elsewhere(const struct joiner *joiner, uint32_t node, uint32_t other)
{
    return piece_of(joiner, node) != piece_of(joiner, other) && is_used(joiner, other);
}

static bool add_leg(struct joiner *joiner, uint32_t tail, uint32_t arc)
{
    joiner->pieces += !is_used(joiner, tail) + !is_used(joiner, arc_node(arc));
    unite(joiner, tail, arc_node(arc));
    return flow_add(joiner->flow, tail, arc, 1, joiner->error);
}

/* With a->b in one piece and c->d in another, a->d and c->b make one piece at the same cost. */
static bool try_trade(struct joiner *joiner, uint32_t number, uint32_t to_d)
{
    struct flow *flow = joiner->flow;
    struct leg first = *flow_leg(flow, number);
    for (uint32_t other = flow->first_in[arc_node(to_d)]; other != NO_LEG;
         other = flow_leg(flow, other)->next_in) {
        struct leg second = *flow_leg(flow, other);
        if (second.count == 0 || second.arc != to_d ||
            !graph_has_arc(joiner->graph, second.tail, first.arc))
            continue;
        flow_leg(flow, number)->count--;
        flow_leg(flow, other)->count--;
        flow->cost -= arc_cost(first.arc) + arc_cost(second.arc);
        return add_leg(joiner, first.tail, to_d) && add_leg(joiner, second.tail, first.arc);
    }
    return true;
}

static bool trade_heads(struct joiner *joiner)
{
    const struct graph *graph = joiner->graph;
    for (uint32_t number = 1; joiner->pieces > 1 && number < joiner->flow->legs.count; number++) {
        uint32_t tail = flow_leg(joiner->flow, number)->tail;
        for (size_t i = graph->first[tail];
             i < graph->first[tail + 1] && flow_leg(joiner->flow, number)->count > 0; i++) {
            if (is_elsewhere(joiner, tail, arc_node(graph_arc(graph, i))) &&
                !try_trade(joiner, number, graph_arc(graph, i)))
                return false;
        }
    }
    return true;
}

static bool step_across_and_back(struct joiner *joiner)
{
    const struct graph *graph = joiner->graph;
    for (uint32_t node = 0; joiner->pieces > 1 && node < graph->source; node++) {
        for (size_t i = graph->first[node]; is_used(joiner, node) && i < graph->first[node + 1];
             i++) {
            uint32_t arc = graph_arc(graph, i);
            if (!is_elsewhere(joiner, node, arc_node(arc)) ||
                !graph_has_arc(graph, arc_node(arc), node | ARC_COSTS))
                continue;
            if (!add_leg(joiner, node, arc) || !add_leg(joiner, arc_node(arc), node | ARC_COSTS))
                return false;
        }
    }
    return true;
}

/* Within one component, finds `goal`, or with NO_NODE the nearest node of another piece. */
static uint32_t search(struct joiner *joiner, uint32_t start, uint32_t goal)
{
    const struct graph *graph = joiner->graph;
    size_t length = 1;
    joiner->queue[0] = start;
    joiner->seen_in[start] = ++joiner->search_number;
    for (size_t done = 0; done < length; done++) {
        uint32_t node = joiner->queue[done];
        for (size_t i = graph->first[node]; i < graph->first[node + 1]; i++) {
            uint32_t next = arc_node(graph_arc(graph, i));
            if (joiner->seen_in[next] == joiner->search_number ||
                joiner->component[next] != joiner->component[start])
                continue;
            joiner->seen_in[next] = joiner->search_number;
            joiner->reached_by[next] = (struct link){node, graph_arc(graph, i)};
            if (goal == NO_NODE ? is_elsewhere(joiner, start, next) : next == goal)
                return next;
            joiner->queue[length++] = next;
        }
    }
    return NO_NODE;
}

static bool add_path(struct joiner *joiner, uint32_t from, uint32_t to)
{
    for (uint32_t node = to; node != from; node = joiner->reached_by[node].tail) {
        if (!add_leg(joiner, joiner->reached_by[node].tail, joiner->reached_by[node].arc))
            return false;
    }
    return true;
}

static bool make_detour(struct joiner *joiner, uint32_t start)
{
    uint32_t there = search(joiner, start, NO_NODE);
    if (there == NO_NODE)
        return error_set(joiner->error, ERROR_BENCH,
                         "internal error: a piece of the route is out of reach");
    uint32_t border = there;
    while (piece_of(joiner, border) != piece_of(joiner, start))
        border = joiner->reached_by[border].tail;
    return add_path(joiner, border, there) && search(joiner, there, border) == border &&
           add_path(joiner, there, border);
}

static bool make_detours(struct joiner *joiner)
{
    size_t nodes = joiner->graph->node_count;
    g_autofree uint32_t *work = memory_take(2 * nodes, sizeof(uint32_t), joiner->error);
    g_autofree struct link *reached_by = memory_take(nodes, sizeof(struct link), joiner->error);
    if (!work || !reached_by)
        return false;
    joiner->seen_in = work;
    joiner->queue = work + nodes;
    joiner->reached_by = reached_by;
    for (uint32_t node = 0; node < nodes; node++) {
        while (is_elsewhere(joiner, joiner->graph->source, node)) {
            if (!make_detour(joiner, node))
                return false;
        }
    }
    return true;
}

static bool find_pieces_and_trade(struct joiner *joiner)
{
    const struct flow *flow = joiner->flow;
    for (uint32_t node = 0; node < joiner->graph->node_count; node++) {
        joiner->leader[node] = node;
        joiner->pieces += is_used(joiner, node);
    }
    for (uint32_t number = 1; number < flow->legs.count; number++)
        unite(joiner, flow_leg(flow, number)->tail, arc_node(flow_leg(flow, number)->arc));
    for (size_t before = SIZE_MAX; joiner->pieces > 1 && joiner->pieces < before;) {
        before = joiner->pieces;
        if (!trade_heads(joiner))
            return false;
    }
    return true;
}

bool flow_join(struct flow *flow, const uint32_t *component, struct error *error)
{
    g_autofree uint32_t *leader = memory_take(flow->graph->node_count, sizeof(uint32_t), error);
    struct joiner joiner = {.flow = flow,
                            .graph = flow->graph,
                            .component = component,
                            .leader = leader,
                            .error = error};
    return leader && find_pieces_and_trade(&joiner) && step_across_and_back(&joiner) &&
           (joiner.pieces == 1 || make_detours(&joiner));
}

bool flow_join_freely(struct flow *flow, uint8_t *apart, bool *is_joined, struct error *error)
{
    const struct graph *graph = flow->graph;
    g_autofree uint32_t *leader = memory_take(graph->node_count, sizeof(uint32_t), error);
    g_autofree uint32_t *sizes = memory_take(graph->node_count, sizeof(uint32_t), error);
    struct joiner joiner = {.flow = flow, .graph = graph, .leader = leader, .error = error};
    if (!leader || !sizes || !find_pieces_and_trade(&joiner))
        return false;
    uint32_t smallest = NO_NODE;
    for (uint32_t node = 0; node < graph->node_count; node++)
        sizes[piece_of(&joiner, node)] += is_elsewhere(&joiner, graph->source, node);
    for (uint32_t piece = 0; piece < graph->node_count; piece++) {
        if (sizes[piece] > 0 && (smallest == NO_NODE || sizes[piece] < sizes[smallest]))
            smallest = piece;
    }
    for (uint32_t node = 0; node < graph->node_count; node++)
        apart[node] = piece_of(&joiner, node) == smallest;
    *is_joined = smallest == NO_NODE;
    return true;
}
