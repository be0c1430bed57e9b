#include "plan/verify/violations.h"

static bool holds_at(const struct closed_loop *loop, uint32_t node, size_t property)
{
    return loop_node(loop, node)->controller != POWER_UP &&
           bits_get(loop_truths(loop, node)->conditions, property);
}

static bool breaks_never(const struct closed_loop *loop, const struct loop_edge *edge,
                         size_t property)
{
    const struct loop_node *to = loop_node(loop, edge->to);
    if (to->party != PARTY_CONTROLLER || !holds_at(loop, edge->to, property))
        return false;
    return to->is_stable || !plant_property(loop->plant, property)->names_machine ||
           loop_node(loop, edge->from)->party != PARTY_OPERATOR ||
           !holds_at(loop, edge->from, property);
}

GArray *violation_of_never(const struct closed_loop *loop, size_t property)
{
    for (uint32_t number = 0; number < loop->edges.count; number++) {
        const struct loop_edge *edge = loop_edge(loop, number);
        if (breaks_never(loop, edge, property))
            return g_array_append_val(path_to_node(loop, edge->from), edge->to);
    }
    return NULL;
}

/* What lies beyond a node that leads nowhere is not known, so it is given the benefit. */
static bool *new_marks(const struct closed_loop *loop)
{
    bool *marked = g_new(bool, loop->nodes.count);
    for (uint32_t node = 0; node < loop->nodes.count; node++)
        marked[node] =
            loop_node(loop, node)->first_edge == NO_EDGE && !loop_node(loop, node)->is_stable;
    return marked;
}

/* A way out may lie in what was left untried. */
static bool is_known_whole(const struct closed_loop *loop)
{
    return loop->is_whole && !bits_any(loop->sampled);
}

/* A stable node makes the plainest end of a story. */
static GArray *path_to_hopeless(const struct closed_loop *loop, bool *has_hope)
{
    uint32_t first = NO_KEY;
    mark_ancestors(loop, has_hope, NULL);
    for (uint32_t node = 0; node < loop->nodes.count; node++) {
        if (!has_hope[node] && loop_node(loop, node)->is_stable)
            return path_to_node(loop, node);
        if (!has_hope[node] && loop_node(loop, node)->party == PARTY_CONTROLLER)
            first = MIN(first, node);
    }
    return first == NO_KEY ? NULL : path_to_node(loop, first);
}

GArray *violation_of_reachability(const struct closed_loop *loop, size_t property)
{
    g_autofree bool *has_hope = new_marks(loop);
    for (uint32_t node = 0; node < loop->nodes.count; node++)
        has_hope[node] |= holds_at(loop, node, property);
    return is_known_whole(loop) ? path_to_hopeless(loop, has_hope) : NULL;
}

static bool changes_outputs(const struct closed_loop *loop, const struct loop_edge *edge,
                            struct bits outputs)
{
    const struct reference *reference = loop->search->planning.reference;
    struct values before;
    struct values after;
    if (loop_node(loop, edge->from)->controller == loop_node(loop, edge->to)->controller)
        return false;
    reference_output_values(reference, loop_node(loop, edge->from)->controller, &before);
    reference_output_values(reference, loop_node(loop, edge->to)->controller, &after);
    return bits_any(bits_and(
        values_differing(&before, &after, plant_signals(loop->plant)->numeric_outputs.signals),
        outputs));
}

GArray *violation_by_deadlock(const struct closed_loop *loop)
{
    struct bits outputs = bits_any(loop->plant->heeded_outputs) ? loop->plant->heeded_outputs
                                                                : bits_first(MAX_SIGNALS);
    g_autofree bool *has_hope = new_marks(loop);
    for (uint32_t number = 0; number < loop->edges.count; number++) {
        const struct loop_edge *edge = loop_edge(loop, number);
        has_hope[edge->from] = has_hope[edge->from] || changes_outputs(loop, edge, outputs);
    }
    return is_known_whole(loop) ? path_to_hopeless(loop, has_hope) : NULL;
}

GArray *violation_by_livelock(const struct closed_loop *loop)
{
    g_autofree bool *has_hope = new_marks(loop);
    for (uint32_t node = 0; node < loop->nodes.count; node++)
        has_hope[node] |= loop_node(loop, node)->is_stable;
    return path_to_hopeless(loop, has_hope);
}

bool condition_ever_holds(const struct closed_loop *loop, size_t property)
{
    for (uint32_t node = 0; node < loop->nodes.count; node++) {
        if (holds_at(loop, node, property))
            return true;
    }
    return false;
}
