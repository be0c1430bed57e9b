#include "plan/generate/step_graphs.h"

#include <string.h>

void step_graph_require(struct graph *graph, const struct machine *machine, const uint8_t *wanted)
{
    memcpy(graph->required, wanted, machine->next.count);
    for (uint32_t couple = 0; couple < machine->next.count; couple++) {
        if (wanted[couple] && !machine_is_stable(machine, couple))
            graph->required[machine_landing(machine, couple)] = false;
    }
}

bool step_graph_add_single_changes(struct graph *graph, const struct machine *machine,
                                   uint32_t couple, struct error *error)
{
    if (!machine_is_stable(machine, couple))
        return graph_add_arc(graph, couple, machine_landing(machine, couple), error);
    for (unsigned i = 0; i < machine->input_count; i++) {
        uint32_t neighbour = couple ^ (1U << i);
        if (is_state(machine_next(machine, neighbour)) &&
            !graph_add_arc(graph, couple, neighbour | ARC_COSTS, error))
            return false;
    }
    return graph_add_arc(graph, couple, graph->sink, error);
}

bool step_graph_finish(struct graph *graph, const struct machine *machine, uint32_t start,
                       struct error *error)
{
    for (uint32_t combination = 0, couple = 0; combination < machine->combinations; combination++) {
        if (couple_at_power_up(machine, start, combination, &couple) &&
            !graph_add_arc(graph, graph->source, couple | ARC_COSTS, error))
            return false;
    }
    graph_seal(graph);
    return true;
}

struct graph *step_graph_sic(const struct machine *machine, uint32_t start, struct error *error)
{
    g_autofree uint8_t *testable = couple_set_sic_testable(machine, start, error);
    g_autoptr(Graph) graph = testable ? graph_new(machine->next.count, error) : NULL;
    if (!graph)
        return NULL;
    step_graph_require(graph, machine, testable);
    for (uint32_t couple = 0; couple < machine->next.count; couple++) {
        if (testable[couple] && !step_graph_add_single_changes(graph, machine, couple, error))
            return NULL;
    }
    return step_graph_finish(graph, machine, start, error) ? g_steal_pointer(&graph) : NULL;
}

static bool add_hub(struct graph *graph, const struct machine *machine, uint32_t state,
                    struct error *error)
{
    uint32_t hub = (uint32_t)machine->next.count + state;
    for (uint32_t combination = 0; combination < machine->combinations; combination++) {
        uint32_t couple = machine_couple(machine, state, combination);
        if (graph->required[couple] && !graph_add_arc(graph, hub, couple | ARC_COSTS, error))
            return false;
    }
    return graph_add_arc(graph, hub, graph->sink, error);
}

/*
 * Any combination may follow any other, so each state gets one node that all its couples hang from.
 */
struct graph *step_graph_tour(const struct machine *machine, uint32_t start, struct error *error)
{
    uint32_t first_hub = (uint32_t)machine->next.count;
    g_autofree uint8_t *reachable = couple_set_reachable(machine, start, error);
    g_autoptr(Graph) graph =
        reachable ? graph_new(first_hub + machine_state_count(machine), error) : NULL;
    if (!graph)
        return NULL;
    step_graph_require(graph, machine, reachable);
    for (uint32_t couple = 0; couple < first_hub; couple++) {
        if (reachable[couple] &&
            !graph_add_arc(graph, couple, first_hub + machine_next(machine, couple), error))
            return NULL;
    }
    for (uint32_t state = 0; state < machine_state_count(machine); state++) {
        if (!add_hub(graph, machine, state, error))
            return NULL;
    }
    return step_graph_finish(graph, machine, start, error) ? g_steal_pointer(&graph) : NULL;
}
