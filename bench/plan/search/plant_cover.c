#include "plan/search/plant_cover.h"

#include "base/stop.h"

enum {
    MOST_NODES_FROM_HERE = 20000
};

struct cover {
    struct search *search;
    const struct plant_graph *graph;
    bool *is_covered; /* for each couple */
    size_t covered;
    size_t actions_counted;
    struct situation situation; /* after those */
    GArray *way;                /* uint32_t: arcs, the last first */
    /* For each node: the look round that last met it, and by which arc. */
    uint32_t *met_in;
    uint32_t *met_by;
    uint32_t looks;
};

static void count_new_actions(struct cover *cover)
{
    const struct plan *plan = cover->search->plan;
    for (; cover->actions_counted < plan->actions.count; cover->actions_counted++) {
        struct passage passage;
        uint32_t couple = forecast_take(plan->planning, &cover->situation,
                                        plan_action(plan, cover->actions_counted)->action, &passage)
                              ? plant_graph_couple_of(cover->graph, &cover->situation)
                              : NO_KEY;
        if (couple == NO_KEY || cover->is_covered[couple])
            continue;
        cover->is_covered[couple] = true;
        cover->covered++;
    }
}

static bool is_wanted(const struct cover *cover, uint32_t arc)
{
    uint32_t couple = plant_arc(cover->graph, arc)->couple;
    return couple != NO_KEY && !cover->is_covered[couple];
}

static uint32_t find_nearest_wanted(struct cover *cover, uint32_t here)
{
    const struct plant_graph *graph = cover->graph;
    size_t most = cover->search->settings.may_restart ? MOST_NODES_FROM_HERE : SIZE_MAX;
    g_autoptr(GArray) queue = g_array_append_val(g_array_new(FALSE, FALSE, sizeof(uint32_t)), here);
    cover->met_in[here] = ++cover->looks;
    for (size_t next = 0; next < MIN(queue->len, most); next++) {
        const struct plant_node *node = plant_node(graph, g_array_index(queue, uint32_t, next));
        for (uint32_t arc = node->first_arc; arc < node->end_arc; arc++) {
            uint32_t to = plant_arc(graph, arc)->to;
            if (is_wanted(cover, arc))
                return arc;
            if (cover->met_in[to] == cover->looks)
                continue;
            cover->met_in[to] = cover->looks;
            cover->met_by[to] = arc;
            g_array_append_val(queue, to);
        }
    }
    return NO_KEY;
}

/* False, with the plan as it was, unless it leads to the couple of its last arc within the budget.
 */
static bool take_way(struct cover *cover, nanos budget)
{
    struct plan *plan = cover->search->plan;
    bool is_taken = true;
    for (size_t i = cover->way->len; is_taken && i-- > 0;) {
        const struct plant_arc *arc =
            plant_arc(cover->graph, g_array_index(cover->way, uint32_t, i));
        struct action action = arc->action;
        nanos next_event = situation_next_event(&plan->situation);
        if (action.kind == STRETCH_STAY && next_event < FOREVER)
            action = forecast_wait_until(plan->planning, &plan->situation, next_event);
        is_taken = (arc->from == NO_KEY ||
                    arc->from == plant_graph_node_of(cover->graph, &plan->situation)) &&
                   plan_add(plan, action, NULL);
    }
    if (!is_taken || !plan_commit(plan, budget)) {
        plan_rewind(plan, &plan->committed);
        return false;
    }
    count_new_actions(cover);
    return true;
}

/* `longest` is in steps. */
static bool go_on_from_here(struct cover *cover, size_t longest, nanos budget)
{
    const struct plan *plan = cover->search->plan;
    uint32_t here =
        plan_has_begun(plan) ? plant_graph_node_of(cover->graph, &plan->situation) : NO_KEY;
    uint32_t arc = here == NO_KEY ? NO_KEY : find_nearest_wanted(cover, here);
    g_array_set_size(cover->way, 0);
    while (arc != NO_KEY) {
        uint32_t from = plant_arc(cover->graph, arc)->from;
        g_array_append_val(cover->way, arc);
        arc = from == here ? NO_KEY : cover->met_by[from];
    }
    return cover->way->len > 0 && cover->way->len <= longest && take_way(cover, budget);
}

static void start_again_for(struct cover *cover, uint32_t arc, nanos budget)
{
    g_array_set_size(cover->way, 0);
    while (arc != NO_KEY) {
        uint32_t from = plant_arc(cover->graph, arc)->from;
        g_array_append_val(cover->way, arc);
        arc = from == NO_KEY ? NO_KEY : plant_node(cover->graph, from)->entry;
    }
    take_way(cover, budget);
}

static void cover_arc(struct cover *cover, uint32_t arc, nanos budget)
{
    const struct search *search = cover->search;
    uint32_t from = plant_arc(cover->graph, arc)->from;
    nanos reset = search->plan->reset_time + search->trace->timing.grace;
    size_t steps_afresh = (from == NO_KEY ? 0 : plant_node(cover->graph, from)->depth) +
                          (size_t)(reset / search->planning.step);
    bool goes_on = true;
    while (goes_on && is_wanted(cover, arc))
        goes_on =
            go_on_from_here(cover, search_may_start(search) ? steps_afresh : SIZE_MAX, budget);
    if (is_wanted(cover, arc) && search_may_start(search))
        start_again_for(cover, arc, budget);
}

size_t plant_cover_couples(struct search *search, const struct plant_graph *graph, nanos budget)
{
    enum {
        MOST_MISSES = 200 /* in a row: the budget is spent, or the rest is out of reach */
    };
    g_autofree bool *is_covered = g_new0(bool, key_set_count(&graph->couples) + 1);
    g_autofree uint32_t *met_in = g_new0(uint32_t, graph->nodes.count + 1);
    g_autofree uint32_t *met_by = g_new0(uint32_t, graph->nodes.count + 1);
    g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    struct cover cover = {search,           graph,           is_covered, .way = way,
                          .met_in = met_in, .met_by = met_by};
    count_new_actions(&cover);
    for (uint32_t arc = 0, misses = 0;
         arc < graph->arcs.count && misses < MOST_MISSES && !stop_requested(); arc++) {
        if (!is_wanted(&cover, arc))
            continue;
        cover_arc(&cover, arc, budget);
        misses = is_wanted(&cover, arc) ? misses + 1 : 0;
    }
    return cover.covered;
}
