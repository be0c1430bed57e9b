/*
 * Branch and bound. If the cheapest flow leaves a piece apart, then any joined flow enters
 * that piece by some arc, so each such arc is forced in turn.
 */
#include "plan/route/flow.h"

/* Counted in arcs of the graph for each flow that is solved. */
enum {
    MOST_WORK = 100000,
    FEWEST_SOLUTIONS = 50,
    DEEPEST = 64,
};

struct search {
    const struct graph *graph;
    struct flow **best;
    size_t walks;

    struct table forced;
    size_t work;
    bool is_exhaustive;
};

static void branch(struct search *search);

static void branch_on_entries(struct search *search, const uint8_t *apart, size_t cost)
{
    const struct graph *graph = search->graph;
    struct error problem;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (size_t i = graph->first[node];
             !apart[node] && cost < (*search->best)->cost && i < graph->first[node + 1]; i++) {
            struct link entry = {node, graph_arc(graph, i)};
            if (!apart[arc_node(entry.arc)])
                continue;
            if (search->work > MOST_WORK || search->forced.count == DEEPEST ||
                !table_append(&search->forced, &entry, &problem)) {
                search->is_exhaustive = false;
                return;
            }
            branch(search);
            search->forced.count--;
        }
    }
}

static void branch(struct search *search)
{
    struct error problem;
    search->work += search->graph->arcs.count;
    g_autoptr(Flow) flow = flow_solve(search->graph, search->walks, &search->forced, &problem);
    /* Arcs that so few walks cannot all take give ERROR_BENCH, and rightly end this branch. */
    if (!flow || flow->cost >= (*search->best)->cost) {
        search->is_exhaustive &= flow || problem.kind == ERROR_BENCH;
        return;
    }
    g_autofree uint8_t *apart = g_malloc(search->graph->node_count);
    bool is_joined = false;
    if (!flow_join_freely(flow, apart, &is_joined, &problem)) {
        search->is_exhaustive = false;
    } else if (is_joined) {
        flow_free(*search->best);
        *search->best = g_steal_pointer(&flow);
    } else {
        branch_on_entries(search, apart, flow->cost);
    }
}

bool flow_improve(struct flow **best, size_t walks)
{
    struct search search = {.graph = (*best)->graph,
                            .best = best,
                            .walks = walks,
                            .forced = TABLE_OF(struct link),
                            .is_exhaustive = true};
    if (search.graph->arcs.count > MOST_WORK / FEWEST_SOLUTIONS)
        return false;
    branch(&search);
    table_clear(&search.forced);
    return search.is_exhaustive;
}
