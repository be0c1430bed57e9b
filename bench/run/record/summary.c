#include "run/record/summary.h"

#include "run/record/result.h"
#include "run/record/warnings.h"
#include "run/record/wording.h"

enum {
    FINDINGS_SHOWN = 5,
    STEPS_BEFORE_SHOWN = 4,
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
    struct bits last = sequence_step(sequence, finding->step).inputs;
    for (size_t i = 0; i < finding->before.count; i++) {
        struct bits earlier = sequence_step(sequence, finding->before.steps[i].step).inputs;
        columns.inputs = bits_or(columns.inputs, bits_xor(earlier, last));
    }
    return columns;
}

/* With no `values`, the cells hold the names. */
static void append_cells(GString *line, const struct names *names, struct bits shown,
                         const struct bits *values, struct bits marked)
{
    g_string_append(line, " |");
    for (size_t i = 0; i < names_count(names); i++) {
        const char *name = names_at(names, i);
        if (!bits_get(shown, i))
            continue;
        if (values)
            g_string_append_printf(line, " %*d%c", (int)g_utf8_strlen(name, -1),
                                   bits_get(*values, i), bits_get(marked, i) ? '!' : ' ');
        else
            g_string_append_printf(line, " %s ", name);
    }
}

static void print_row(const struct sequence *sequence, struct columns columns,
                      const struct trail_step *row, struct bits marked, FILE *stream)
{
    g_autoptr(GString) line = g_string_new("      step    line");
    struct step step = row ? sequence_step(sequence, row->step) : (struct step){0};
    if (row)
        g_string_printf(line, "%10u %7u", row->step + 1, step.line);
    append_cells(line, sequence->signals.inputs, columns.inputs, row ? &step.inputs : NULL,
                 (struct bits){0});
    append_cells(line, sequence->signals.outputs, columns.outputs, row ? &row->observed : NULL,
                 marked);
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

static void print_finding(const struct sequence *sequence, const struct finding *finding,
                          FILE *stream)
{
    g_autofree char *headline = wording_headline(sequence, finding);
    g_autofree char *changed = wording_changed_inputs(sequence, finding);
    g_autofree char *timing = wording_detail(sequence, finding);
    const char *note = sequence_text(sequence, sequence_step(sequence, finding->step).note);

    say_styled(stream, finding->fails ? STYLE_BAD : STYLE_WARNING, "%s", headline);
    if (note[0] != '\0')
        say_styled(stream, STYLE_PLAIN, "  note: %s", note);
    say_styled(stream, STYLE_PLAIN, "  inputs changed: %s", changed);
    for (size_t i = 0; i < sequence_output_count(sequence); i++) {
        if (!bits_get(finding->judgement.differing, i))
            continue;
        g_autofree char *output = wording_output(sequence, finding, i);
        say_styled(stream, STYLE_PLAIN, "  %s", output);
    }
    say_styled(stream, STYLE_PLAIN, "  %s", timing);
    if (judgement_is_mismatch(&finding->judgement))
        print_trail(sequence, finding, stream);
    fputc('\n', stream);
}

/* Failures come first, so that a heap of late steps cannot hide one. */
static void print_findings(const struct ledger *ledger, FILE *stream)
{
    size_t shown = 0;
    for (int fails = 1; fails >= 0; fails--) {
        for (size_t i = 0; i < ledger->findings->len && shown < FINDINGS_SHOWN; i++) {
            if (ledger_finding(ledger, i)->fails != fails)
                continue;
            print_finding(ledger->sequence, ledger_finding(ledger, i), stream);
            shown++;
        }
    }
    size_t rest = ledger->failure_count + ledger->doubt_count - shown;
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
    g_autofree char *totals = wording_totals(ledger);
    bool simulated = json_get_boolean(record->manifest, "simulated");

    print_findings(ledger, stream);
    print_warnings(record, stream);
    if (ledger->failure_count > 0 && ledger->steps_run < ledger->sequence->step_count &&
        ledger_playback(ledger)->end == PLAYBACK_FINISHED)
        say_styled(stream, STYLE_PLAIN, "steps that lie behind a failure were not run");
    say_styled(stream, summary_style(verdict), "%s%s: %s", name, simulated ? " (simulated)" : "",
               totals);
    if (!simulated && ledger->lateness.count > 0)
        print_timing(ledger, stream);
    say_styled(stream, STYLE_PLAIN, "record: %s", record->folder);
}
