#include "diagnose/twins.h"

#include "sequence/step_numbers.h"

static bool have_same_signals(const struct signals *a, const struct signals *b)
{
    return g_strv_equal(names_list(a->inputs), names_list(b->inputs)) &&
           g_strv_equal(names_list(a->outputs), names_list(b->outputs)) &&
           bits_equal(a->numeric_inputs.signals, b->numeric_inputs.signals) &&
           bits_equal(a->numeric_outputs.signals, b->numeric_outputs.signals);
}

static bool are_same_cell(struct number_cell a, struct number_cell b)
{
    return a.form == b.form && a.first == b.first && a.second == b.second;
}

/* By their bands, since a signal's tolerance is in the bench file. */
static bool have_same_band(const struct sequence *a, size_t in_a, const struct sequence *b,
                           size_t in_b, size_t number)
{
    struct band first =
        cell_stated_band(step_output_cell(a, in_a, number), &a->signals.numeric_outputs.of[number]);
    struct band second =
        cell_stated_band(step_output_cell(b, in_b, number), &b->signals.numeric_outputs.of[number]);
    return first.low == second.low && first.high == second.high;
}

static bool are_alike(const struct sequence *a, size_t in_a, const struct sequence *b, size_t in_b)
{
    struct step first = sequence_step(a, in_a);
    struct step second = sequence_step(b, in_b);
    bool is_same = bits_equal(first.inputs, second.inputs) && first.hold == second.hold &&
                   first.within == second.within &&
                   expectation_equal(&first.expected, &second.expected);
    for (size_t i = 0; is_same && i < a->signals.numeric_inputs.count; i++)
        is_same = are_same_cell(step_input_cell(a, in_a, i), step_input_cell(b, in_b, i));
    for (size_t i = 0; is_same && i < a->signals.numeric_outputs.count; i++)
        is_same = have_same_band(a, in_a, b, in_b, i);
    return is_same;
}

size_t twin_step(const struct sequence *earlier, size_t step, const struct sequence *later,
                 size_t segment)
{
    const struct segment *own = sequence_segment(earlier, sequence_segment_of(earlier, step));
    const struct segment *other = sequence_segment(later, segment);
    size_t count = MIN(step + 2, own->end) - own->first;
    size_t other_count = MIN(step + 2 - own->first, other->end - other->first);
    if (count != other_count || !have_same_signals(&earlier->signals, &later->signals))
        return SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        if (!are_alike(earlier, own->first + i, later, other->first + i))
            return SIZE_MAX;
    }
    return other->first + (step - own->first);
}
