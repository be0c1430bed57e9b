/* An analysis, for people. */
#include "plan/analyze/show.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "base/words.h"
#include "plan/states/loops.h"
#include "spec/dependencies.h"
#include "spec/parts.h"

enum {
    EXAMPLES_SHOWN = 10,
    DEPENDENCIES_SHOWN = 40,
};

static char *join_names(const struct names *names)
{
    return names_join(names, bits_first(names_count(names)));
}

static void say_names(const char *title, const struct names *names)
{
    g_autofree char *list = join_names(names);
    if (names_count(names) > 0)
        say("%s: %s", title, list);
}

static void say_mistakes(const char *title, const GPtrArray *texts)
{
    g_autofree char *list = texts_join(texts, ", ");
    if (texts->len > 0)
        say_styled(stdout, STYLE_BAD, "%s: %s%s", title, list,
                   texts->len == MOST_EXAMPLES ? ", ..." : "");
}

static void say_steps(const GPtrArray *steps)
{
    for (size_t i = 0; i < steps->len; i++)
        say("  %zu. %s", i + 1, texts_at(steps, i));
}

static void print_counts(const struct analysis *analysis)
{
    size_t missed = analysis->couples - analysis->sic_testable;
    say_names("inputs", analysis->program->signals.inputs);
    say_names("outputs", analysis->program->signals.outputs);
    say("states: %zu, couples: %zu%s", analysis->states, analysis->couples,
        analysis->is_split ? " (summed over its parts, since it is too big whole)" : "");
    say("scans that a step may need to settle: %u", analysis->settle_scans);
    say("testable by single input changes: %zu of %zu couples (%.1f%%)%s", analysis->sic_testable,
        analysis->couples, 100 * analysis_sic_rate(analysis), missed > 0 ? "; missed:" : "");
    for (size_t i = 0; i < MIN(analysis->missed->len, EXAMPLES_SHOWN); i++) {
        struct missed_couple couple = g_array_index(analysis->missed, struct missed_couple, i);
        say("  in %s: %s", couple.state, couple.inputs);
    }
    if (missed > EXAMPLES_SHOWN)
        say("  ... and %zu more", missed - EXAMPLES_SHOWN);
}

static void print_methods(const struct analysis *analysis)
{
    for (size_t i = 0; i < analysis->method_count; i++) {
        struct estimate estimate = analysis->methods[i];
        if (estimate.is_known)
            say("gen --method %s: %s%zu steps, %s on the bench", METHOD_NAMES[i],
                estimate.is_exact ? "" : "at least ", estimate.steps,
                duration_rounded(estimate.duration).text);
    }
}

static void print_groups(const char *title, const GPtrArray *groups)
{
    if (!groups || groups->len == 0)
        return;
    say("%s:", title);
    for (size_t i = 0; i < MIN(groups->len, EXAMPLES_SHOWN); i++) {
        g_autofree char *states = texts_join(g_ptr_array_index(groups, i), ", ");
        say("  %s", states);
    }
    if (groups->len > EXAMPLES_SHOWN)
        say("  ...");
}

static void print_dependency(const struct element *element)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_ptr_array_extend(all, element->inputs, NULL, NULL);
    g_ptr_array_extend(all, element->memories, NULL, NULL);
    g_ptr_array_extend(all, element->timers, NULL, NULL);
    g_autofree char *names = texts_join(all, ", ");
    say("  %s %s: %s%s", element_kind_name(element->kind), element->name,
        names[0] ? names : "nothing",
        element->reaches_output ? "" : "; no output reveals it, so it cannot be tested");
}

static void print_structure(const struct analysis *analysis)
{
    const GPtrArray *elements = analysis->elements;
    say("depends on:");
    for (size_t i = 0; i < MIN(elements->len, DEPENDENCIES_SHOWN); i++)
        print_dependency(element_at(elements, i));
    if (elements->len > DEPENDENCIES_SHOWN)
        say("  ... and %u more, which --json lists", elements->len - DEPENDENCIES_SHOWN);
    say("%u independent part%s:", analysis->parts->len, words_plural(analysis->parts->len));
    for (size_t i = 0; i < analysis->parts->len; i++) {
        const struct signals *signals = &parts_at(analysis->parts, i)->program->signals;
        g_autofree char *inputs = join_names(signals->inputs);
        g_autofree char *outputs = join_names(signals->outputs);
        say("  %zu. %s from %s", i + 1, outputs, inputs[0] ? inputs : "no input");
    }
}

static void print_findings(const struct analysis *analysis)
{
    for (size_t i = 0; i < analysis->loops->len; i++) {
        g_autofree char *text = loop_describe(loops_at(analysis->loops, i));
        say_styled(stdout, STYLE_BAD, "it does not converge: %s", text);
    }
    say_mistakes("unreachable steps", analysis->unreachable_steps);
    say_mistakes("dead ends, which no input can leave", analysis->dead_ends);
    for (size_t i = 0; i < analysis->broken_nevers->len; i++) {
        struct broken_never broken = g_array_index(analysis->broken_nevers, struct broken_never, i);
        say_styled(stdout, STYLE_BAD,
                   "never '%s' (line %u) is violated, from power-up, by:", broken.text,
                   broken.line);
        say_steps(broken.steps);
    }
}

static void print_comparison(const struct program_comparison *against)
{
    bool is_alike = against->differences->len == 0;
    say_styled(stdout, is_alike ? STYLE_GOOD : STYLE_BAD, "%s %s", against->implementation->path,
               is_alike ? "has the same memories, timers and dependencies"
                        : "differs in structure:");
    for (size_t i = 0; i < against->differences->len; i++)
        say("  %s", texts_at(against->differences, i));
    if (against->unchecked) {
        say("equivalence was not checked: %s", against->unchecked);
        return;
    }
    say_styled(stdout, against->is_equivalent ? STYLE_GOOD : STYLE_BAD, "%s",
               against->is_equivalent ? "it is equivalent"
                                      : "it is not equivalent; a shortest sequence that shows it:");
    say_steps(against->witness);
}

static void print_annotations(const GArray *annotations)
{
    for (size_t i = 0; i < annotations->len; i++) {
        struct annotation each = g_array_index(annotations, struct annotation, i);
        if (each.description)
            say("%s is: %s", each.name, each.description);
        if (each.requirement)
            say("%s meets: %s", each.name, each.requirement);
    }
}

static void print_what_holds(const struct analysis *analysis)
{
    size_t nevers = analysis->program->nevers->len;
    size_t kept = nevers - MIN(analysis->broken_nevers->len, nevers);
    if (analysis->loops->len == 0)
        say_styled(stdout, STYLE_GOOD,
                   "it converges: its outputs come to rest after any change of the inputs");
    if (kept > 0)
        say_styled(stdout, STYLE_GOOD, "'never' rules that cannot be broken: %zu of %zu", kept,
                   nevers);
}

static void print_what_a_test_takes(const struct analysis *analysis)
{
    struct estimate walk = analysis->methods[METHOD_SIC];
    g_autoptr(GPtrArray) hidden = texts_new();
    for (size_t i = 0; i < analysis->elements->len; i++) {
        if (!element_at(analysis->elements, i)->reaches_output)
            texts_add(hidden, "%s", element_at(analysis->elements, i)->name);
    }
    g_autofree char *names = texts_join(hidden, ", ");
    if (hidden->len > 0)
        say_styled(stdout, STYLE_WARNING, "no output reveals these, so they cannot be tested: %s",
                   names);
    if (analysis->method_count > METHOD_SIC && walk.is_known)
        say("trying each combination of inputs in each state takes %s%zu steps, %s on the bench",
            walk.is_exact ? "" : "at least ", walk.steps, duration_rounded(walk.duration).text);
    say("'plcbench test' looks for faults for a minute, or longer if its timers or its size need "
        "that");
}

static void print_lists(const struct analysis *analysis)
{
    print_counts(analysis);
    print_annotations(analysis->program->annotations);
    print_groups("states that share outputs, between which a wrong transition can go unseen",
                 analysis->shared_outputs);
    print_groups("states that no input sequence can tell apart", analysis->indistinguishable);
    print_structure(analysis);
    print_methods(analysis);
}

void analysis_print_text(const struct analysis *analysis, const struct program_comparison *against,
                         bool is_verbose)
{
    size_t inputs = names_count(analysis->program->signals.inputs);
    size_t outputs = names_count(analysis->program->signals.outputs);
    say("%s: %zu input%s, %zu output%s, %zu state%s", analysis->program->name, inputs,
        words_plural(inputs), outputs, words_plural(outputs), analysis->states,
        words_plural(analysis->states));
    print_what_holds(analysis);
    print_findings(analysis);
    if (against)
        print_comparison(against);
    print_what_a_test_takes(analysis);
    if (is_verbose)
        print_lists(analysis);
    else
        say("--verbose lists its states, dependencies and parts");
}
