#include "run/record/wording.h"

#include "base/words.h"
#include "sequence/step_numbers.h"

#include <string.h>

static GString *locate(const struct sequence *sequence, size_t segment, uint32_t step)
{
    GString *text = g_string_new(NULL);
    struct caption caption = sequence_caption(sequence, step);
    g_string_printf(text, "step %u (", step + 1);
    if (caption.label != NO_TEXT)
        g_string_append_printf(text, "your step %s, ", sequence_text(sequence, caption.label));
    g_string_append_printf(text, "%s %u, segment '%s'", sequence->line_word,
                           sequence_step(sequence, step).line,
                           sequence_segment(sequence, segment)->name);
    if (caption.test_case != NO_TEXT)
        g_string_append_printf(text, ", case '%s'", sequence_text(sequence, caption.test_case));
    g_string_append(text, "): ");
    return text;
}

char *wording_headline(const struct sequence *sequence, const struct finding *finding)
{
    static const char *const PHRASES[OUTCOME_COUNT] = {
        [OUTCOME_OK] = "ok",
        [OUTCOME_LATE] = "late outputs",
        [OUTCOME_WRONG] = "wrong outputs",
        [OUTCOME_UNSTABLE] = "unstable outputs",
        [OUTCOME_UNDECIDED] = "undecided",
        [OUTCOME_GLITCH] = "a glitch",
        [OUTCOME_NEVER] = "what must never happen did",
        [OUTCOME_UNANSWERED] = "no response in time",
    };
    GString *text = locate(sequence, finding->segment, finding->step);
    g_string_append(text, finding->judgement.remark == REMARK_RESTARTED
                              ? "the PLC restarted"
                              : PHRASES[finding->judgement.outcome]);
    if (finding->judgement.never)
        g_string_append_printf(text, ": %s", finding->judgement.never);
    if (finding->is_detour)
        g_string_append(text, ", on the way back from another failure");
    if (finding->count > 1)
        g_string_append_printf(text, ", seen %u times", finding->count);
    return g_string_free(text, FALSE);
}

static char *changes_between(const struct sequence *sequence, size_t previous, size_t step)
{
    const struct quantities *numeric = &sequence->signals.numeric_inputs;
    struct bits changed = step_changed_inputs(sequence, previous, step);
    struct bits now = sequence_step(sequence, step).inputs;
    GString *text = g_string_new(bits_any(changed) ? "" : "none");
    while (bits_any(changed)) {
        size_t input = bits_take_lowest(&changed);
        size_t number = quantities_number(numeric, input);
        g_string_append_printf(text, "%s%s ", text->len > 0 ? ", " : "",
                               names_at(sequence->signals.inputs, input));
        if (quantities_find(numeric, input))
            g_string_append_printf(
                text, "%s -> %s",
                number_typed(cell_final_value(step_input_cell(sequence, previous, number))).text,
                cell_written(step_input_cell(sequence, step, number)).text);
        else
            g_string_append_printf(text, "%d -> %d", !bits_get(now, input), bits_get(now, input));
    }
    return g_string_free(text, FALSE);
}

char *wording_changed_inputs(const struct sequence *sequence, const struct finding *finding)
{
    const struct trail *before = &finding->before;
    if (before->count == 0)
        return g_strdup("none: the PLC had just been initialised");
    return changes_between(sequence, before->steps[before->count - 1].step, finding->step);
}

char *wording_coming_step(const struct sequence *sequence, uint32_t step)
{
    size_t segment = sequence_segment_of(sequence, step);
    const char *note = sequence_text(sequence, sequence_step(sequence, step).note);
    g_autofree char *changes = step == sequence_segment(sequence, segment)->first
                                   ? g_strdup("the PLC is initialised")
                                   : changes_between(sequence, step - 1, step);
    GString *text = locate(sequence, segment, step);
    g_string_append_printf(text, "%s%s%s",
                           g_str_equal(changes, "none") ? "no input changes" : changes,
                           note[0] != '\0' ? "; " : "", note);
    return g_string_free(text, FALSE);
}

char *wording_played_step(const struct sequence *sequence, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "step %u: %s ", event->step + 1, OUTCOME_NAMES[judgement->outcome]);
    for (size_t i = 0; i < sequence_output_count(sequence); i++)
        g_string_append_printf(
            text, " %s=%s%s", names_at(sequence->signals.outputs, i),
            quantities_text(&sequence->signals.numeric_outputs, &judgement->observed, i).text,
            judgement->outcome != OUTCOME_OK && bits_get(judgement->differing, i) ? "(!)" : "");
    return g_string_free(text, FALSE);
}

char *wording_expected(const struct sequence *sequence, size_t step, size_t output)
{
    const struct quantities *numeric = &sequence->signals.numeric_outputs;
    const struct quantity *quantity = quantities_find(numeric, output);
    if (!quantity)
        return g_strdup(bits_get(sequence_step(sequence, step).expected.values, output) ? "1"
                                                                                        : "0");
    return g_strdup(
        cell_described(step_output_cell(sequence, step, quantities_number(numeric, output)),
                       quantity)
            .text);
}

static const char *on_or_off(bool level)
{
    return level ? "on" : "off";
}

char *wording_timed_output(const struct sequence *sequence, const struct finding *finding,
                           size_t output)
{
    const struct judgement *judgement = &finding->judgement;
    const struct segment *segment =
        sequence_segment(sequence, sequence_segment_of(sequence, finding->step));
    struct step_shape shape = timeline_shape(sequence, segment, finding->step, &DEFAULT_TIMING);
    if (!finding->is_timed || !judgement_is_mismatch(judgement) ||
        quantities_find(&sequence->signals.numeric_outputs, output))
        return NULL;
    const char *name = names_at(sequence->signals.outputs, output);
    bool due = bits_get(shape.step.expected.values, output);
    /* Past a minute, the usual rounding would hide what the tolerance is about. */
    struct duration_text seen =
        judgement->observed_at < MINUTE
            ? duration_rounded(judgement->observed_at)
            : duration_tidy(judgement->observed_at / (10 * MILLISECOND) * (10 * MILLISECOND));
    struct duration_text end = duration_tidy(finding->offset + shape.step.hold);
    struct duration_text margin = duration_tidy(finding->tolerance);
    bool changes_at_entry =
        shape.has_entry &&
        bits_get(expectation_conflicts(&shape.step.expected, &shape.before), output);
    bool changes_at_exit =
        shape.has_exit &&
        bits_get(expectation_conflicts(&shape.step.expected, &shape.after), output);
    if (judgement->outcome == OUTCOME_WRONG)
        return changes_at_entry
                   ? g_strdup_printf(
                         "%s was still %s after %s; expected it to go %s after %s \u00b1 %s", name,
                         on_or_off(!due), seen.text, on_or_off(due),
                         duration_tidy(finding->offset).text, margin.text)
                   : NULL;
    if (changes_at_exit)
        return g_strdup_printf("%s went %s after %s; expected %s \u00b1 %s", name, on_or_off(!due),
                               seen.text, end.text, margin.text);
    return g_strdup_printf("%s went %s after %s; expected it to stay %s%s%s", name, on_or_off(!due),
                           seen.text, on_or_off(due), shape.step.hold > 0 ? " until " : "",
                           shape.step.hold > 0 ? end.text : "");
}

char *wording_output(const struct sequence *sequence, const struct finding *finding, size_t output)
{
    const struct quantities *numeric = &sequence->signals.numeric_outputs;
    const struct quantity *quantity = quantities_find(numeric, output);
    char *timed = wording_timed_output(sequence, finding, output);
    if (timed)
        return timed;
    g_autofree char *expected = wording_expected(sequence, finding->step, output);
    struct number_text observed = quantities_text(numeric, &finding->judgement.observed, output);
    /* A real number shows that it is one, so that nobody takes it to have been rounded. */
    bool is_real = quantity && (quantity->is_scaled || !number_type_is_whole(quantity->type));
    bool looks_whole = observed.text[strspn(observed.text, "-0123456789")] == '\0';
    return g_strdup_printf("%s: expected %s, observed %s%s",
                           names_at(sequence->signals.outputs, output), expected, observed.text,
                           is_real && looks_whole ? ".0" : "");
}

static void append_glitch(GString *text, const struct glitch *glitch)
{
    g_string_append_printf(text, "changed more than once between %s and %s after the write",
                           duration_rounded(glitch->from).text,
                           duration_rounded(glitch->until).text);
}

char *wording_glitch(const struct sequence *sequence, const struct listed_glitch *listed)
{
    g_autofree char *names = names_join(sequence->signals.outputs, listed->glitch.outputs);
    GString *text = locate(sequence, listed->segment, listed->step);
    g_string_append_printf(text, "%s ", names);
    append_glitch(text, &listed->glitch);
    if (listed->count > 1)
        g_string_append_printf(text, ", seen %u times", listed->count);
    return g_string_free(text, FALSE);
}

char *wording_timing(const struct finding *finding)
{
    const struct judgement *judgement = &finding->judgement;
    const char *since = finding->is_timed ? "the inputs last changed" : "the write";
    GString *text = g_string_new(NULL);
    if (judgement->outcome == OUTCOME_LATE)
        g_string_printf(text,
                        "right only %s after %s; if that is normal for this PLC, "
                        "'plcbench calibrate' will suggest a longer settle",
                        duration_rounded(judgement->right_at).text, since);
    else if (judgement->outcome == OUTCOME_GLITCH)
        append_glitch(text, &judgement->glitch);
    else if (judgement->outcome == OUTCOME_NEVER)
        g_string_printf(text, "seen %s after %s%s", duration_rounded(judgement->observed_at).text,
                        since, finding->fails ? ", which ended the run" : "");
    else if (judgement_is_of_response(judgement))
        g_string_printf(text, "%s %s after it was called for",
                        judgement->outcome == OUTCOME_UNANSWERED ? "no answer" : "answered",
                        duration_rounded(judgement->observed_at).text);
    else if (judgement->outcome != OUTCOME_UNDECIDED)
        g_string_printf(text, "%s %s after %s",
                        judgement->outcome == OUTCOME_WRONG ? "still wrong"
                                                            : "right at first, but wrong",
                        duration_rounded(judgement->observed_at).text, since);
    if (judgement->moment && text->len > 0)
        g_string_append_printf(text, "; at that moment %s", judgement->moment);
    if (judgement->remark != REMARK_NONE)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "",
                               remark_explanation(judgement->remark));
    return g_string_free(text, FALSE);
}

char *wording_detail(const struct sequence *sequence, const struct finding *finding)
{
    g_autofree char *timing = wording_timing(finding);
    if (finding->fails && sequence_is_generated(sequence) &&
        sequence_segment(sequence, finding->segment)->has_holds)
        return g_strdup_printf("%s; this holds if the PLC's scan is as short as the sequence "
                               "assumes, which 'plcbench calibrate' can show",
                               timing);
    if (!judgement_is_mismatch(&finding->judgement) ||
        !sequence_follows_other_case(sequence, finding->step))
        return g_steal_pointer(&timing);
    if (!sequence->case_title)
        return g_strdup_printf("%s; a heading makes no reset, unless --reset-each-case is given",
                               timing);
    return g_strdup_printf(
        "%s; the column '%s' makes no reset, so the PLC was as the case before "
        "left it; to reset before each case, add --reset-each-case, or call the column 'segment'",
        timing, sequence->case_title);
}

char *wording_attempts(const struct ledger *ledger, size_t segment)
{
    const struct segment_tally *tally = &ledger->segments[segment];
    if (tally->attempts < 2 || tally->failed_attempts == 0)
        return NULL;
    bool may_be_skew = tally->passed_attempts == 0 &&
                       ledger_segment_verdict(ledger, segment) == VERDICT_INCONCLUSIVE;
    return g_strdup_printf("segment '%s': of %u attempts, %u failed and %u passed%s",
                           sequence_segment(ledger->sequence, segment)->name, tally->attempts,
                           tally->failed_attempts, tally->passed_attempts,
                           may_be_skew ? "; they failed at different steps, as inputs that change "
                                         "together can make a correct PLC do"
                                       : "");
}

char *wording_totals(const struct ledger *ledger, size_t findings)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%zu of %zu step%s run", ledger->steps_run, ledger->steps_chosen,
                    words_plural(ledger->steps_chosen));
    if (ledger->steps_chosen < ledger->sequence->step_count)
        g_string_append_printf(text, ", in only %zu of the %u segments",
                               sequence_chosen_segments(ledger->sequence),
                               ledger->sequence->segments->len);
    if (findings > 0)
        g_string_append_printf(text, ", %zu finding%s", findings, words_plural(findings));
    if (ledger->playbacks->len > 1)
        g_string_append_printf(text, ", %u interruption%s", ledger->playbacks->len - 1,
                               words_plural(ledger->playbacks->len - 1));
    if (ledger->steps_late > 0)
        g_string_append_printf(text, ", %zu late", ledger->steps_late);
    return g_string_free(text, FALSE);
}
