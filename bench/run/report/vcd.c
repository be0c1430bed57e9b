/*
 * A value change dump, from the log. Every signal is one bit wide, since PulseView reads no others.
 * An output's change is drawn when the bench saw it, which may be later than it happened.
 */
#include "run/record/log_read.h"
#include "run/report/report.h"

#include <inttypes.h>

enum group {
    INPUTS,
    EXPECTED,
    OBSERVED,
    MARKS,
    GROUP_COUNT
};

struct dump {
    FILE *stream;
    const struct sequence *sequence;
    char shown[GROUP_COUNT][MAX_SIGNALS + 1];
    int64_t time;   /* the latest written, in microseconds */
    nanos playback; /* where this playback's times count from */
    nanos origin;   /* the latest completed write */
    bool tick;
};

static void declare(FILE *stream, const char *scope, const char *suffix, enum group group,
                    const char *const *names)
{
    fprintf(stream, "$scope module %s $end\n", scope);
    for (size_t i = 0; names[i]; i++) {
        g_autofree char *ascii = g_str_to_ascii(names[i], "C");
        fprintf(stream, "$var wire 1 %c%zu %s%s $end\n", 'i' + group, i,
                g_strcanon(ascii, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'), suffix);
    }
    fputs("$upscope $end\n", stream);
}

static void show(struct dump *dump, nanos time, enum group group, const char *values)
{
    for (size_t i = 0; values[i]; i++) {
        char value = values[i] == '-' ? 'x' : values[i];
        if (dump->shown[group][i] == value)
            continue;
        if (time / MICROSECOND > dump->time)
            fprintf(dump->stream, "#%" PRId64 "\n", dump->time = time / MICROSECOND);
        dump->shown[group][i] = value;
        fprintf(dump->stream, "%c%c%zu\n", value, 'i' + group, i);
    }
}

static void show_marks(struct dump *dump, nanos time, bool mismatch, bool is_detour)
{
    show(dump, time, MARKS,
         (char[]){dump->tick ? '1' : '0', mismatch ? '1' : '0', is_detour ? '1' : '0', '\0'});
}

static void show_observed(struct dump *dump, nanos time, struct bits observed)
{
    char text[MAX_SIGNALS + 1];
    bits_format(observed, sequence_output_count(dump->sequence), text);
    show(dump, time, OBSERVED, text);
}

static void dump_step(struct dump *dump, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    struct step step = sequence_step(dump->sequence, event->step);
    struct bits right = bits_xor(judgement->observed, judgement->differing);
    nanos start = dump->playback + event->record.start;
    char text[MAX_SIGNALS + 1];
    if (event->record.wrote)
        dump->origin = start + event->record.write_time;
    nanos right_at = dump->origin + judgement->right_at;
    bool was_right_first = judgement->outcome != OUTCOME_WRONG &&
                           judgement->outcome != OUTCOME_LATE && judgement->right_at > 0;

    /* A timed change may come before its boundary. */
    if (was_right_first && right_at < start)
        show_observed(dump, right_at, right);
    dump->tick = !dump->tick;
    show_marks(dump, start, false, event->purpose == STEP_WAY_BACK);
    bits_format(step.inputs, sequence_input_count(dump->sequence), text);
    show(dump, start, INPUTS, text);
    expectation_format(&step.expected, sequence_output_count(dump->sequence), text);
    show(dump, start, EXPECTED, text);
    if (was_right_first)
        show_observed(dump, right_at, right);
    if (!bits_any(judgement->differing))
        return;
    nanos wrong_at =
        dump->origin + (judgement->outcome != OUTCOME_UNSTABLE &&
                                judgement->outcome != OUTCOME_GLITCH && event->record.wrote
                            ? event->record.first_read
                            : judgement->observed_at);
    show_observed(dump, wrong_at, judgement->observed);
    show_marks(dump, wrong_at, true, event->purpose == STEP_WAY_BACK);
    if (judgement->outcome == OUTCOME_LATE) {
        show_observed(dump, right_at, right);
        show_marks(dump, right_at, false, event->purpose == STEP_WAY_BACK);
    }
}

static void dump_event(void *context, const struct event *event)
{
    struct dump *dump = context;
    if (event->kind == EVENT_STARTED)
        dump->playback = dump->time == 0 ? 0 : dump->time * MICROSECOND + SECOND;
    else if (event->kind == EVENT_STEP && event->purpose != STEP_REPLAY)
        dump_step(dump, event);
}

bool report_vcd(FILE *stream, const void *context, struct error *error)
{
    static const char *const MARK_NAMES[] = {"step", "mismatch", "way_back", NULL};
    const struct record *record = context;
    const struct signals *signals = &record->sequence->signals;
    struct dump dump = {.stream = stream, .sequence = record->sequence};
    off_t size = 0;
    fputs("$version plcbench $end\n$timescale 1 us $end\n", stream);
    declare(stream, "inputs", "", INPUTS, names_list(signals->inputs));
    declare(stream, "expected", "_expected", EXPECTED, names_list(signals->outputs));
    declare(stream, "observed", "", OBSERVED, names_list(signals->outputs));
    declare(stream, "bench", "", MARKS, MARK_NAMES);
    fputs("$enddefinitions $end\n#0\n", stream);
    show_marks(&dump, 0, false, false);
    if (!log_read(record, (struct log_visitor){.event = dump_event, .context = &dump}, &size,
                  error))
        return false;
    fprintf(stream, "#%" PRId64 "\n", dump.time + record->bench->timing.grace / MICROSECOND + 1);
    return true;
}
