#include "run/record/result.h"

#include "base/version.h"
#include "run/record/acceptance.h"
#include "run/record/plant_result.h"
#include "run/record/result_numbers.h"
#include "run/record/warnings.h"
#include "run/record/wording.h"
#include "sequence/step_numbers.h"

#include <string.h>

enum {
    FINDINGS_WITH_CONTEXT = 20
}; /* of the failures, and as many of the rest */

static void put_microseconds(json_t *object, const char *key, nanos duration)
{
    json_object_set_new(object, key, json_integer(duration / MICROSECOND));
}

const char *result_explain_ending(const struct playback *playback)
{
    if (!playback || playback->end == PLAYBACK_OPEN)
        return "the run did not come to an end: it is still going, or was killed or lost power";
    return playback->message;
}

static json_t *describe_signals(const struct sequence *sequence, const struct finding *finding)
{
    struct step step = sequence_step(sequence, finding->step);
    json_t *signals = json_array();
    for (struct bits left = finding->judgement.differing; bits_any(left);) {
        size_t output = bits_take_lowest(&left);
        g_autofree char *text = wording_output(sequence, finding, output);
        json_t *signal =
            json_pack("{s:s, s:i, s:i}", "name", names_at(sequence->signals.outputs, output),
                      "expected", bits_get(step.expected.values, output), "observed",
                      bits_get(finding->judgement.observed.bits, output));
        g_autofree char *timed = wording_timed_output(sequence, finding, output);
        bool is_numeric = quantities_find(&sequence->signals.numeric_outputs, output) != NULL;
        if (is_numeric)
            result_put_band(signal, sequence, finding, output);
        if (is_numeric || timed)
            json_put_text(signal, "text", text);
        json_array_append_new(signals, signal);
    }
    return signals;
}

/* `observed` is NULL for a step that was not played next. */
static json_t *describe_step(const struct sequence *sequence, size_t index,
                             const struct values *observed)
{
    struct step step = sequence_step(sequence, index);
    char text[MAX_SIGNALS + 1];
    json_t *object = json_object();
    json_put_count(object, "step", index + 1);
    step_format_inputs(sequence, step.inputs, text);
    json_put_text(object, "inputs", text);
    step_format_outputs(sequence, &step.expected, text);
    json_put_text(object, "expected", text);
    if (observed)
        step_format_observed(sequence, observed->bits, text);
    json_put_text(object, "observed", observed ? text : NULL);
    if (step.hold > 0)
        json_put_text(object, "hold", duration_exact(step.hold).text);
    if (sequence_caption(sequence, index).label != NO_TEXT)
        json_put_text(object, "label",
                      sequence_text(sequence, sequence_caption(sequence, index).label));
    if (step.within > 0)
        json_put_text(object, "within", duration_exact(step.within).text);
    result_put_step_numbers(object, sequence, index, observed);
    return object;
}

static json_t *describe_context(const struct sequence *sequence, const struct finding *finding)
{
    enum {
        STEPS_AFTER = 2
    };
    json_t *steps = json_array();
    size_t end =
        MIN(finding->step + 1 + STEPS_AFTER, sequence_segment(sequence, finding->segment)->end);
    for (size_t i = 0; i < finding->before.count; i++)
        json_array_append_new(steps, describe_step(sequence, finding->before.steps[i].step,
                                                   &finding->before.steps[i].observed));
    json_array_append_new(steps,
                          describe_step(sequence, finding->step, &finding->judgement.observed));
    for (size_t i = finding->step + 1; !finding->is_detour && i < end; i++)
        json_array_append_new(steps, describe_step(sequence, i, NULL));
    return steps;
}

static void put_words(json_t *object, const struct sequence *sequence,
                      const struct finding *finding)
{
    g_autofree char *headline = wording_headline(sequence, finding);
    g_autofree char *changed = wording_changed_inputs(sequence, finding);
    g_autofree char *timing = wording_detail(sequence, finding);
    json_put_text(object, "headline", headline);
    json_put_text(object, "inputs_changed", changed);
    json_put_text(object, "detail", timing);
    json_put_text(object, "note",
                  sequence_text(sequence, sequence_step(sequence, finding->step).note));
}

static json_t *describe_finding(const struct sequence *sequence, const struct finding *finding)
{
    const struct judgement *judgement = &finding->judgement;
    json_t *object = json_object();
    json_put_text(object, "kind", OUTCOME_NAMES[judgement->outcome]);
    json_put_text(object, "segment", sequence_segment(sequence, finding->segment)->name);
    json_put_count(object, "step", finding->step + 1);
    json_put_count(object, "line", sequence_step(sequence, finding->step).line);
    json_object_set_new(object, "signals", describe_signals(sequence, finding));
    json_put_boolean(object, "fails", finding->fails);
    json_put_count(object, "attempt", finding->attempt);
    json_put_count(object, "count", finding->count);
    put_microseconds(object, "observed_us", judgement->observed_at);
    if (judgement->outcome == OUTCOME_LATE)
        put_microseconds(object, "right_us", judgement->right_at);
    if (judgement->never)
        json_put_text(object, judgement_is_of_response(judgement) ? "response" : "never",
                      judgement->never);
    if (judgement->remark != REMARK_NONE) {
        json_put_text(object, "remark", REMARK_NAMES[judgement->remark]);
        json_put_text(object, "explanation", remark_explanation(judgement->remark));
    }
    if (finding->is_timed && judgement->outcome == OUTCOME_UNSTABLE)
        put_microseconds(object, "changed_us", MAX(judgement->observed_at - finding->offset, 0));
    put_words(object, sequence, finding);
    acceptance_put_caption(object, sequence, finding->step);
    return object;
}

static json_t *describe_findings(const struct record *record)
{
    const struct ledger *ledger = record->ledger;
    json_t *findings = json_array();
    size_t with_context[2] = {0};
    for (size_t i = 0; i < ledger->findings->len; i++) {
        if (!diagnosis_is_leader(record->diagnosis, i))
            continue;
        struct finding finding = diagnosis_finding(record->diagnosis, ledger, i);
        json_t *object = describe_finding(ledger->sequence, &finding);
        if (!finding.is_of_interruption && !ledger->plant &&
            with_context[finding.fails]++ < FINDINGS_WITH_CONTEXT)
            json_object_set_new(object, "context", describe_context(ledger->sequence, &finding));
        /* What the operator last did need have nothing to do with it. */
        if (ledger->plant)
            json_put_text(object, "inputs_changed", "");
        diagnosis_put_finding(object, record->diagnosis, ledger, i);
        json_array_append_new(findings, object);
    }
    return findings;
}

static json_t *describe_glitch(const struct sequence *sequence, const struct listed_glitch *listed)
{
    struct step step = sequence_step(sequence, listed->step);
    g_autofree char *headline = wording_glitch(sequence, listed);
    json_t *signals = json_array();
    for (struct bits left = listed->glitch.outputs; bits_any(left);) {
        size_t output = bits_take_lowest(&left);
        bool is_numeric = quantities_find(&sequence->signals.numeric_outputs, output) != NULL;
        json_array_append_new(
            signals,
            json_pack("{s:s, s:o}", "name", names_at(sequence->signals.outputs, output), "expected",
                      is_numeric ? json_null()
                                 : json_integer(bits_get(step.expected.values, output))));
    }
    json_t *object = json_object();
    json_put_text(object, "segment", sequence_segment(sequence, listed->segment)->name);
    json_put_count(object, "step", listed->step + 1);
    json_put_count(object, "line", step.line);
    json_object_set_new(object, "signals", signals);
    json_put_count(object, "count", listed->count);
    put_microseconds(object, "from_us", listed->glitch.from);
    put_microseconds(object, "until_us", listed->glitch.until);
    json_put_text(object, "headline", headline);
    return object;
}

static void put_glitches(json_t *result, const struct ledger *ledger)
{
    const struct observations *seen = &ledger->observations;
    json_t *glitches = json_array();
    for (size_t i = 0; i < seen->glitches->len; i++)
        json_array_append_new(glitches,
                              describe_glitch(ledger->sequence, observations_glitch(seen, i)));
    json_object_set_new(result, "glitches", glitches);
    json_put_count(result, "glitches_omitted", seen->glitches_omitted);
}

/* Those from before the run are in its manifest. */
static void put_warnings(json_t *result, const struct record *record)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    warnings_of_run(record, warnings);
    json_auto_t *later = json_texts(warnings);
    json_t *all = json_array();
    json_array_extend(all, json_object_get(record->manifest, "warnings"));
    json_array_extend(all, later);
    json_object_set_new(result, "warnings", all);
}

static json_t *describe_segments(const struct ledger *ledger)
{
    json_t *segments = json_array();
    for (size_t i = 0; i < ledger->sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(ledger->sequence, i);
        const struct segment_tally *tally = &ledger->segments[i];
        enum verdict verdict = ledger_segment_verdict(ledger, i);
        json_t *object = json_object();
        json_put_text(object, "name", segment->name);
        json_put_text(object, "verdict", verdict == VERDICT_ABORTED ? NULL : verdict_name(verdict));
        json_put_count(object, "steps", segment->end - segment->first);
        json_put_count(object, "attempts", tally->attempts);
        json_put_count(object, "failed", tally->failed_attempts);
        json_put_count(object, "passed", tally->passed_attempts);
        put_microseconds(object, "duration_us", tally->duration);
        if (segment->is_left_out)
            json_put_boolean(object, "left_out", true);
        if (tally->failed_attempts > 0)
            json_put_count(object, "failed_step", tally->first_failed_step + 1);
        json_array_append_new(segments, object);
    }
    return segments;
}

/* Each bin is [from, to, count]. The last takes the whole tail, which would otherwise squash the
 * rest. */
static json_t *describe_bins(const struct histogram *histogram)
{
    enum {
        BINS = 16
    };
    nanos low = histogram_percentile(histogram, 0);
    nanos wanted = (histogram_percentile(histogram, 99) - low) / (BINS - 1);
    nanos width = 10 * MICROSECOND;
    for (int i = 0; width < MAX(wanted, low / 100); i++)
        width = i % 3 == 1 ? width * 5 / 2 : width * 2;
    json_t *bins = json_array();
    for (nanos from = low * 99 / 100 / width * width;
         histogram->count > 0 && from <= histogram->max;) {
        nanos to = json_array_size(bins) == BINS ? MAX(histogram->max + MICROSECOND, from + width)
                                                 : from + width;
        json_array_append_new(bins,
                              json_pack("[I, I, I]", (json_int_t)(from / MICROSECOND),
                                        (json_int_t)(to / MICROSECOND),
                                        (json_int_t)histogram_count_between(histogram, from, to)));
        from = to;
    }
    return bins;
}

static json_t *describe_spread(const struct histogram *histogram)
{
    json_t *spread = json_object();
    put_microseconds(spread, "p50", histogram_percentile(histogram, 50));
    put_microseconds(spread, "p99", histogram_percentile(histogram, 99));
    put_microseconds(spread, "max", histogram->max);
    return spread;
}

static json_t *describe_timing(const struct record *record)
{
    const struct ledger *ledger = record->ledger;
    const struct timing *settings = &record->bench->timing;
    bool has_started = ledger->playbacks->len > 0;
    struct realtime_grant throughout = {has_started, has_started};
    for (size_t i = 0; i < ledger->playbacks->len; i++) {
        throughout.priority &= g_array_index(ledger->playbacks, struct playback, i).grant.priority;
        throughout.memory &= g_array_index(ledger->playbacks, struct playback, i).grant.memory;
    }

    json_t *timing = json_object();
    json_put_boolean(timing, "realtime", throughout.priority);
    json_put_boolean(timing, "memory_locked", throughout.memory);
    json_put_count(timing, "overruns", ledger->overruns);
    json_put_count(timing, "pauses", ledger->pauses);
    json_put_count(timing, "retries", ledger->retries);
    json_object_set_new(timing, "lateness_us", describe_spread(&ledger->lateness));
    json_object_set_new(timing, "response_us", describe_spread(&ledger->response));
    json_object_set_new(timing, "lateness_bins", describe_bins(&ledger->lateness));
    json_object_set_new(timing, "response_bins", describe_bins(&ledger->response));
    put_microseconds(timing, "max_skew_us", ledger->longest_skew);
    put_microseconds(timing, "min_settle_us", ledger->lateness.count ? ledger->shortest_settle : 0);
    if (ledger->observations.longest_unobserved > 0)
        put_microseconds(timing, "max_unobserved_us", ledger->observations.longest_unobserved);
    put_microseconds(timing, "write_us", ledger->pace.write);
    put_microseconds(timing, "read_us", ledger->pace.read);
    put_microseconds(timing, "period_us", MAX(ledger->pace.period, settings->period));
    put_microseconds(timing, "settle_us", settings->settle);
    put_microseconds(timing, "stable_for_us", settings->stable_for);
    put_microseconds(timing, "grace_us", settings->grace);
    put_microseconds(timing, "tolerance_us", settings->tolerance);
    json_put_text(timing, "watch", WATCH_NAMES[settings->watch]);
    json_put_text(timing, "glitches", settings->glitches_fail ? "fail" : "note");
    return timing;
}

static json_t *describe_interruptions(const struct ledger *ledger)
{
    json_t *interruptions = json_array();
    for (size_t i = 0; i + 1 < ledger->playbacks->len; i++) {
        const struct playback *playback = &g_array_index(ledger->playbacks, struct playback, i);
        json_t *object = json_object();
        json_put_text(object, "reason", PLAYBACK_END_NAMES[playback->end]);
        json_put_text(object, "message",
                      playback->end == PLAYBACK_OPEN ? "killed, or lost power" : playback->message);
        json_put_boolean(object, "safe_state", playback->is_safe);
        json_put_text(object, "resumed", playback[1].started.text);
        json_array_append_new(interruptions, object);
    }
    return interruptions;
}

static json_t *header_lines(const struct sequence *sequence, const char *prefix)
{
    json_t *lines = json_array();
    for (size_t i = 0; i < sequence->comments->len; i++) {
        const char *comment = g_ptr_array_index(sequence->comments, i);
        if (g_str_has_prefix(comment, prefix))
            json_array_append_new(lines, json_text(comment + strlen(prefix)));
    }
    return lines;
}

static void put_basis(json_t *result, const struct record *record)
{
    const struct sequence *sequence = record->sequence;
    json_t *assumptions = header_lines(sequence, "assumes: ");
    if (record->bench->reset.kind == RESET_NONE)
        json_array_append_new(assumptions,
                              json_string("the bench has no reset: the PLC was freshly started, "
                                          "with its inputs at their safe values"));
    if (ledger_doubted_a_start(record->ledger, REMARK_RESET_UNCONFIRMED))
        json_array_append_new(
            assumptions, json_string("the PLC restarted when the link dropped at each of two reset "
                                     "signals, neither of which it acknowledged"));
    json_object_set_new(result, "header", header_lines(sequence, ""));
    json_object_set_new(result, "coverage", header_lines(sequence, "coverage: "));
    json_object_set_new(result, "assumptions", assumptions);
    json_object_set_new(result, "inputs", json_words(names_list(sequence->signals.inputs)));
    json_object_set_new(result, "outputs", json_words(names_list(sequence->signals.outputs)));
}

static void put_ending(json_t *result, const struct playback *playback)
{
    enum playback_end end = playback ? playback->end : PLAYBACK_OPEN;
    json_put_text(result, "ending", PLAYBACK_END_NAMES[end]);
    json_put_text(result, "error",
                  end == PLAYBACK_FINISHED ? NULL : result_explain_ending(playback));
    json_put_boolean(result, "safe_state", playback && playback->is_safe);
    json_put_text(result, "safe_state_error",
                  playback && playback->safe_problem[0] ? playback->safe_problem : NULL);
    json_put_text(result, "ended",
                  playback && playback->ended.text[0] ? playback->ended.text : NULL);
}

json_t *result_build(const struct record *record)
{
    const struct ledger *ledger = record->ledger;
    json_t *result = json_object();
    json_t *steps = json_object();
    json_put_count(steps, "total", record->sequence->step_count);
    if (json_object_get(record->manifest, "selection"))
        json_put_count(steps, "chosen", ledger->steps_chosen);
    json_put_count(steps, "run", ledger->steps_run);
    json_put_count(steps, "late", ledger->steps_late);

    json_put_count(result, "format", PLCBENCH_FORMAT);
    json_put_text(result, "verdict", verdict_name(ledger_verdict(ledger)));
    json_put_boolean(result, "complete", ledger_is_complete(ledger));
    json_put_boolean(result, "simulated", manifest_is_simulated(record->manifest));
    json_object_set_new(result, "steps", steps);
    json_object_set_new(result, "findings", describe_findings(record));
    json_put_count(result, "findings_omitted",
                   ledger->failure_count + ledger->doubt_count - ledger->findings->len);
    if (json_object_get(json_object_get(record->manifest, "options"), "specification"))
        diagnosis_put_result(result, record->diagnosis, ledger);
    put_glitches(result, ledger);
    json_object_set_new(result, "segments", describe_segments(ledger));
    json_object_set_new(result, "timing", describe_timing(record));
    put_ending(result, ledger_playback(ledger));
    json_object_set_new(result, "interruptions", describe_interruptions(ledger));
    json_put_text(result, "folder", record->folder);
    put_warnings(result, record);
    json_object_update_missing(result, record->manifest);
    put_basis(result, record);
    acceptance_put(result, record);
    result_put_numbers(result, ledger);
    plant_result_put(result, ledger);
    json_put(result, "nevers", json_texts(record->bench->nevers));
    return result;
}

bool result_save(const struct record *record, struct error *error)
{
    g_autofree char *path = record_path(record, RESULT_FILE);
    json_auto_t *result = result_build(record);
    return json_save(result, path, error);
}
