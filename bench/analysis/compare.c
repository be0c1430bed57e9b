/* Holds an implementation up to its specification. */
#include "analysis/analysis.h"

#include "base/words.h"
#include "machine/condition.h"
#include "machine/equivalence.h"
#include "spec/dependencies.h"
#include "spec/extract.h"

#include <string.h>

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static char *join_sorted(GPtrArray *texts)
{
    g_ptr_array_sort(texts, compare_texts);
    g_ptr_array_add(texts, NULL);
    return texts->len > 1 ? g_strjoinv(", ", (char **)texts->pdata) : g_strdup("none");
}

static char *inputs_of(const json_t *element)
{
    const json_t *names = json_object_get(element, "inputs");
    g_autoptr(GPtrArray) folded = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < json_array_size(names); i++)
        g_ptr_array_add(folded, words_fold(json_string_value(json_array_get(names, i))));
    return join_sorted(folded);
}

/* Memories and timers go by different names in different formats, so they are known by what they
 * depend on. */
static char *signature_of(const json_t *element)
{
    bool is_output = strcmp(json_get_text(element, "kind"), "output") == 0;
    g_autofree char *inputs = inputs_of(element);
    g_autofree char *name = is_output ? words_fold(json_get_text(element, "name"))
                                      : g_strdup(json_get_text(element, "setting"));
    return g_strdup_printf("%s%s%s, which depends on the inputs %s; memories: %zu; timers: %zu",
                           json_get_text(element, "kind"), name[0] ? " " : "", name, inputs,
                           json_array_size(json_object_get(element, "memories")),
                           json_array_size(json_object_get(element, "timers")));
}

/* Counts each signature of `others`, and reports those of `elements` that are left over. */
static void report_unmatched(const json_t *elements, const json_t *others, const char *whose,
                             json_t *differences)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < json_array_size(others); i++) {
        char *signature = signature_of(json_array_get(others, i));
        g_hash_table_insert(
            counts, signature,
            GUINT_TO_POINTER(GPOINTER_TO_UINT(g_hash_table_lookup(counts, signature)) + 1));
    }
    for (size_t i = 0; i < json_array_size(elements); i++) {
        const json_t *element = json_array_get(elements, i);
        g_autofree char *signature = signature_of(element);
        unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, signature));
        if (count > 0)
            g_hash_table_insert(counts, g_strdup(signature), GUINT_TO_POINTER(count - 1));
        else if (json_get_boolean(element, "reaches_output"))
            json_array_append_new(differences,
                                  json_sprintf("only the %s has '%s': %s", whose,
                                               json_get_text(element, "name"), signature));
    }
}

static void report_missing(const struct names *names, const struct names *others, const char *what,
                           json_t *differences)
{
    for (size_t i = 0; i < names_count(names); i++) {
        if (names_find(others, names_at(names, i)) < 0)
            json_array_append_new(differences,
                                  json_sprintf("only the %s '%s'", what, names_at(names, i)));
    }
}

static char *describe_outputs(const struct model *model, uint32_t state)
{
    if (!is_state(state))
        return g_strdup(state == OSCILLATES ? "an oscillation"
                                            : "nothing: it does not allow these inputs");
    const struct names *names = model->program->signals.outputs;
    char values[MAX_SIGNALS + 1];
    GString *text = g_string_new(NULL);
    expectation_format(&model_state(model, state)->outputs, names_count(names), values);
    for (size_t i = 0; i < names_count(names); i++)
        g_string_append_printf(text, "%s%s=%c", i > 0 ? " " : "", names_at(names, i), values[i]);
    return g_string_free(text, FALSE);
}

static json_t *describe_witness(struct model *spec, struct model *other, const GArray *witness)
{
    json_t *steps = json_array();
    uint32_t states[2] = {POWER_UP, POWER_UP};
    for (size_t i = 0; i < witness->len; i++) {
        uint32_t combination = g_array_index(witness, struct move, i).combination;
        states[0] = model_effect(spec, states[0], combination, 0).next;
        states[1] = model_effect(other, states[1], combination, 0).next;
        g_autofree char *inputs = condition_of_combination(spec->program, combination);
        g_autofree char *expected = describe_outputs(spec, states[0]);
        g_autofree char *given = describe_outputs(other, states[1]);
        json_array_append_new(
            steps, i + 1 < witness->len
                       ? json_text(inputs)
                       : json_sprintf("%s: the specification gives %s, the implementation %s",
                                      inputs, expected, given));
    }
    return steps;
}

/* Returns why it could not tell, or NULL. */
static const char *check_behaviour(json_t *against, const struct program *spec,
                                   const struct program *implementation)
{
    struct error too_wide;
    if (spec->timers->len + implementation->timers->len > 0)
        return "there are timers; generate a sequence, and run it with --sim on the implementation";
    if (!machine_check_width(spec, &too_wide))
        return "there are too many inputs";
    g_autoptr(Part) aligned = part_whole(implementation, &spec->signals);
    g_autoptr(Model) reference = model_new(spec);
    g_autoptr(Model) other = model_new(aligned->program);
    g_autoptr(GArray) witness = g_array_new(FALSE, TRUE, sizeof(struct move));
    enum comparison result = equivalence_check(reference, other, MAX_COUPLES, witness);
    if (result == COMPARISON_UNKNOWN)
        return "there are too many couples";
    json_object_set_new(against, "equivalent", json_boolean(result == COMPARISON_SAME));
    json_object_set_new(against, "sequence", describe_witness(reference, other, witness));
    return NULL;
}

void analysis_compare(json_t *analysis, const struct program *spec,
                      const struct program *implementation)
{
    json_t *differences = json_array();
    json_t *against = json_pack("{s:o, s:o, s:n}", "path", json_text(implementation->path),
                                "differences", differences, "equivalent");
    report_missing(spec->signals.inputs, implementation->signals.inputs,
                   "specification has the input", differences);
    report_missing(implementation->signals.inputs, spec->signals.inputs,
                   "implementation has the input", differences);
    report_missing(spec->signals.outputs, implementation->signals.outputs,
                   "specification has the output", differences);
    report_missing(implementation->signals.outputs, spec->signals.outputs,
                   "implementation has the output", differences);
    const char *unchecked = json_array_size(differences) > 0
                                ? "the signals differ"
                                : check_behaviour(against, spec, implementation);
    json_object_set_new(against, "unchecked", json_text(unchecked));

    json_auto_t *theirs = dependencies_list(implementation);
    const json_t *ours = json_object_get(analysis, "dependencies");
    report_unmatched(ours, theirs, "specification", differences);
    report_unmatched(theirs, ours, "implementation", differences);
    json_object_set_new(analysis, "against", against);
}
