/* What a generated sequence says of itself. */
#include "plan/generate/generate.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "base/version.h"
#include "base/words.h"

#include <string.h>

enum {
    MOST_LINES_OF_A_KIND = 50,
    UNKNOWN_SHOWN = 5,
    MOST_WARNINGS = 30,     /* with all the other lines, still within MAX_COMMENTS */
    LONGEST_WARNING = 1000, /* characters */
};

#define add_line(lines, ...) g_ptr_array_add(lines, g_strdup_printf(__VA_ARGS__))

/* A text may start with the path as it was typed, and the header must not depend on that. */
static char *without_folder(const struct program *program, const char *text)
{
    const char *slash = strrchr(program->path, '/');
    size_t length = slash ? (size_t)(slash + 1 - program->path) : 0;
    return terminal_escape(text + (strncmp(text, program->path, length) == 0 ? length : 0));
}

static void add_each(GPtrArray *lines, const char *prefix, const GPtrArray *texts)
{
    for (size_t i = 0; i < MIN(texts->len, MOST_LINES_OF_A_KIND); i++)
        add_line(lines, "%s%s", prefix, (const char *)g_ptr_array_index(texts, i));
    if (texts->len > MOST_LINES_OF_A_KIND)
        add_line(lines, "%sand %u more", prefix, texts->len - MOST_LINES_OF_A_KIND);
}

static void add_length(GPtrArray *lines, const struct generation_options *options,
                       const struct generation_facts *facts, const struct sequence *sequence)
{
    const char *proof = sequence->step_count == facts->lower_bound
                            ? ", and this sequence is proved shortest"
                            : ", which none can reach: this sequence is proved shortest";
    add_line(lines, "length: %zu step%s in %u segment%s, about %s; the lower bound is %zu%s",
             sequence->step_count, words_plural(sequence->step_count), sequence->segments->len,
             words_plural(sequence->segments->len),
             duration_rounded(generation_duration(sequence, options)).text, facts->lower_bound,
             facts->is_shortest ? proof
             : facts->is_timed  ? " for the couples that need no waiting"
                                : "");
}

static void add_budget(GPtrArray *lines, const struct generation_options *options,
                       const struct generation_facts *facts, const struct sequence *sequence)
{
    add_line(lines, BUDGET_METHOD "%s, seed %u%s, by plcbench " PLCBENCH_VERSION,
             duration_exact(facts->faults.budget).text, options->seed,
             options->from_rest ? ", from rest" : "");
    add_line(lines, "length: %zu step%s in %u segment%s, about %s", sequence->step_count,
             words_plural(sequence->step_count), sequence->segments->len,
             words_plural(sequence->segments->len),
             duration_rounded(generation_duration(sequence, options)).text);
    if (options->restarts == RESTARTS_FREE)
        add_line(lines, "assumes: for its length, that a reset takes %s",
                 duration_exact(options->reset_time).text);
}

static void add_fates(GPtrArray *lines, const struct program *program,
                      const struct fault_account *faults)
{
    add_line(lines,
             "coverage: of %zu modelled faults, %zu are caught, %zu are proved equivalent, %zu "
             "need more time, and %zu are unknown",
             faults->total, faults->of_fate[FATE_CAUGHT], faults->of_fate[FATE_EQUIVALENT],
             faults->of_fate[FATE_NEEDS_TIME], faults->of_fate[FATE_UNKNOWN]);
    if (faults->of_fate[FATE_EQUIVALENT] > 0)
        add_line(lines, "coverage: an equivalent fault changes no settled output, as long as "
                        "inputs change one at a time");
    if (faults->of_fate[FATE_NEEDS_TIME] > 0)
        add_line(lines, "coverage: --budget %s would catch those that need more time",
                 duration_exact(faults->needed).text);
    if (faults->of_fate[FATE_UNKNOWN] > 0)
        add_line(lines, "coverage: for an unknown fault, neither steps that show it nor a proof "
                        "were found, so a PLC that has it may pass");
    for (size_t i = 0; i < MIN(faults->unknown->len, UNKNOWN_SHOWN); i++) {
        g_autofree char *plain = without_folder(program, texts_at(faults->unknown, i));
        add_line(lines, "coverage: unknown: %s", plain);
    }
    if (faults->most_names > 0)
        add_line(lines,
                 "coverage: wrong names and added contacts are modelled only for the %zu names "
                 "nearest to each place",
                 faults->most_names);
}

static void add_transitions(GPtrArray *lines, const struct transition_count *transitions)
{
    if (transitions->listed > 0)
        add_line(lines,
                 "coverage: %zu of %zu transitions are followed by steps that identify the state "
                 "reached%s",
                 transitions->identified, transitions->listed,
                 transitions->parts_too_big > 0 ? ", in the parts that could be enumerated" : "");
    else if (transitions->parts_too_big > 0)
        add_line(lines, "coverage: its transitions are too many to be tested one by one");
}

static void add_plant(GPtrArray *lines, const struct generation_options *options,
                      const struct generation_facts *facts, const struct sequence *sequence)
{
    g_autofree char *file = g_path_get_basename(options->plant->motion->path);
    g_autofree char *name = terminal_escape(file);
    bool has_joint_changes = false;
    for (size_t i = 0; i < sequence->segments->len; i++)
        has_joint_changes |= sequence_segment(sequence, i)->changes_several_inputs;
    add_line(lines, "assumes: the machine does only what %s can, at any speed%s", name,
             options->fails_sensors ? ", and with at most one sensor stuck" : "");
    if (has_joint_changes)
        add_line(lines, "assumes: the PLC sees sensors that change together in the same scan");
    add_line(lines, "coverage: %zu of the %s%zu couples that the plant can bring about",
             facts->covered, facts->may_have_more_couples ? "more than " : "", facts->couples);
    if (facts->faults.of_fate[FATE_UNKNOWN] > 0)
        add_line(lines, "coverage: an unknown fault may need inputs that this plant never gives");
}

static void add_elements(GPtrArray *lines, const struct generation_facts *facts)
{
    add_each(lines, "coverage: untested: ", facts->untested);
    add_each(lines, "coverage: timer ", facts->tested_timers);
}

static void add_coverage(GPtrArray *lines, const struct generation_options *options,
                         const struct generation_facts *facts)
{
    /* Rounded down, so that 100% means all. */
    size_t tenths = (size_t)((uint64_t)facts->covered * 1000 / MAX(facts->couples, 1));
    add_line(lines, "coverage: %zu of %zu couples (%zu.%zu%%)%s", facts->covered, facts->couples,
             tenths / 10, tenths % 10, facts->parts > 1 ? ", summed over the parts" : "");
    add_elements(lines, facts);
    if (facts->states_share_outputs)
        add_line(lines, "coverage: some states share their outputs, so a wrong transition between "
                        "them can go unseen");
    if (!options->thorough)
        add_line(lines, "coverage: it can miss a fault that shows only after certain steps, such "
                        "as a wrong name or an added contact; "
                        "'plcbench test' and 'gen --budget' look for those");
}

static void add_assumptions(GPtrArray *lines, const struct program *program,
                            const struct generation_options *options,
                            const struct generation_facts *facts)
{
    if (facts->parts > 0)
        add_line(lines,
                 "assumes: the PLC has the same dependencies as the specification, which is split "
                 "into %zu independent part%s; "
                 "'plcbench analyze --against' checks that",
                 facts->parts, words_plural(facts->parts));
    if (options->method == METHOD_TOUR)
        add_line(lines, "assumes: the PLC sees inputs that change together in the same scan");
    else if (facts->order_dependent_steps > 0)
        add_line(lines,
                 "assumes: in %zu step%s, each with a note, the PLC sees inputs that change "
                 "together in the same scan",
                 facts->order_dependent_steps, words_plural(facts->order_dependent_steps));
    if (facts->most_scans > 1)
        add_line(lines, "assumes: settle is long enough for %u scans", facts->most_scans + 1);
    if (facts->is_timed) {
        add_line(lines, PLANNED_SCAN "%s, and a tolerance of %s",
                 duration_exact(options->scan).text,
                 duration_exact(options->timing.tolerance).text);
        add_line(lines, PLANNED_PERIOD "%s", duration_exact(options->timing.period).text);
    }
    if (facts->depends_on_age && facts->oldest != UNKNOWN_AGE)
        add_line(lines, PLANNED_AGE "%s", duration_exact(facts->oldest).text);
    for (size_t i = 0; i < MIN(program->assumptions->len, MOST_LINES_OF_A_KIND / 2); i++) {
        if (program_rule(program->assumptions, i)->text)
            add_line(lines, "assumes: %s", program_rule(program->assumptions, i)->text);
    }
}

static void add_warning(GPtrArray *lines, const struct program *program, const char *text)
{
    g_autofree char *plain = without_folder(program, text);
    bool is_long = g_utf8_strlen(plain, -1) > LONGEST_WARNING;
    if (is_long)
        *g_utf8_offset_to_pointer(plain, LONGEST_WARNING) = '\0';
    add_line(lines, GENERATOR_WARNING "%s%s", plain, is_long ? "..." : "");
}

/* Neither kind crowds the other out. */
static void add_warnings(GPtrArray *lines, const struct program *program, const GPtrArray *own)
{
    const GPtrArray *notices = program->notices;
    size_t notices_shown = MIN(notices->len, MOST_WARNINGS - MIN(own->len, MOST_WARNINGS / 2));
    size_t own_shown = MIN(own->len, MOST_WARNINGS - notices_shown);
    size_t hidden = notices->len + own->len - notices_shown - own_shown;
    for (size_t i = 0; i < notices_shown; i++)
        add_warning(lines, program, g_ptr_array_index(notices, i));
    for (size_t i = 0; i < own_shown; i++)
        add_warning(lines, program, g_ptr_array_index(own, i));
    if (hidden > 0)
        add_line(lines, GENERATOR_WARNING "and %zu more, which 'plcbench gen' prints", hidden);
}

GPtrArray *generate_describe(const struct program *program,
                             const struct generation_options *options,
                             const struct generation_facts *facts, const struct sequence *sequence)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    if (options->budget > 0) {
        add_budget(lines, options, facts, sequence);
        add_assumptions(lines, program, options, facts);
        add_fates(lines, program, &facts->faults);
        add_transitions(lines, &facts->faults.transitions);
        if (options->plant)
            add_plant(lines, options, facts, sequence);
        add_elements(lines, facts);
    } else {
        add_line(lines, "method: %s%s, by plcbench " PLCBENCH_VERSION,
                 METHOD_NAMES[options->method], options->from_rest ? " from rest" : "");
        add_length(lines, options, facts, sequence);
        add_assumptions(lines, program, options, facts);
        add_coverage(lines, options, facts);
    }
    add_warnings(lines, program, facts->warnings);
    return lines;
}
