#include "run/record/log_format.h"

#include "base/json.h"
#include "base/version.h"
#include "sequence/step_numbers.h"

#include <math.h>

const char *const EVENT_NAMES[] = {
    "started",       "warmed-up",   "attempt",     "manual-reset", "initialised",
    "step",          "attempt-end", "segment-end", "slow-replay",  "too-slow",
    "plc-restarted", "happening",   "paused",      "continued",    NULL,
};

const char *const STEP_PURPOSE_NAMES[] = {"step", "way-back", "replay", NULL};

/*
 * Step lines are put together by hand: they hold only numbers and fixed words, and at full speed
 * building a JSON tree for each would take longer than the step.
 */
static void append_number(GString *log, const char *key, int64_t value)
{
    char digits[24];
    char *first = digits + sizeof digits;
    uint64_t rest = (uint64_t)MAX(value, 0);
    do {
        *--first = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    g_string_append(log, key);
    g_string_append_len(log, first, digits + sizeof digits - first);
}

static void append_word(GString *log, const char *key, const char *word)
{
    g_string_append(log, key);
    g_string_append_c(log, '"');
    g_string_append(log, word);
    g_string_append_c(log, '"');
}

#define KEY(name) ",\"" name "\":"

static void append_outputs(GString *log, const char *key, struct bits outputs,
                           const struct sequence *sequence)
{
    char text[MAX_SIGNALS + 1];
    bits_format(outputs, sequence_output_count(sequence), text);
    append_word(log, key, text);
}

static void append_inputs(GString *log, size_t step, const struct sequence *sequence)
{
    for (size_t i = 0; i < sequence->signals.numeric_inputs.count; i++) {
        struct number_cell cell = step_input_cell(sequence, step, i);
        g_string_append(log, i == 0 ? KEY("input_numbers") "[" : ",");
        if (cell.form == FORM_RANGE)
            g_string_append_printf(log, "[%s,%s]", number_typed(cell.first).text,
                                   number_typed(cell.second).text);
        else
            g_string_append(log, number_typed(cell.first).text);
    }
    if (sequence->signals.numeric_inputs.count > 0)
        g_string_append_c(log, ']');
}

/* JSON has no NaN or infinity, so those are strings. */
static void append_observed(GString *log, const struct values *observed,
                            const struct quantities *numeric)
{
    for (size_t i = 0; i < numeric->count; i++) {
        const char *before = i == 0 ? KEY("observed_numbers") "[" : ",";
        struct number_text number = quantity_text(&numeric->of[i], observed->numbers[i]);
        if (isfinite(observed->numbers[i]))
            g_string_append(g_string_append(log, before), number.text);
        else
            append_word(log, before, number.text);
    }
    if (numeric->count > 0)
        g_string_append_c(log, ']');
}

static void append_text(GString *log, const char *key, const char *text)
{
    json_auto_t *string = json_text(text);
    g_autofree char *quoted = json_dumps(string, JSON_ENCODE_ANY);
    g_string_append(g_string_append(log, key), quoted);
}

static void append_signals(GString *log, const struct event *event, const struct sequence *sequence)
{
    const struct judgement *judgement = &event->record.judgement;
    struct step step = sequence_step(sequence, event->step);
    char text[MAX_SIGNALS + 1];

    step_format_inputs(sequence, step.inputs, text);
    append_word(log, KEY("inputs"), text);
    step_format_outputs(sequence, &step.expected, text);
    append_word(log, KEY("expected"), text);
    step_format_observed(sequence, judgement->observed.bits, text);
    append_word(log, KEY("observed"), text);
    append_inputs(log, event->step, sequence);
    append_observed(log, &judgement->observed, &sequence->signals.numeric_outputs);
    if (judgement->never)
        append_text(log, KEY("never"), judgement->never);
    if (judgement->moment)
        append_text(log, KEY("moment"), judgement->moment);
    if (judgement->outcome != OUTCOME_OK) {
        append_outputs(log, KEY("differing"), judgement->differing, sequence);
        append_number(log, KEY("observed_us"), judgement->observed_at / MICROSECOND);
    }
    if (bits_any(judgement->glitch.outputs)) {
        append_outputs(log, KEY("glitch"), judgement->glitch.outputs, sequence);
        append_number(log, KEY("glitch_from_us"), judgement->glitch.from / MICROSECOND);
        append_number(log, KEY("glitch_until_us"), judgement->glitch.until / MICROSECOND);
    }
    if (bits_any(judgement->moved_early)) {
        append_outputs(log, KEY("moved_early"), judgement->moved_early, sequence);
        append_number(log, KEY("moved_early_us"), judgement->moved_early_at / MICROSECOND);
    }
}

static void append_step(GString *log, const struct event *event, const struct sequence *sequence)
{
    const struct step_record *record = &event->record;
    append_number(log, KEY("step"), event->step + 1);
    if (event->purpose != STEP_IN_TURN)
        append_number(log, KEY("segment"), event->segment + 1);
    append_word(log, KEY("result"), OUTCOME_NAMES[record->judgement.outcome]);
    if (record->judgement.remark != REMARK_NONE)
        append_word(log, KEY("remark"), REMARK_NAMES[record->judgement.remark]);
    append_signals(log, event, sequence);
    append_number(log, KEY("start_us"), record->start / MICROSECOND);
    if (record->wrote) {
        append_number(log, KEY("lateness_us"), record->lateness / MICROSECOND);
        append_number(log, KEY("write_us"), record->write_time / MICROSECOND);
        append_number(log, KEY("settle_us"), record->first_read / MICROSECOND);
    }
    append_number(log, KEY("right_us"), record->judgement.right_at / MICROSECOND);
    append_number(log, KEY("reads"), record->judgement.reads);
    append_number(log, KEY("unobserved_us"), record->unobserved / MICROSECOND);
    if (record->answered > 0)
        append_number(log, KEY("answered_us"), record->answered / MICROSECOND);
    if (record->skew > 0)
        append_number(log, KEY("skew_us"), record->skew / MICROSECOND);
    if (record->retries > 0)
        append_number(log, KEY("retries"), record->retries);
    if (record->overran)
        g_string_append(log, KEY("overrun") "true");
}

static void append_start(GString *log, const struct event *event)
{
    append_number(log, KEY("format"), PLCBENCH_FORMAT);
    append_word(log, KEY("time"), event->started.time.text);
    g_string_append_printf(log, KEY("realtime") "%s" KEY("memory_locked") "%s",
                           event->started.grant.priority ? "true" : "false",
                           event->started.grant.memory ? "true" : "false");
}

static void append_pace(GString *log, const struct pace *pace)
{
    append_number(log, KEY("write_us"), pace->write / MICROSECOND);
    append_number(log, KEY("read_us"), pace->read / MICROSECOND);
    append_number(log, KEY("step_us"), pace->step / MICROSECOND);
    append_number(log, KEY("period_us"), pace->period / MICROSECOND);
}

static void append_happening(GString *log, const struct happening *happening,
                             const struct plant *plant)
{
    struct number_text value = number_exact(happening->value, NUMBER_FLOAT64);
    append_number(log, KEY("at_us"), happening->at / MICROSECOND);
    append_word(log, KEY("kind"), HAPPENING_NAMES[happening->kind]);
    append_number(log, KEY("index"), happening->index);
    if ((int)happening->kind < TRACK_KINDS)
        append_text(log, KEY("name"), happening_subject(plant, happening->kind, happening->index));
    if (happening->kind == HAPPENING_STATE)
        append_text(log, KEY("state"),
                    plant_state_name(plant, happening->index, (size_t)happening->value));
    if (isfinite(happening->value))
        g_string_append(g_string_append(log, KEY("value")), value.text);
    else
        append_word(log, KEY("value"), value.text);
}

void log_format_event(GString *log, const struct event *event, const struct ledger *ledger)
{
    append_word(log, "{\"event\":",
                event->kind == EVENT_STEP ? STEP_PURPOSE_NAMES[event->purpose]
                                          : EVENT_NAMES[event->kind]);
    if (event->kind == EVENT_STARTED)
        append_start(log, event);
    else if (event->kind == EVENT_WARMED_UP)
        append_pace(log, &event->pace);
    else if (event->kind == EVENT_STEP)
        append_step(log, event, ledger->sequence);
    else
        append_number(log, KEY("segment"), event->segment + 1);
    if (event->kind == EVENT_HAPPENING)
        append_happening(log, &event->happening, ledger->plant->plant);
    if (event->kind == EVENT_PAUSED)
        append_number(log, KEY("step"), event->step + 1);
    if ((event->kind == EVENT_INITIALISED || event->kind == EVENT_PAUSED) &&
        event->doubt != REMARK_NONE)
        append_word(log, KEY("remark"), REMARK_NAMES[event->doubt]);
    g_string_append(log, "}\n");
}

void log_format_ending(GString *log, const struct playback *playback)
{
    json_auto_t *line = json_pack(
        "{s:s, s:s, s:s, s:o, s:b, s:o}", "event", LOG_ENDING, "time", playback->ended.text,
        "reason", PLAYBACK_END_NAMES[playback->end], "message", json_text(playback->message),
        "safe", playback->is_safe, "safe_problem", json_text(playback->safe_problem));
    if (playback->step > 0)
        json_add_count(line, "step", playback->step);
    if (playback->retries > 0)
        json_add_count(line, "retries", playback->retries);
    g_autofree char *text = json_line(line);
    g_string_append(log, text);
}
