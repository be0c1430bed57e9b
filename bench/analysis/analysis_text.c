/* An analysis, for people. */
#include "analysis/analysis.h"

#include "base/terminal.h"
#include "base/words.h"
#include "machine/loops.h"

enum {
    EXAMPLES_SHOWN = 10,
    DEPENDENCIES_SHOWN = 40,
};

static void say_list(enum style style, const char *title, const json_t *list)
{
    g_autofree char *items = json_join(list, ", ");
    if (items[0] != '\0')
        say_styled(stdout, style, "%s: %s%s", title, items,
                   json_array_size(list) == MOST_EXAMPLES && style != STYLE_PLAIN ? ", ..." : "");
}

static void say_steps(const json_t *steps)
{
    for (size_t i = 0; i < json_array_size(steps); i++)
        say("  %zu. %s", i + 1, json_string_value(json_array_get(steps, i)));
}

static void print_counts(const json_t *analysis)
{
    const json_t *missed = json_object_get(analysis, "sic_missed");
    json_int_t couples = json_get_integer(analysis, "couples");
    json_int_t testable = json_get_integer(analysis, "sic_testable");
    say("%s", json_get_text(analysis, "name"));
    say_list(STYLE_PLAIN, "inputs", json_object_get(analysis, "input_names"));
    say_list(STYLE_PLAIN, "outputs", json_object_get(analysis, "output_names"));
    say("states: %lld, couples: %lld%s", json_get_integer(analysis, "states"), couples,
        json_get_boolean(analysis, "split") ? " (summed over its parts, since it is too big whole)"
                                            : "");
    say("scans that a step may need to settle: %lld", json_get_integer(analysis, "settle_scans"));
    say("testable by single input changes: %lld of %lld couples (%.1f%%)%s", testable, couples,
        100 * json_real_value(json_object_get(analysis, "sic_rate")),
        testable < couples ? "; missed:" : "");
    for (size_t i = 0; i < MIN(json_array_size(missed), EXAMPLES_SHOWN); i++)
        say("  in %s: %s", json_get_text(json_array_get(missed, i), "state"),
            json_get_text(json_array_get(missed, i), "inputs"));
    if (couples - testable > EXAMPLES_SHOWN)
        say("  ... and %lld more", couples - testable - EXAMPLES_SHOWN);
}

static void print_methods(const json_t *analysis)
{
    const char *name = NULL;
    json_t *method = NULL;
    json_object_foreach (json_object_get(analysis, "methods"), name, method) {
        nanos duration = (nanos)(json_real_value(json_object_get(method, "duration_s")) * SECOND);
        if (!json_is_null(method))
            say("gen --method %s: %s%lld steps, %s on the bench", name,
                json_get_boolean(method, "exact") ? "" : "at least ",
                json_get_integer(method, "steps"), duration_rounded(duration).text);
    }
}

static void print_groups(const char *title, const json_t *groups)
{
    if (json_array_size(groups) > 0)
        say("%s:", title);
    for (size_t i = 0; i < MIN(json_array_size(groups), EXAMPLES_SHOWN); i++) {
        g_autofree char *states = json_join(json_array_get(groups, i), ", ");
        say("  %s", states);
    }
    if (json_array_size(groups) > EXAMPLES_SHOWN)
        say("  ...");
}

static void print_dependency(const json_t *element)
{
    json_auto_t *all = json_array();
    json_array_extend(all, json_object_get(element, "inputs"));
    json_array_extend(all, json_object_get(element, "memories"));
    json_array_extend(all, json_object_get(element, "timers"));
    g_autofree char *names = json_join(all, ", ");
    say("  %s %s: %s%s", json_get_text(element, "kind"), json_get_text(element, "name"),
        names[0] ? names : "nothing",
        json_get_boolean(element, "reaches_output")
            ? ""
            : "; no output reveals it, so it cannot be tested");
}

static void print_structure(const json_t *analysis)
{
    const json_t *elements = json_object_get(analysis, "dependencies");
    const json_t *parts = json_object_get(analysis, "parts");
    say("depends on:");
    for (size_t i = 0; i < MIN(json_array_size(elements), DEPENDENCIES_SHOWN); i++)
        print_dependency(json_array_get(elements, i));
    if (json_array_size(elements) > DEPENDENCIES_SHOWN)
        say("  ... and %zu more, which --json lists",
            json_array_size(elements) - DEPENDENCIES_SHOWN);
    say("%zu independent part%s:", json_array_size(parts), words_plural(json_array_size(parts)));
    for (size_t i = 0; i < json_array_size(parts); i++) {
        g_autofree char *inputs =
            json_join(json_object_get(json_array_get(parts, i), "inputs"), ", ");
        g_autofree char *outputs =
            json_join(json_object_get(json_array_get(parts, i), "outputs"), ", ");
        say("  %zu. %s from %s", i + 1, outputs, inputs[0] ? inputs : "no input");
    }
}

static void print_findings(const json_t *analysis)
{
    const json_t *loops = json_object_get(analysis, "loops");
    const json_t *violations = json_object_get(analysis, "violations");
    if (json_array_size(loops) == 0)
        say("it converges");
    for (size_t i = 0; i < json_array_size(loops); i++) {
        g_autofree char *text = loops_describe(json_array_get(loops, i));
        say_styled(stdout, STYLE_BAD, "it does not converge: %s", text);
    }
    say_list(STYLE_BAD, "unreachable steps", json_object_get(analysis, "unreachable_steps"));
    say_list(STYLE_BAD, "dead ends, which no input can leave",
             json_object_get(analysis, "dead_ends"));
    for (size_t i = 0; i < json_array_size(violations); i++) {
        const json_t *violation = json_array_get(violations, i);
        say_styled(stdout, STYLE_BAD, "never '%s' (line %lld) is violated, from power-up, by:",
                   json_get_text(violation, "never"), json_get_integer(violation, "line"));
        say_steps(json_object_get(violation, "sequence"));
    }
}

static void print_comparison(const json_t *against)
{
    const json_t *differences = json_object_get(against, "differences");
    const json_t *equivalent = json_object_get(against, "equivalent");
    bool is_alike = json_array_size(differences) == 0;
    say_styled(stdout, is_alike ? STYLE_GOOD : STYLE_BAD, "%s %s", json_get_text(against, "path"),
               is_alike ? "has the same memories, timers and dependencies"
                        : "differs in structure:");
    for (size_t i = 0; i < json_array_size(differences); i++)
        say("  %s", json_string_value(json_array_get(differences, i)));
    if (json_is_null(equivalent)) {
        say("equivalence was not checked: %s", json_get_text(against, "unchecked"));
        return;
    }
    say_styled(stdout, json_is_true(equivalent) ? STYLE_GOOD : STYLE_BAD, "%s",
               json_is_true(equivalent)
                   ? "it is equivalent"
                   : "it is not equivalent; a shortest sequence that shows it:");
    say_steps(json_object_get(against, "sequence"));
}

void analysis_print(const json_t *analysis)
{
    print_counts(analysis);
    print_groups("states that share outputs, between which a wrong transition can go unseen",
                 json_object_get(analysis, "shared_outputs"));
    print_groups("states that no input sequence can tell apart",
                 json_object_get(analysis, "indistinguishable"));
    print_structure(analysis);
    print_methods(analysis);
    print_findings(analysis);
    if (json_object_get(analysis, "against"))
        print_comparison(json_object_get(analysis, "against"));
}
