#include "run/record/summary.h"

#include "run/record/plant_result.h"
#include "run/record/result.h"
#include "run/record/warnings.h"
#include "run/record/wording.h"
#include "sequence/step_numbers.h"

enum {
    FINDINGS_SHOWN = 5,
    SUSPECTS_SHOWN = 3,
    STEPS_BEFORE_SHOWN = 4,
    NUMBER_WIDTH = 9,
    COLUMNS_SHOWN = 12, /* with more signals than this, those that take no part are left out */
};

enum style summary_style(enum verdict verdict)
{
    if (verdict == VERDICT_PASS)
        return STYLE_GOOD;
    return verdict == VERDICT_FAIL || verdict == VERDICT_ERROR ? STYLE_BAD : STYLE_WARNING;
}

struct columns {
    struct bits inputs;
    struct bits outputs;
};

static struct columns choose_columns(const struct sequence *sequence, const struct finding *finding)
{
    size_t inputs = sequence_input_count(sequence);
    size_t outputs = sequence_output_count(sequence);
    if (inputs + outputs <= COLUMNS_SHOWN)
        return (struct columns){bits_first(inputs), bits_first(outputs)};
    struct columns columns = {.outputs = finding->judgement.differing};
    for (size_t i = 0; i < finding->before.count; i++)
        columns.inputs =
            bits_or(columns.inputs,
                    step_changed_inputs(sequence, finding->before.steps[i].step, finding->step));
    return columns;
}

/* With no `values`, the cells hold the names. */
static void append_cells(GString *line, const struct names *names, const struct quantities *numeric,
                         struct bits shown, const struct values *values, struct bits marked)
{
    g_string_append(line, " |");
    for (size_t i = 0; i < names_count(names); i++) {
        const char *name = names_at(names, i);
        int length = (int)g_utf8_strlen(name, -1);
        int width = quantities_find(numeric, i) ? MAX(length, NUMBER_WIDTH) : length;
        if (!bits_get(shown, i))
            continue;
        if (values)
            g_string_append_printf(line, " %*s%c", width, quantities_text(numeric, values, i).text,
                                   bits_get(marked, i) ? '!' : ' ');
        else
            g_string_append_printf(line, " %*s%s ", width - length, "", name);
    }
}

static void print_row(const struct sequence *sequence, struct columns columns,
                      const struct trail_step *row, struct bits marked, FILE *stream)
{
    const struct signals *signals = &sequence->signals;
    g_autoptr(GString) line = g_string_new("      step    line");
    struct values inputs = {0};
    if (row) {
        g_string_printf(line, "%10u %7u", row->step + 1, sequence_step(sequence, row->step).line);
        step_final_inputs(sequence, row->step, &inputs);
    }
    append_cells(line, signals->inputs, &signals->numeric_inputs, columns.inputs,
                 row ? &inputs : NULL, (struct bits){0});
    append_cells(line, signals->outputs, &signals->numeric_outputs, columns.outputs,
                 row ? &row->observed : NULL, marked);
    say_styled(stream, STYLE_PLAIN, "%s", g_strchomp(line->str));
}

static void print_trail(const struct sequence *sequence, const struct finding *finding,
                        FILE *stream)
{
    struct columns columns = choose_columns(sequence, finding);
    struct trail_step last = {finding->step, finding->judgement.observed};
    print_row(sequence, columns, NULL, (struct bits){0}, stream);
    for (size_t i = finding->before.count - MIN(finding->before.count, STEPS_BEFORE_SHOWN);
         i < finding->before.count; i++)
        print_row(sequence, columns, &finding->before.steps[i], (struct bits){0}, stream);
    print_row(sequence, columns, &last, finding->judgement.differing, stream);
}

static void print_finding(const struct ledger *ledger, const struct finding *finding, FILE *stream)
{
    const struct sequence *sequence = ledger->sequence;
    g_autofree char *headline = wording_headline(sequence, finding);
    g_autofree char *changed = wording_changed_inputs(sequence, finding);
    g_autofree char *timing = wording_detail(sequence, finding);
    const char *note = sequence_text(sequence, sequence_step(sequence, finding->step).note);

    say_styled(stream, finding->fails ? STYLE_BAD : STYLE_WARNING, "%s", headline);
    if (note[0] != '\0')
        say_styled(stream, STYLE_PLAIN, "  note: %s", note);
    uint32_t requirements = sequence_caption(sequence, finding->step).requirements;
    if (requirements != NO_TEXT)
        say_styled(stream, STYLE_PLAIN, "  requirement: %s", sequence_text(sequence, requirements));
    if (!ledger->plant)
        say_styled(stream, STYLE_PLAIN, "  inputs changed: %s", changed);
    for (size_t i = 0; i < sequence_output_count(sequence); i++) {
        if (!bits_get(finding->judgement.differing, i))
            continue;
        g_autofree char *output = wording_output(sequence, finding, i);
        say_styled(stream, STYLE_PLAIN, "  %s", output);
    }
    say_styled(stream, STYLE_PLAIN, "  %s", timing);
    if (!ledger->plant && (judgement_is_mismatch(&finding->judgement) || finding->judgement.never))
        print_trail(sequence, finding, stream);
}

static void print_explanation(const struct explanation *explanation, FILE *stream)
{
    for (size_t i = 0; i < explanation->evidence->len; i++) {
        const struct evidence *evidence = &g_array_index(explanation->evidence, struct evidence, i);
        g_autofree char *where = citation_text(&evidence->where);
        g_autofree char *values = evidence_values_text(evidence);
        say_styled(stream, STYLE_PLAIN, "  %s%s%s", where, evidence->where.text ? ": " : "",
                   evidence->where.text ? evidence->where.text : "");
        if (values[0] != '\0')
            say_styled(stream, STYLE_PLAIN, "    where the specification had %s", values);
    }
    if (explanation->blames_sequence)
        say_styled(stream, STYLE_WARNING,
                   "  the specification does as the PLC did, so it is this step that is wrong");
    for (size_t i = 0; i < MIN(explanation->suspects->len, SUSPECTS_SHOWN); i++) {
        const struct suspect *suspect = &g_array_index(explanation->suspects, struct suspect, i);
        g_autofree char *where = citation_text(&suspect->where);
        say_styled(stream, i == 0 ? STYLE_WARNING : STYLE_PLAIN, "  suspect %zu: %s: %s", i + 1,
                   where, suspect->change);
    }
}

static size_t count_findings(const struct record *record)
{
    return record->ledger->failure_count + record->ledger->doubt_count -
           diagnosis_merged_count(record->diagnosis);
}

/* Failures come first, so that a heap of late steps cannot hide one. */
static void print_findings(const struct record *record, FILE *stream)
{
    const struct ledger *ledger = record->ledger;
    size_t shown = 0;
    for (int fails = 1; fails >= 0; fails--) {
        for (size_t i = 0; i < ledger->findings->len && shown < FINDINGS_SHOWN; i++) {
            if (ledger_finding(ledger, i)->fails != fails ||
                !diagnosis_is_leader(record->diagnosis, i))
                continue;
            struct finding finding = diagnosis_finding(record->diagnosis, ledger, i);
            print_finding(ledger, &finding, stream);
            if (record->diagnosis)
                print_explanation(diagnosis_of(record->diagnosis, i), stream);
            fputc('\n', stream);
            shown++;
        }
    }
    size_t rest = count_findings(record) - shown;
    if (rest > 0)
        say_styled(stream, STYLE_PLAIN, "... and %zu more, in the run folder", rest);
    for (size_t i = 0; i < ledger->sequence->segments->len; i++) {
        g_autofree char *attempts = wording_attempts(ledger, i);
        if (attempts)
            say_styled(stream, STYLE_PLAIN, "%s", attempts);
    }
}

static void print_warnings(const struct record *record, FILE *stream)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    warnings_of_steps(record, warnings);
    for (size_t i = 0; i < warnings->len; i++)
        say_styled(stream, STYLE_WARNING, "warning: %s",
                   (const char *)g_ptr_array_index(warnings, i));
}

static void print_waits(const struct ledger *ledger, FILE *stream)
{
    const GArray *waits = ledger->observations.waits;
    for (size_t i = 0; i < MIN(waits->len, FINDINGS_SHOWN); i++) {
        struct listed_wait wait = g_array_index(waits, struct listed_wait, i);
        struct step step = sequence_step(ledger->sequence, wait.step);
        say_styled(stream, STYLE_PLAIN, "step %u (line %u) took %s of its %s", wait.step + 1,
                   step.line, duration_rounded(wait.took).text, duration_exact(step.within).text);
    }
    if (waits->len > FINDINGS_SHOWN)
        say_styled(stream, STYLE_PLAIN, "... and %u more waits, in the run folder",
                   waits->len - FINDINGS_SHOWN);
}

static void print_timing(const struct ledger *ledger, FILE *stream)
{
    g_autoptr(GString) more = g_string_new(NULL);
    if (ledger->retries > 0)
        g_string_printf(more, "retries %zu, ", ledger->retries);
    if (ledger->observations.longest_unobserved > 0)
        g_string_append_printf(more, "outputs unobserved for at most %s, ",
                               duration_rounded(ledger->observations.longest_unobserved).text);
    say_styled(stream, STYLE_PLAIN, "timing: lateness p99 %.2f ms, overruns %zu, %s%s",
               (double)histogram_percentile(&ledger->lateness, 99) / MILLISECOND, ledger->overruns,
               more->str,
               ledger_playback(ledger)->grant.priority ? "real-time priority"
                                                       : "no real-time priority");
}

void summary_print(const struct record *record, FILE *stream)
{
    const struct ledger *ledger = record->ledger;
    enum verdict verdict = ledger_verdict(ledger);
    g_autofree char *name = g_ascii_strup(verdict_name(verdict), -1);
    g_autofree char *totals = wording_totals(ledger, count_findings(record));
    g_autofree char *conclusion =
        record->diagnosis ? diagnosis_conclusion(record->diagnosis, ledger) : NULL;
    bool simulated = json_get_boolean(record->manifest, "simulated");

    print_findings(record, stream);
    if (conclusion)
        say_styled(stream, STYLE_PLAIN, "%s", conclusion);
    plant_result_print_story(ledger, stream);
    plant_result_print_figures(ledger, stream);
    print_waits(ledger, stream);
    print_warnings(record, stream);
    if (ledger->failure_count > 0 && ledger->steps_run < ledger->steps_chosen &&
        ledger_is_finished(ledger))
        say_styled(stream, STYLE_PLAIN, "steps that lie behind a failure were not run");
    say_styled(stream, summary_style(verdict), "%s%s: %s", name,
               manifest_is_simulated(record->manifest) ? " (simulated)" : "", totals);
    if (!simulated && ledger->lateness.count > 0)
        print_timing(ledger, stream);
    say_styled(stream, STYLE_PLAIN, "record: %s", record->folder);
}
