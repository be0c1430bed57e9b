#include "plan/analyze/compare.h"

#include "base/texts.h"
#include "base/words.h"
#include "plan/states/condition.h"
#include "plan/states/equivalence.h"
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

static char *inputs_of(const struct element *element)
{
    g_autoptr(GPtrArray) folded = texts_new();
    for (size_t i = 0; i < element->inputs->len; i++)
        g_ptr_array_add(folded, words_fold(texts_at(element->inputs, i)));
    return join_sorted(folded);
}

/* Each format names memories and timers in its own way, so they go by what they depend on. */
static char *signature_of(const struct element *element)
{
    g_autofree char *inputs = inputs_of(element);
    g_autofree char *name =
        element->kind == ELEMENT_OUTPUT ? words_fold(element->name) : g_strdup(element->setting);
    return g_strdup_printf("%s%s%s, which depends on the inputs %s; memories: %u; timers: %u",
                           element_kind_name(element->kind), name ? " " : "", name ? name : "",
                           inputs, element->memories->len, element->timers->len);
}

/* Counts each signature of `others`, and reports those of `elements` that are left over. */
static void report_unmatched(const GPtrArray *elements, const GPtrArray *others, const char *whose,
                             GPtrArray *differences)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < others->len; i++) {
        char *signature = signature_of(element_at(others, i));
        g_hash_table_insert(
            counts, signature,
            GUINT_TO_POINTER(GPOINTER_TO_UINT(g_hash_table_lookup(counts, signature)) + 1));
    }
    for (size_t i = 0; i < elements->len; i++) {
        const struct element *element = element_at(elements, i);
        g_autofree char *signature = signature_of(element);
        unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, signature));
        if (count > 0)
            g_hash_table_insert(counts, g_strdup(signature), GUINT_TO_POINTER(count - 1));
        else if (element->reaches_output)
            texts_add(differences, "only the %s has '%s': %s", whose, element->name, signature);
    }
}

static void report_missing(const struct names *names, const struct names *others, const char *what,
                           GPtrArray *differences)
{
    for (size_t i = 0; i < names_count(names); i++) {
        if (names_find(others, names_at(names, i)) < 0)
            texts_add(differences, "only the %s '%s'", what, names_at(names, i));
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

static void describe_witness(struct model *spec, struct model *other, const GArray *witness,
                             GPtrArray *steps)
{
    uint32_t states[2] = {POWER_UP, POWER_UP};
    for (size_t i = 0; i < witness->len; i++) {
        uint32_t combination = g_array_index(witness, struct move, i).combination;
        states[0] = model_next(spec, states[0], combination);
        states[1] = model_next(other, states[1], combination);
        g_autofree char *inputs = condition_of_combination(spec->program, combination);
        g_autofree char *expected = describe_outputs(spec, states[0]);
        g_autofree char *given = describe_outputs(other, states[1]);
        if (i + 1 < witness->len)
            texts_add(steps, "%s", inputs);
        else
            texts_add(steps, "%s: the specification gives %s, the implementation %s", inputs,
                      expected, given);
    }
}

/* Returns why it could not tell, or NULL. */
static const char *check_behaviour(struct program_comparison *comparison,
                                   const struct program *spec)
{
    const struct program *implementation = comparison->implementation;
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
    comparison->is_equivalent = result == COMPARISON_SAME;
    describe_witness(reference, other, witness, comparison->witness);
    return NULL;
}

static void compare_signals(const struct program *spec, const struct program *implementation,
                            GPtrArray *differences)
{
    report_missing(spec->signals.inputs, implementation->signals.inputs,
                   "specification has the input", differences);
    report_missing(implementation->signals.inputs, spec->signals.inputs,
                   "implementation has the input", differences);
    report_missing(spec->signals.outputs, implementation->signals.outputs,
                   "specification has the output", differences);
    report_missing(implementation->signals.outputs, spec->signals.outputs,
                   "implementation has the output", differences);
}

struct program_comparison *comparison_run(const struct analysis *of_spec,
                                          const struct program *implementation)
{
    struct program_comparison *comparison = g_new(struct program_comparison, 1);
    GPtrArray *differences = texts_new();
    *comparison = (struct program_comparison){
        .implementation = implementation, .differences = differences, .witness = texts_new()};
    compare_signals(of_spec->program, implementation, differences);
    comparison->unchecked =
        differences->len > 0 ? "the signals differ" : check_behaviour(comparison, of_spec->program);

    g_autoptr(GPtrArray) theirs = dependencies_list(implementation);
    report_unmatched(of_spec->elements, theirs, "specification", differences);
    report_unmatched(theirs, of_spec->elements, "implementation", differences);
    return comparison;
}

void comparison_free(struct program_comparison *comparison)
{
    if (!comparison)
        return;
    g_ptr_array_unref(comparison->differences);
    g_ptr_array_unref(comparison->witness);
    g_free(comparison);
}

bool comparison_found_something(const struct program_comparison *comparison)
{
    return comparison->differences->len > 0 ||
           (!comparison->unchecked && !comparison->is_equivalent);
}
