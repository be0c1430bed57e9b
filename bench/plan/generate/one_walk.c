/* A walk can visit all of each component that it enters, so the best is a heaviest path of them. */
#include "plan/generate/one_walk.h"

#include "base/memory.h"

struct component {
    size_t own;    /* couples */
    size_t beyond; /* the most that a walk can visit after it */
    uint32_t next; /* where that walk goes on, if `beyond` is not 0 */
    bool is_chosen;
};

static bool list_crossings(const struct graph *graph, const uint32_t *component_of,
                           struct table *crossings, struct error *error)
{
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (size_t i = graph->first[node];
             component_of[node] != NO_NODE && i < graph->first[node + 1]; i++) {
            uint32_t head = arc_node(graph_arc(graph, i));
            struct link link = {component_of[node], component_of[head]};
            if (link.tail != link.arc && head != graph->sink &&
                !table_append(crossings, &link, error))
                return false;
        }
    }
    links_sort(crossings);
    return true;
}

/* A component has a higher number than any that it leads to, so those are weighed before it. */
static void weigh(struct component *components, const struct table *crossings)
{
    for (size_t i = 0; i < crossings->count; i++) {
        struct link link = TABLE_AT(crossings, struct link, i);
        size_t weight = components[link.arc].own + components[link.arc].beyond;
        if (weight > components[link.tail].beyond) {
            components[link.tail].beyond = weight;
            components[link.tail].next = link.arc;
        }
    }
}

bool one_walk_require(struct graph *graph, const struct machine *machine, bool stays_home,
                      struct error *error)
{
    uint32_t count = 0;
    g_auto(Table) crossings = TABLE_OF(struct link);
    g_autofree uint32_t *component_of = graph_components(graph, &count, error);
    g_autofree struct component *components =
        component_of ? memory_take(count, sizeof(struct component), error) : NULL;
    g_autofree uint8_t *wanted = components ? couple_set_new(machine, error) : NULL;
    if (!wanted || !list_crossings(graph, component_of, &crossings, error))
        return false;
    for (uint32_t couple = 0; couple < machine->next.count; couple++) {
        if (component_of[couple] != NO_NODE)
            components[component_of[couple]].own++;
    }
    weigh(components, &crossings);
    for (struct component *at = &components[component_of[graph->source]]; at->beyond > 0;) {
        at = &components[at->next];
        at->is_chosen = true;
        if (stays_home)
            break;
    }
    for (uint32_t couple = 0; couple < machine->next.count; couple++)
        wanted[couple] =
            component_of[couple] != NO_NODE && components[component_of[couple]].is_chosen;
    step_graph_require(graph, machine, wanted);
    return true;
}
