/* An analysis, for scripts. */
#include "plan/analyze/show.h"

#include "base/json.h"
#include "base/version.h"
#include "plan/states/loops.h"
#include "spec/dependencies.h"
#include "spec/parts.h"

static json_t *describe_loop(const void *item)
{
    const struct loop *loop = item;
    return json_pack("{s:s, s:o, s:o, s:o}", "kind",
                     loop->kind == LOOP_OSCILLATION ? "oscillation" : "timer-cycle", "loop",
                     json_texts(loop->members), "condition", json_text(loop->condition),
                     "input_condition", json_text(loop->input_condition));
}

static json_t *describe_group(const void *labels)
{
    return json_texts(labels);
}

static json_t *describe_part(const void *item)
{
    const struct signals *signals = &((const struct part *)item)->program->signals;
    return json_pack("{s:o, s:o}", "inputs", json_words(names_list(signals->inputs)), "outputs",
                     json_words(names_list(signals->outputs)));
}

static json_t *describe_element(const void *item)
{
    const struct element *element = item;
    json_t *object = json_object();
    json_put_text(object, "name", element->name);
    json_put_text(object, "kind", element_kind_name(element->kind));
    json_put_boolean(object, "reaches_output", element->reaches_output);
    if (element->setting)
        json_put_text(object, "setting", element->setting);
    if (element->is_traced) {
        json_put(object, "inputs", json_texts(element->inputs));
        json_put(object, "memories", json_texts(element->memories));
        json_put(object, "timers", json_texts(element->timers));
    }
    return object;
}

static json_t *describe_each(const GPtrArray *items, json_t *(*describe)(const void *item))
{
    json_t *list = items ? json_array() : json_null();
    for (size_t i = 0; items && i < items->len; i++)
        json_array_append_new(list, describe(g_ptr_array_index(items, i)));
    return list;
}

static json_t *describe_broken_nevers(const GArray *nevers)
{
    json_t *list = json_array();
    for (size_t i = 0; i < nevers->len; i++) {
        struct broken_never broken = g_array_index(nevers, struct broken_never, i);
        json_array_append_new(list,
                              json_pack("{s:o, s:i, s:o}", "never", json_text(broken.text), "line",
                                        (int)broken.line, "sequence", json_texts(broken.steps)));
    }
    return list;
}

static json_t *describe_missed(const GArray *couples)
{
    json_t *list = json_array();
    for (size_t i = 0; i < couples->len; i++) {
        struct missed_couple couple = g_array_index(couples, struct missed_couple, i);
        json_array_append_new(list, json_pack("{s:o, s:o}", "state", json_text(couple.state),
                                              "inputs", json_text(couple.inputs)));
    }
    return list;
}

static json_t *describe_estimate(struct estimate estimate)
{
    if (!estimate.is_known)
        return json_null();
    return json_pack("{s:I, s:f, s:b}", "steps", (json_int_t)estimate.steps, "duration_s",
                     (double)estimate.duration / SECOND, "exact", estimate.is_exact);
}

static json_t *describe_comparison(const struct program_comparison *against)
{
    json_t *object = json_object();
    json_put_text(object, "path", against->implementation->path);
    json_put(object, "differences", json_texts(against->differences));
    json_put(object, "equivalent",
             against->unchecked ? json_null() : json_boolean(against->is_equivalent));
    if (!against->unchecked)
        json_put(object, "sequence", json_texts(against->witness));
    json_put_text(object, "unchecked", against->unchecked);
    return object;
}

static void put_counts(json_t *object, const struct analysis *analysis)
{
    const struct program *program = analysis->program;
    json_put_count(object, "format", PLCBENCH_FORMAT);
    json_put_text(object, "name", program->name);
    json_put_count(object, "inputs", program_input_count(program));
    json_put_count(object, "outputs", program_output_count(program));
    json_put_count(object, "states", analysis->states);
    json_put_count(object, "couples", analysis->couples);
    json_put_count(object, "sic_testable", analysis->sic_testable);
    json_put_boolean(object, "converges", analysis->loops->len == 0);
    json_put_boolean(object, "split", analysis->is_split);
    json_put_count(object, "timers", program->timers->len);
    json_put(object, "input_names", json_words(names_list(program->signals.inputs)));
    json_put(object, "output_names", json_words(names_list(program->signals.outputs)));
}

static void put_findings(json_t *object, const struct analysis *analysis)
{
    json_put(object, "loops", describe_each(analysis->loops, describe_loop));
    json_put(object, "violations", describe_broken_nevers(analysis->broken_nevers));
    json_put(object, "unreachable_steps", json_texts(analysis->unreachable_steps));
    json_put(object, "dead_ends", json_texts(analysis->dead_ends));
    json_put(object, "sic_missed", describe_missed(analysis->missed));
    json_put(object, "shared_outputs", describe_each(analysis->shared_outputs, describe_group));
    json_put(object, "indistinguishable",
             describe_each(analysis->indistinguishable, describe_group));
}

static json_t *describe_annotations(const GArray *annotations)
{
    json_t *list = json_array();
    for (size_t i = 0; i < annotations->len; i++) {
        struct annotation each = g_array_index(annotations, struct annotation, i);
        json_array_append_new(list, json_pack("{s:o, s:o, s:o}", "name", json_text(each.name),
                                              "description", json_text(each.description),
                                              "requirement", json_text(each.requirement)));
    }
    return list;
}

static void put_structure(json_t *object, const struct analysis *analysis)
{
    json_t *methods = json_object();
    for (size_t i = 0; i < analysis->method_count; i++)
        json_put(methods, METHOD_NAMES[i], describe_estimate(analysis->methods[i]));
    json_put_count(object, "settle_scans", analysis->settle_scans);
    json_put(object, "sic_rate", json_real(analysis_sic_rate(analysis)));
    json_put(object, "methods", methods);
    json_put(object, "annotations", describe_annotations(analysis->program->annotations));
    json_put(object, "parts", describe_each(analysis->parts, describe_part));
    json_put(object, "dependencies", describe_each(analysis->elements, describe_element));
}

void analysis_print_json(const struct analysis *analysis, const struct program_comparison *against)
{
    json_auto_t *object = json_object();
    json_t *warnings = json_texts(analysis->program->notices);
    put_counts(object, analysis);
    put_findings(object, analysis);
    put_structure(object, analysis);
    json_put(object, "warnings", warnings);
    if (against) {
        json_auto_t *more = json_texts(against->implementation->notices);
        json_array_extend(warnings, more);
        json_put(object, "against", describe_comparison(against));
    }
    json_print(object);
}
