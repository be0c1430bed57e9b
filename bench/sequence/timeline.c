#include "sequence/timeline.h"

#include "sequence/step_numbers.h"

static nanos margin_after(const struct sequence *sequence, size_t index,
                          const struct timing *timing)
{
    return steps_expect_alike(sequence, index, index + 1) ? 0 : timing->tolerance;
}

static bool next_keeps_inputs(const struct sequence *sequence, size_t index)
{
    return !bits_any(step_changed_inputs(sequence, index, index + 1));
}

struct step_shape timeline_shape(const struct sequence *sequence, const struct segment *segment,
                                 size_t index, const struct timing *timing)
{
    struct step_shape shape = {
        .index = index,
        .step = sequence_step(sequence, index),
        .among_timers = segment->has_holds,
        .is_first = index == segment->first,
        .is_last = index + 1 == segment->end,
    };
    const struct step *step = &shape.step;
    if (!shape.is_first) {
        struct step previous = sequence_step(sequence, index - 1);
        shape.before = previous.expected;
        shape.keeps_inputs = segment->has_holds && next_keeps_inputs(sequence, index - 1);
        shape.has_entry = shape.keeps_inputs && previous.hold > 0 && step->within == 0;
    }
    if (!shape.is_last) {
        struct step next = sequence_step(sequence, index + 1);
        shape.after = next.expected;
        shape.has_exit = step->hold > 0 && next.within == 0 && next_keeps_inputs(sequence, index);
    }
    if (shape.has_entry)
        shape.entry_margin = margin_after(sequence, index - 1, timing);
    if (shape.has_exit)
        shape.exit_margin = margin_after(sequence, index, timing);
    shape.timed = step->hold > 0 || shape.has_entry;
    shape.ramps = step->hold > 0 && bits_any(step_ramped_inputs(sequence, index));
    shape.length = step->hold > 0 ? step->hold : step->within > 0 ? step->within : timing->period;
    shape.watched = shape.length + (step->hold > 0 ? 0 : shape.entry_margin);
    return shape;
}

void timeline_add_bands(const struct sequence *sequence, struct step_shape *shape,
                        struct shape_bands *bands)
{
    if (sequence->signals.numeric_outputs.count == 0)
        return;
    shape->step.expected = step_expectation(sequence, shape->index, &bands->own);
    if (!shape->is_first)
        shape->before = step_expectation(sequence, shape->index - 1, &bands->before);
    if (!shape->is_last)
        shape->after = step_expectation(sequence, shape->index + 1, &bands->after);
}

nanos timeline_offset(const struct sequence *sequence, size_t index, const struct timing *timing)
{
    const struct segment *segment =
        sequence_segment(sequence, sequence_segment_of(sequence, index));
    nanos offset = 0;
    for (; index > segment->first && next_keeps_inputs(sequence, index - 1); index--) {
        struct step before = sequence_step(sequence, index - 1);
        if (before.within > 0)
            break;
        offset += before.hold > 0 ? before.hold : timing->period;
    }
    return offset;
}

nanos timeline_to_next_change(const struct sequence *sequence, const struct segment *segment,
                              size_t index, const struct timing *timing)
{
    nanos time = 0;
    for (; segment->has_holds && index < segment->end; index++) {
        struct step_shape shape = timeline_shape(sequence, segment, index, timing);
        if (shape.step.within > 0)
            break;
        time += shape.watched;
        if (shape.exit_margin > 0)
            return time;
    }
    return FOREVER;
}

static bool check_wait(const struct sequence *sequence, const struct step_shape *shape,
                       const struct timing *timing, struct error *error)
{
    struct place place = sequence_place(sequence, shape->index);
    if (shape->step.hold > 0)
        return error_at(error, place,
                        "this step has both a hold and 'within'; to hold the outputs once they "
                        "have come, repeat the row with the hold alone");
    if (!bits_any(shape->step.expected.checked))
        return error_at(error, place,
                        "this step waits for nothing; check an output, or use 'hold'");
    return shape->step.within > timing->settle ||
           error_at(error, place,
                    "the limit of %s is over before the outputs have settled (%s); lengthen it, or "
                    "lower 'settle'",
                    duration_exact(shape->step.within).text, duration_exact(timing->settle).text);
}

static bool check_ramps(const struct sequence *sequence, const struct timing *timing,
                        struct error *error)
{
    nanos interval = timing_ramp_interval(timing);
    nanos shortest = interval + MAX(interval, timing->settle + timing->stable_for);
    for (size_t i = 0; sequence->signals.numeric_inputs.count > 0 && i < sequence->step_count;
         i++) {
        if (bits_any(step_ramped_inputs(sequence, i)) && sequence_step(sequence, i).hold < shortest)
            return error_at(error, sequence_place(sequence, i),
                            "a ramp takes its time from 'hold'; give this step one of at least %s",
                            duration_exact(shortest).text);
    }
    return true;
}

static bool check_step(const struct sequence *sequence, const struct step_shape *shape,
                       const struct timing *timing, struct error *error)
{
    const struct step *step = &shape->step;
    size_t index = shape->index;
    if (step->within > 0)
        return check_wait(sequence, shape, timing, error);
    if (shape->keeps_inputs && !shape->has_entry &&
        bits_any(expectation_conflicts(&step->expected, &shape->before)))
        return error_at(error, sequence_place(sequence, index - 1),
                        "the next step has the same inputs and other outputs, but this one does "
                        "not say when they change; give it a hold, or give the next a 'within'");

    nanos unjudged = (shape->has_entry ? shape->entry_margin : timing->settle) + shape->exit_margin;
    if (step->hold > 0 && step->hold <= unjudged)
        return error_at(error, sequence_place(sequence, index),
                        "the hold of %s lies wholly inside its settling time and tolerance "
                        "windows (%s), so it could not be judged; lengthen it, or lower "
                        "'tolerance'",
                        duration_exact(step->hold).text, duration_exact(unjudged).text);
    return true;
}

bool timeline_check(const struct sequence *sequence, const struct timing *timing,
                    struct error *error)
{
    nanos total = 0;
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        for (size_t index = segment->first; segment->has_holds && index < segment->end; index++) {
            struct step_shape shape = timeline_shape(sequence, segment, index, timing);
            struct shape_bands bands;
            timeline_add_bands(sequence, &shape, &bands);
            if (!check_step(sequence, &shape, timing, error))
                return false;
            total += shape.step.hold + shape.step.within;
            if (total > LONGEST_DURATION)
                return error_at(error, sequence_place(sequence, index),
                                "the holds add up to more than a year; check their units");
        }
    }
    return check_ramps(sequence, timing, error);
}

static nanos initialisation_time(const struct timing *timing, const struct reset *reset)
{
    if (reset->kind == RESET_NONE)
        return 0;
    return timing->settle + (reset->kind == RESET_SIGNAL ? reset->pulse : 0) + reset->boot;
}

nanos timeline_step_duration(const struct sequence *sequence, size_t index,
                             const struct timing *timing, const struct reset *reset)
{
    const struct segment *segment =
        sequence_segment(sequence, sequence_segment_of(sequence, index));
    nanos duration = MAX(timing->period, timing->settle + timing->stable_for);
    if (segment->is_left_out)
        return 0;
    if (segment->has_holds) {
        struct step_shape shape = timeline_shape(sequence, segment, index, timing);
        duration = shape.timed || shape.step.within > 0 ? shape.watched : duration;
    }
    if (index + 1 == segment->end)
        duration = MAX(duration, timing->grace);
    return duration + (index == segment->first ? initialisation_time(timing, reset) : 0);
}

nanos timeline_duration(const struct sequence *sequence, size_t first, const struct timing *timing,
                        const struct reset *reset)
{
    nanos total = 0;
    for (size_t i = first; i < sequence->step_count && total < FOREVER / 2; i++)
        total += timeline_step_duration(sequence, i, timing, reset);
    return total;
}
