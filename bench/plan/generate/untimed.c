#include "plan/generate/untimed.h"

#include "base/memory.h"
#include "plan/generate/one_walk.h"
#include "plan/route/cover.h"

struct writer {
    const struct machine *machine;
    const struct generation_options *options;
    struct sequence *sequence;
    struct generation_facts *facts;
    uint32_t *labels;
    uint32_t last_state;
    struct expectation last_outputs;
    struct error *error;
};

static bool append_step(struct writer *writer, uint32_t couple, bool order_matters)
{
    uint32_t state = machine_next(writer->machine, couple);
    if (state != writer->last_state)
        writer->last_outputs = machine_outputs(writer->machine, state);
    writer->last_state = state;
    struct step step = {
        .inputs.word[0] = machine_combination_of(writer->machine, couple),
        .expected = writer->last_outputs,
        .state = writer->labels[state],
    };
    writer->facts->order_dependent_steps += order_matters;
    return (!order_matters ||
            sequence_intern(writer->sequence, "the order of these changes matters", &step.note,
                            writer->error)) &&
           sequence_append(writer->sequence, &step, writer->error);
}

static bool append_walks(struct writer *writer, const struct graph *graph,
                         const struct cover *cover, const char *name, bool checks_order)
{
    uint32_t position = graph->sink;
    for (size_t i = 0, walk = 0; i < cover->route.count; i++) {
        uint32_t arc = TABLE_AT(&cover->route, uint32_t, i);
        bool is_first = position == graph->sink;
        if (is_first) {
            g_autofree char *numbered = g_strdup_printf("%s-%zu", name, ++walk);
            if (!sequence_begin_segment(writer->sequence, cover->walks > 1 ? numbered : name,
                                        writer->error))
                return false;
        }
        bool order_matters =
            checks_order && !is_first && arc_cost(arc) &&
            !change_is_order_free(writer->machine, position, position ^ arc_node(arc));
        if (arc_cost(arc) && !append_step(writer, arc_node(arc), order_matters))
            return false;
        position = arc_node(arc);
    }
    return true;
}

static size_t count_required(const struct graph *graph)
{
    size_t count = 0;
    for (size_t i = 0; i < graph->node_count; i++)
        count += graph->required[i];
    return count;
}

static bool append_method(struct writer *writer, enum method method, uint32_t start)
{
    static struct graph *(*const BUILDERS[])(const struct machine *, uint32_t, struct error *) = {
        [METHOD_SIC] = step_graph_sic,
        [METHOD_TOUR] = step_graph_tour,
        [METHOD_FULL] = step_graph_remainder};
    bool is_remainder = method == METHOD_FULL;
    size_t most = writer->options->max_segment;
    g_autoptr(Graph) graph = BUILDERS[method](writer->machine, start, writer->error);
    g_auto(Cover) cover = {0};
    enum restarts restarts = writer->options->restarts;
    if (!graph ||
        (restarts != RESTARTS_FREE &&
         !one_walk_require(graph, writer->machine, restarts == RESTARTS_NONE_EARLY,
                           writer->error)) ||
        !cover_plan(graph, &cover, writer->error) ||
        (most > 0 && !cover_cut(graph, &cover, most, writer->error)))
        return false;
    writer->facts->is_shortest = cover.is_cheapest && !is_remainder;
    /* The remainder's graph offers only some of the multiple changes, so its own bound binds no
     * other. */
    writer->facts->lower_bound += is_remainder ? count_required(graph) : cover.lower_bound;
    return append_walks(writer, graph, &cover, is_remainder ? "multiple" : METHOD_NAMES[method],
                        is_remainder);
}

bool untimed_generate(const struct machine *machine, const struct generation_options *options,
                      uint32_t start, struct sequence *sequence, struct generation_facts *facts,
                      struct error *error)
{
    g_autoptr(GPtrArray) names = machine_labels(machine);
    g_autofree uint32_t *labels = memory_take(names->len, sizeof(uint32_t), error);
    bool labelled = labels != NULL;
    for (size_t state = 0; labelled && state < names->len; state++)
        labelled =
            sequence_intern(sequence, g_ptr_array_index(names, state), &labels[state], error);

    struct writer writer = {machine, options, sequence, facts, labels, NOT_ALLOWED, .error = error};
    /* The remainder's graph has the single changes too, so one walk through it can do for both. */
    if (options->method == METHOD_FULL && options->restarts == RESTARTS_FREE)
        return labelled && append_method(&writer, METHOD_SIC, start) &&
               append_method(&writer, METHOD_FULL, start);
    return labelled && append_method(&writer, options->method, start);
}
