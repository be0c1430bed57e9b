#include "plan/simulate/recital.h"

#include "sequence/step_numbers.h"

#include <math.h>

static struct bits renumbered(struct bits own, const int *index_of)
{
    struct bits bits = {0};
    while (bits_any(own)) {
        int index = index_of[bits_take_lowest(&own)];
        if (index >= 0)
            bits_set(&bits, (size_t)index, true);
    }
    return bits;
}

struct recital recital_begin(struct trace *trace, const struct sequence *sequence)
{
    struct recital recital = {.trace = trace, .sequence = sequence};
    for (size_t i = 0; i < sequence_input_count(sequence); i++)
        recital.inputs[i] =
            names_find(trace->signals->inputs, names_at(sequence->signals.inputs, i));
    for (size_t i = 0; i < sequence_output_count(sequence); i++)
        recital.outputs[i] =
            names_find(trace->signals->outputs, names_at(sequence->signals.outputs, i));
    recital.named = renumbered(bits_first(sequence_input_count(sequence)), recital.inputs);
    return recital;
}

static uint32_t inputs_of(const struct recital *recital, size_t step)
{
    const struct quantities *numeric = &recital->sequence->signals.numeric_inputs;
    struct values given = {0};
    step_final_inputs(recital->sequence, step, &given);
    struct values inputs = recital->rest;
    inputs.bits =
        bits_or(bits_without(inputs.bits, recital->named), renumbered(given.bits, recital->inputs));
    for (size_t i = 0; i < numeric->count; i++) {
        int input = recital->inputs[numeric->of[i].signal];
        if (input >= 0)
            inputs.numbers[quantities_number(&recital->trace->signals->numeric_inputs,
                                             (size_t)input)] = given.numbers[i];
    }
    return trace_number_inputs(recital->trace, &inputs);
}

/* As wide as the step's own band, and at least as wide as the signal's steps. */
static struct band band_round(struct band expected, double observed,
                              const struct quantity *quantity)
{
    if (observed >= expected.low && observed <= expected.high)
        return expected;
    double width = expected.high - expected.low;
    double half = MAX(isfinite(width) ? width : 0, quantity_resolution(quantity, observed)) / 2;
    return (struct band){observed - half, observed + half};
}

/* With no `observed`, it is what the step expects. */
static uint32_t outputs_of(const struct recital *recital, size_t step,
                           const struct values *observed)
{
    const struct quantities *numeric = &recital->sequence->signals.numeric_outputs;
    struct bands bands;
    struct expectation own = step_expectation(recital->sequence, step, &bands);
    struct expected_outputs outputs;
    outputs.values =
        renumbered(bits_and(observed ? observed->bits : own.values, own.checked), recital->outputs);
    outputs.checked = renumbered(own.checked, recital->outputs);
    for (size_t i = 0; i < numeric->count; i++) {
        int output = recital->outputs[numeric->of[i].signal];
        if (output < 0)
            continue;
        struct band band =
            observed ? band_round(bands.of[i], observed->numbers[i], &numeric->of[i]) : bands.of[i];
        outputs
            .cells[quantities_number(&recital->trace->signals->numeric_outputs, (size_t)output)] =
            (struct number_cell){FORM_RANGE, band.low, band.high};
    }
    return trace_number_outputs(recital->trace, &outputs);
}

uint32_t recital_observed(const struct recital *recital, size_t step, const struct values *observed)
{
    return outputs_of(recital, step, observed);
}

struct stretch recital_next(struct recital *recital, size_t step, bool is_start)
{
    const struct sequence *sequence = recital->sequence;
    const struct timing *timing = &recital->trace->timing;
    struct step_shape shape = timeline_shape(
        sequence, sequence_segment(sequence, sequence_segment_of(sequence, step)), step, timing);
    bool stays = !is_start && shape.timed && shape.keeps_inputs;
    nanos begin = is_start ? 0 : recital->now;
    nanos length =
        shape.timed ? shape.watched : MAX(shape.length, timing->settle + timing->stable_for);
    recital->has_lost_time =
        (recital->has_lost_time && !is_start) || shape.ramps || shape.step.within > 0;
    struct stretch stretch = {
        .begin = begin,
        .end = begin + length,
        .checked_from = begin + (stays ? shape.entry_margin : timing->settle),
        .inputs = inputs_of(recital, step),
        .outputs = recital->has_lost_time ? 0 : outputs_of(recital, step, NULL),
        .kind = is_start ? STRETCH_START
                : stays  ? STRETCH_STAY
                         : STRETCH_WRITE,
    };
    stretch.checked_to =
        MAX(stretch.checked_from, shape.timed ? stretch.end - shape.exit_margin : 0);
    recital->now = stretch.end;
    return stretch;
}

void recital_of_all(struct trace *trace, const struct sequence *sequence)
{
    struct recital recital = recital_begin(trace, sequence);
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        for (size_t step = segment->first; step < segment->end; step++) {
            struct stretch stretch = recital_next(&recital, step, step == segment->first);
            trace_append(trace, &stretch);
        }
    }
}
