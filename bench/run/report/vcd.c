/*
 * A value change dump, from the log. A Boolean is one bit wide, since PulseView reads no others.
 * A number is a real, and its band two more, which are NaN where there is no limit.
 * An output's change is drawn when the bench saw it, which may be later than it happened.
 */
#include "run/record/log_read.h"
#include "run/report/report.h"
#include "run/report/vcd_names.h"
#include "run/step/ramp.h"
#include "sequence/step_numbers.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum group {
    INPUTS,
    EXPECTED,
    OBSERVED,
    MARKS,
    HIGH_ENDS, /* of the bands, whose low ends are EXPECTED */
    GROUP_COUNT
};

struct dump {
    FILE *stream;
    const struct sequence *sequence;
    char shown[GROUP_COUNT][MAX_SIGNALS + 1];
    struct number_text shown_numbers[GROUP_COUNT][MAX_NUMBERS];
    int64_t time;   /* the latest written, in microseconds */
    nanos playback; /* where this playback's times count from */
    nanos origin;   /* the latest completed write, or the end of a wait */
    const struct timing *timing;
    nanos answer_time;
    struct ramp ramp;
    nanos ramp_end;    /* FOREVER, unless a finding cut it short */
    int64_t ramp_step; /* the next to be drawn */
    bool tick;
};

static void declare(FILE *stream, GHashTable *used, const char *scope, enum group group,
                    const char *const *names, struct bits numeric)
{
    fprintf(stream, "$scope module %s $end\n", scope);
    for (size_t i = 0; names[i]; i++) {
        bool is_real = bits_get(numeric, i);
        const char *suffix = is_real ? "_low" : "_expected";
        vcd_declare(stream, used, is_real, (char)('i' + group), i, names[i],
                    group == EXPECTED ? suffix : "");
        if (is_real && group == EXPECTED)
            vcd_declare(stream, used, true, 'i' + HIGH_ENDS, i, names[i], "_high");
    }
    fputs("$upscope $end\n", stream);
}

static void advance(struct dump *dump, nanos time)
{
    if (time / MICROSECOND > dump->time)
        fprintf(dump->stream, "#%" PRId64 "\n", dump->time = time / MICROSECOND);
}

static void show(struct dump *dump, nanos time, enum group group, const char *values,
                 struct bits numeric)
{
    for (size_t i = 0; values[i]; i++) {
        char value = values[i] == '-' ? 'x' : values[i];
        if (dump->shown[group][i] == value || bits_get(numeric, i))
            continue;
        advance(dump, time);
        dump->shown[group][i] = value;
        fprintf(dump->stream, "%c%c%zu\n", value, 'i' + group, i);
    }
}

static void show_number(struct dump *dump, nanos time, enum group group, size_t number,
                        double value)
{
    const struct signals *signals = &dump->sequence->signals;
    const struct quantities *numeric =
        group == INPUTS ? &signals->numeric_inputs : &signals->numeric_outputs;
    struct number_text text = number_typed(value);
    if (strcmp(text.text, dump->shown_numbers[group][number].text) == 0)
        return;
    advance(dump, time);
    dump->shown_numbers[group][number] = text;
    fprintf(dump->stream, "r%s %c%zu\n", text.text, 'i' + group, numeric->of[number].signal);
}

/* Draws the ramp's steps that come before this time. */
static void follow_ramp(struct dump *dump, nanos until)
{
    const struct quantities *numeric = &dump->sequence->signals.numeric_inputs;
    const struct ramp *ramp = &dump->ramp;
    for (; bits_any(ramp->inputs) && dump->ramp_step <= ramp->last; dump->ramp_step++) {
        nanos time = ramp->start + dump->ramp_step * ramp->interval;
        struct values inputs = ramp->from;
        if (time > MIN(until, dump->ramp_end))
            return;
        ramp_apply(ramp, dump->ramp_step, numeric, &inputs);
        for (size_t i = 0; i < numeric->count; i++)
            show_number(dump, time, INPUTS, i, inputs.numbers[i]);
    }
}

static void show_inputs(struct dump *dump, nanos start, size_t step)
{
    const struct sequence *sequence = dump->sequence;
    struct values from = {0};
    struct values to = {0};
    char text[MAX_SIGNALS + 1];
    step_first_inputs(sequence, step, &from);
    step_final_inputs(sequence, step, &to);
    step_format_inputs(sequence, from.bits, text);
    show(dump, start, INPUTS, text, sequence->signals.numeric_inputs.signals);
    for (size_t i = 0; i < sequence->signals.numeric_inputs.count; i++)
        show_number(dump, start, INPUTS, i, from.numbers[i]);
    dump->ramp = ramp_new(step_ramped_inputs(sequence, step), &from, &to, dump->origin,
                          sequence_step(sequence, step).hold, dump->timing, dump->answer_time);
    dump->ramp_step = 1;
    dump->ramp_end = FOREVER;
}

static void show_expected(struct dump *dump, nanos start, size_t step)
{
    const struct quantities *numeric = &dump->sequence->signals.numeric_outputs;
    struct expectation expected = sequence_step(dump->sequence, step).expected;
    char text[MAX_SIGNALS + 1];
    step_format_outputs(dump->sequence, &expected, text);
    show(dump, start, EXPECTED, text, numeric->signals);
    for (size_t i = 0; i < numeric->count; i++) {
        struct band band =
            cell_stated_band(step_output_cell(dump->sequence, step, i), &numeric->of[i]);
        bool is_checked = bits_get(expected.checked, numeric->of[i].signal);
        show_number(dump, start, EXPECTED, i, is_checked && isfinite(band.low) ? band.low : NAN);
        show_number(dump, start, HIGH_ENDS, i, is_checked && isfinite(band.high) ? band.high : NAN);
    }
}

static void show_marks(struct dump *dump, nanos time, bool mismatch, bool is_detour)
{
    show(dump, time, MARKS,
         (char[]){dump->tick ? '1' : '0', mismatch ? '1' : '0', is_detour ? '1' : '0', '\0'},
         (struct bits){0});
}

/* The outputs in `mended` are shown as right, or if they are numbers are left as they were. */
static void show_observed(struct dump *dump, nanos time, const struct values *observed,
                          struct bits mended)
{
    const struct quantities *numeric = &dump->sequence->signals.numeric_outputs;
    char text[MAX_SIGNALS + 1];
    follow_ramp(dump, time);
    step_format_observed(dump->sequence, bits_xor(observed->bits, mended), text);
    show(dump, time, OBSERVED, text, numeric->signals);
    for (size_t i = 0; i < numeric->count; i++) {
        if (!bits_get(mended, numeric->of[i].signal))
            show_number(dump, time, OBSERVED, i, observed->numbers[i]);
    }
}

/* The numbers are those of the step's last reading, which on a ramp belong at its end. */
static void show_right_outputs(struct dump *dump, nanos time, const struct judgement *judgement)
{
    const struct ramp *ramp = &dump->ramp;
    struct bits numeric = dump->sequence->signals.numeric_outputs.signals;
    bool ramps = bits_any(ramp->inputs);
    show_observed(dump, time, &judgement->observed,
                  ramps ? bits_or(judgement->differing, numeric) : judgement->differing);
    if (ramps && judgement->outcome == OUTCOME_OK)
        show_observed(dump, ramp->start + ramp->last * ramp->interval + dump->timing->settle,
                      &judgement->observed, (struct bits){0});
}

static void dump_step(struct dump *dump, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    nanos start = dump->playback + event->record.start;
    if (event->record.wrote)
        dump->origin = start + event->record.write_time;
    nanos right_at = dump->origin + judgement->right_at;
    bool was_right_first = judgement->outcome != OUTCOME_WRONG &&
                           judgement->outcome != OUTCOME_LATE && judgement->right_at > 0;

    /* A timed change may come before its boundary. */
    if (was_right_first && right_at < start)
        show_observed(dump, right_at, &judgement->observed, judgement->differing);
    follow_ramp(dump, start);
    dump->tick = !dump->tick;
    show_marks(dump, start, false, event->purpose == STEP_WAY_BACK);
    show_inputs(dump, start, event->step);
    show_expected(dump, start, event->step);
    /* A number may move inside bands that overlap, with no moment at which it came right. */
    if (was_right_first ||
        (judgement->outcome == OUTCOME_OK && dump->sequence->signals.numeric_outputs.count > 0))
        show_right_outputs(dump, was_right_first ? right_at : start, judgement);
    if (sequence_step_waits(dump->sequence, event->step) && was_right_first &&
        judgement->outcome == OUTCOME_OK)
        dump->origin = right_at;
    if (!bits_any(judgement->differing) && !judgement->never)
        return;
    bool is_wrong_from_start =
        judgement->outcome == OUTCOME_LATE ||
        (judgement->outcome == OUTCOME_WRONG && judgement->remark != REMARK_LIMIT);
    nanos wrong_at =
        dump->origin + (is_wrong_from_start && event->record.wrote ? event->record.first_read
                                                                   : judgement->observed_at);
    show_observed(dump, wrong_at, &judgement->observed, (struct bits){0});
    dump->ramp_end = wrong_at;
    show_marks(dump, wrong_at, true, event->purpose == STEP_WAY_BACK);
    if (judgement->outcome == OUTCOME_LATE) {
        show_observed(dump, right_at, &judgement->observed, judgement->differing);
        show_marks(dump, right_at, false, event->purpose == STEP_WAY_BACK);
    }
}

static void dump_event(void *context, const struct event *event)
{
    struct dump *dump = context;
    if (event->kind == EVENT_STARTED)
        dump->playback = dump->time == 0 ? 0 : dump->time * MICROSECOND + SECOND;
    else if (event->kind == EVENT_WARMED_UP)
        dump->answer_time = event->pace.step;
    else if (event->kind == EVENT_STEP && event->purpose != STEP_REPLAY)
        dump_step(dump, event);
}

bool report_vcd(FILE *stream, const void *context, struct error *error)
{
    static const char *const MARK_NAMES[] = {"step", "mismatch", "way_back", NULL};
    const struct record *record = context;
    const struct signals *signals = &record->sequence->signals;
    struct dump dump = {
        .stream = stream, .sequence = record->sequence, .timing = &record->bench->timing};
    off_t size = 0;
    g_autoptr(GHashTable) used = vcd_names_new();
    fputs(VCD_HEADING, stream);
    declare(stream, used, "inputs", INPUTS, names_list(signals->inputs),
            signals->numeric_inputs.signals);
    declare(stream, used, "expected", EXPECTED, names_list(signals->outputs),
            signals->numeric_outputs.signals);
    declare(stream, used, "observed", OBSERVED, names_list(signals->outputs),
            signals->numeric_outputs.signals);
    declare(stream, used, "bench", MARKS, MARK_NAMES, (struct bits){0});
    fputs("$enddefinitions $end\n#0\n", stream);
    show_marks(&dump, 0, false, false);
    if (!log_read(record, (struct log_visitor){.event = dump_event, .context = &dump}, &size,
                  error))
        return false;
    follow_ramp(&dump, FOREVER);
    fprintf(stream, "#%" PRId64 "\n", dump.time + record->bench->timing.grace / MICROSECOND + 1);
    return true;
}
