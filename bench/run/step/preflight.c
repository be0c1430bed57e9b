#include "run/step/preflight.h"

#include "base/texts.h"
#include "base/words.h"
#include "sequence/expectations.h"
#include "sequence/step_numbers.h"

bool preflight_require_reset(const struct bench *bench, const char *what, struct error *error)
{
    return bench->reset.kind != RESET_NONE ||
           error_at(error, (struct place){.file = bench->path},
                    "%s needs the PLC initialised again, but there is no 'reset'; add one "
                    "(a signal, a command, or outside the daemon 'manual: true')",
                    what);
}

bool preflight_check(const struct sequence *sequence, const struct bench *bench,
                     const struct play_options *options, struct error *error)
{
    if (!timeline_check(sequence, &bench->timing, error))
        return false;
    if (sequence_chosen_segments(sequence) > 1) {
        struct place place = sequence_place(sequence, sequence_segment(sequence, 1)->first);
        g_autofree char *what =
            g_strdup_printf("the second segment (%s:%u)", place.file, place.line);
        if (!preflight_require_reset(bench, what, error))
            return false;
    }
    return options->retries == 0 || preflight_require_reset(bench, "a retry", error);
}

bool preflight_check_operator(const struct sequence *sequence, const struct plant *plant,
                              struct error *error)
{
    for (size_t i = 0; i < sequence_input_count(sequence); i++) {
        if (bits_get(plant->sensor_inputs, i))
            return error_at(error, (struct place){.file = sequence->path},
                            "'%s' is a sensor of %s, and this sequence is the operator's; remove "
                            "that column, or play it with 'plcbench run'",
                            names_at(sequence->signals.inputs, i), plant->motion->path);
    }
    for (size_t i = 0; i < sequence->step_count; i++) {
        if (sequence_step_waits(sequence, i) || bits_any(step_ramped_inputs(sequence, i)))
            return error_at(error, sequence_place(sequence, i),
                            "an operator's step cannot wait or ramp; give it a 'hold', and put a "
                            "limit under the plant's 'responses'");
    }
    return true;
}

static void warn_of_plant(const struct sequence *sequence, const struct plant *plant,
                          GPtrArray *warnings)
{
    size_t timed_responses = 0;
    if (bits_any(sequence_checked_outputs(sequence)))
        texts_add(
            warnings,
            "%s: its expected outputs are not checked; the plant's properties give the verdict",
            sequence->path);
    for (size_t i = 0; i < plant->properties->len; i++) {
        const struct property *property = plant_property(plant, i);
        timed_responses += property->within > 0;
        if (property->kind == PROPERTY_RESPONSE && property->within == 0)
            texts_add(warnings, "%s:%u: this response has no 'within', so a run cannot fail it",
                      property->place.file, property->place.line);
    }
    if (timed_responses == 0)
        texts_add(warnings,
                  "%s has no response with a 'within', so a PLC that does nothing could not fail, "
                  "and no run can pass",
                  plant->motion->path);
}

static void warn_of_starts(const struct sequence *sequence, const struct bench *bench,
                           GPtrArray *warnings)
{
    const struct segment *elsewhere = NULL;
    const struct segment *timed = NULL;
    for (size_t i = sequence->segments->len; i-- > 0;) {
        const struct segment *segment = sequence_segment(sequence, i);
        if (segment->is_left_out)
            continue;
        struct step_shape first = timeline_shape(sequence, segment, segment->first, &bench->timing);
        struct values inputs = bench_inputs_for(bench, sequence, segment->first);
        if (reset_starts_elsewhere(bench, &inputs))
            elsewhere = segment;
        else if (first.exit_margin > 0 && !bench->is_simulated)
            timed = segment;
    }
    if (elsewhere)
        texts_add(
            warnings,
            "the PLC will start with its inputs at their safe values, but segment '%s' starts "
            "with others, so a mismatch will be inconclusive; make the sequence with "
            "'gen --from-rest'",
            elsewhere->name);
    if (timed)
        texts_add(
            warnings,
            "segment '%s' starts with a timed change, whose timer runs while the PLC boots, so "
            "it may be inconclusive; start the timer in a second step",
            timed->name);
}

static void warn_of_skew(const struct sequence *sequence, const struct rig *rig,
                         GPtrArray *warnings)
{
    size_t count = 0;
    size_t first = 0;
    if (rig_writes_for(rig, bits_first(sequence_input_count(sequence))) < 2)
        return;
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        for (size_t j = segment->first + 1; segment->changes_several_inputs && j < segment->end;
             j++) {
            struct bits changed = step_changed_inputs(sequence, j - 1, j);
            if (rig_writes_for(rig, changed) > 1 && count++ == 0)
                first = j;
        }
    }
    if (count > 0)
        texts_add(
            warnings,
            "in %zu step%s (first: step %zu) inputs change together that take separate writes, "
            "so the PLC sees them with a skew and may rightly act otherwise; use a sequence "
            "that changes one input at a time, or map them to neighbouring addresses",
            count, words_plural(count), first + 1);
}

static void warn_of_period(const struct sequence *sequence, const struct bench *bench,
                           GPtrArray *warnings)
{
    nanos planned = 0;
    if (sequence_planned(sequence, PLANNED_PERIOD, &planned) && planned != bench->timing.period)
        texts_add(
            warnings,
            "the timers of this sequence were planned for a period of %s, not %s; generate it "
            "again with -c and this bench file",
            duration_exact(planned).text, duration_exact(bench->timing.period).text);
}

void preflight_warn(const struct sequence *sequence, const struct plant *plant,
                    const struct rig *rig, GPtrArray *warnings)
{
    const struct bench *bench = rig_bench(rig);
    if (bench->timing.settle == 0 && !rig_has_scan_counter(rig))
        texts_add(warnings,
                  "with no settling time and no scan_counter, outputs may be read before the "
                  "PLC has seen the inputs");
    if (bench->timing.scans == 1 && rig_has_scan_counter(rig))
        texts_add(warnings,
                  "with 'scans: 1', the scan that is counted may have begun before the write");
    if (plant) {
        warn_of_plant(sequence, plant, warnings);
    } else {
        warn_of_starts(sequence, bench, warnings);
        expectations_warn(sequence, bench->signals.outputs, warnings);
    }
    warn_of_skew(sequence, rig, warnings);
    warn_of_period(sequence, bench, warnings);
    bench_advise(bench, warnings);
}
