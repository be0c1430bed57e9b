#include "plan/search/plant_graph.h"

#include "base/terminal.h"

enum {
    MOST_SITUATIONS = 500000
};

struct situation_key {
    uint32_t state;
    uint32_t inputs;
    uint32_t plant;
};

struct builder {
    struct search *search;
    struct plant_graph *graph;
    GQueue waiting; /* the situations of the nodes that have no arcs yet; only the part in use */
};

static struct situation_key key_of(const struct situation *situation)
{
    return (struct situation_key){situation->state, situation->inputs, situation->plant};
}

static struct couple_key couple_of(const struct situation *situation)
{
    return (struct couple_key){situation->came_from, situation->inputs};
}

uint32_t plant_graph_node_of(const struct plant_graph *graph, const struct situation *situation)
{
    struct situation_key key = key_of(situation);
    return key_set_find(&graph->keys, &key);
}

uint32_t plant_graph_couple_of(const struct plant_graph *graph, const struct situation *situation)
{
    struct couple_key key = couple_of(situation);
    return key_set_find(&graph->couples, &key);
}

static bool add_arc(struct builder *builder, struct plant_arc arc, const struct situation *after)
{
    struct plant_graph *graph = builder->graph;
    struct situation_key key = key_of(after);
    struct couple_key couple = couple_of(after);
    struct plant_node node = {(uint32_t)graph->arcs.count,
                              .depth =
                                  arc.from == NO_KEY ? 1 : plant_node(graph, arc.from)->depth + 1};
    struct error ignored;
    if (!table_extend(&graph->nodes, key_set_count(&graph->keys) + 1, &ignored) ||
        !key_set_add(&graph->keys, &key, &arc.to, &ignored))
        return false;
    if (plant_node(graph, arc.to)->depth == 0) {
        TABLE_AT(&graph->nodes, struct plant_node, arc.to) = node;
        g_queue_push_tail(&builder->waiting, g_memdup2(after, situation_size(after)));
    }
    return (arc.action.kind == STRETCH_STAY ||
            key_set_add(&graph->couples, &couple, &arc.couple, &ignored)) &&
           table_append(&graph->arcs, &arc, &ignored);
}

static void try_action(struct builder *builder, uint32_t from, const struct situation *before,
                       struct action action)
{
    const struct planning *planning = &builder->search->planning;
    struct situation after;
    struct passage passage;
    situation_copy(&after, before);
    if (builder->graph->is_whole && forecast_take(planning, &after, action, &passage) &&
        forecast_closed_length(planning, &after) < FOREVER)
        builder->graph->is_whole =
            add_arc(builder, (struct plant_arc){from, 0, NO_KEY, action}, &after);
}

static void expand(struct builder *builder, uint32_t node, const struct situation *here)
{
    const struct search *search = builder->search;
    struct plant_graph *graph = builder->graph;
    const GArray *moves = plant_moves_from(search->moves, here);
    nanos next_event = situation_next_event(here);
    TABLE_AT(&graph->nodes, struct plant_node, node).first_arc = (uint32_t)graph->arcs.count;
    for (size_t i = 0; i < moves->len; i++)
        try_action(builder, node, here, g_array_index(moves, struct action, i));
    if (next_event < FOREVER && !plant_moves_are_urgent(search->moves, here))
        try_action(builder, node, here, forecast_wait_until(&search->planning, here, next_event));
    TABLE_AT(&graph->nodes, struct plant_node, node).end_arc = (uint32_t)graph->arcs.count;
}

struct plant_graph plant_graph_make(struct search *search)
{
    struct plant_graph graph = {TABLE_OF(struct plant_node), TABLE_OF(struct plant_arc),
                                key_set_new(sizeof(struct couple_key)), true,
                                key_set_new(sizeof(struct situation_key))};
    struct builder builder = {search, &graph, G_QUEUE_INIT};
    uint64_t most_work = search_work(search) + search_allowance(search);
    for (size_t i = 0; i < search->starts->len; i++)
        try_action(&builder, NO_KEY, &search->plan->situation,
                   action_start(g_array_index(search->starts, uint32_t, i)));
    for (uint32_t node = 0; graph.is_whole && builder.waiting.length > 0; node++) {
        g_autofree struct situation *here = g_queue_pop_head(&builder.waiting);
        terminal_activity("planning: %zu couples", key_set_count(&graph.couples));
        expand(&builder, node, here);
        graph.is_whole &= graph.nodes.count < MOST_SITUATIONS && search_may_work(search, most_work);
    }
    g_queue_clear_full(&builder.waiting, g_free);
    return graph;
}

void plant_graph_clear(struct plant_graph *graph)
{
    table_clear(&graph->nodes);
    table_clear(&graph->arcs);
    key_set_clear(&graph->couples);
    key_set_clear(&graph->keys);
}
