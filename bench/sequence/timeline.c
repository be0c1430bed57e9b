#include "sequence/timeline.h"

static nanos margin_between(const struct expectation *a, const struct expectation *b,
                            const struct timing *timing)
{
    return expectation_equal(a, b) ? 0 : timing->tolerance;
}

struct step_shape timeline_shape(const struct sequence *sequence, const struct segment *segment,
                                 size_t index, const struct timing *timing)
{
    struct step_shape shape = {
        .step = sequence_step(sequence, index),
        .among_timers = segment->has_holds,
        .is_first = index == segment->first,
        .is_last = index + 1 == segment->end,
    };
    const struct step *step = &shape.step;
    if (!shape.is_first) {
        struct step previous = sequence_step(sequence, index - 1);
        shape.before = previous.expected;
        shape.keeps_inputs = segment->has_holds && bits_equal(previous.inputs, step->inputs);
        shape.has_entry = shape.keeps_inputs && previous.hold > 0;
    }
    if (!shape.is_last) {
        struct step next = sequence_step(sequence, index + 1);
        shape.after = next.expected;
        shape.has_exit = step->hold > 0 && bits_equal(next.inputs, step->inputs);
    }
    if (shape.has_entry)
        shape.entry_margin = margin_between(&shape.before, &step->expected, timing);
    if (shape.has_exit)
        shape.exit_margin = margin_between(&step->expected, &shape.after, timing);
    shape.timed = step->hold > 0 || shape.has_entry;
    shape.length = step->hold > 0 ? step->hold : timing->period;
    shape.watched = shape.length + (step->hold > 0 ? 0 : shape.entry_margin);
    return shape;
}

nanos timeline_to_next_change(const struct sequence *sequence, const struct segment *segment,
                              size_t index, const struct timing *timing)
{
    nanos time = 0;
    for (; segment->has_holds && index < segment->end; index++) {
        struct step_shape shape = timeline_shape(sequence, segment, index, timing);
        time += shape.watched;
        if (shape.exit_margin > 0)
            return time;
    }
    return FOREVER;
}

static bool check_step(const struct sequence *sequence, size_t index,
                       const struct step_shape *shape, const struct timing *timing,
                       struct error *error)
{
    const struct step *step = &shape->step;
    struct bits contradicted = bits_and(expectation_mismatch(&step->expected, shape->before.values),
                                        shape->before.checked);
    if (shape->keeps_inputs && !shape->has_entry && bits_any(contradicted))
        return error_at(error, sequence_place(sequence, index - 1),
                        "the next step has the same inputs and other outputs, but this one does "
                        "not say when they change; give it a hold");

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
            if (!check_step(sequence, index, &shape, timing, error))
                return false;
            total += shape.step.hold;
            if (total > LONGEST_DURATION)
                return error_at(error, sequence_place(sequence, index),
                                "the holds add up to more than a year; check their units");
        }
    }
    return true;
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
    if (segment->has_holds) {
        struct step_shape shape = timeline_shape(sequence, segment, index, timing);
        duration = shape.timed ? shape.watched : duration;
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
