#include "sequence/step_numbers.h"

static size_t input_numbers(const struct sequence *sequence)
{
    return sequence->signals.numeric_inputs.count;
}

static size_t cells_in_a_step(const struct sequence *sequence)
{
    return input_numbers(sequence) + sequence->signals.numeric_outputs.count;
}

struct number_cell step_input_cell(const struct sequence *sequence, size_t step, size_t number)
{
    return cell_store_at(&sequence->numbers, step * cells_in_a_step(sequence) + number);
}

struct number_cell step_output_cell(const struct sequence *sequence, size_t step, size_t number)
{
    return step_input_cell(sequence, step, input_numbers(sequence) + number);
}

static void set_booleans(const struct sequence *sequence, size_t step, struct values *inputs)
{
    inputs->bits = bits_or(bits_without(inputs->bits, bits_first(sequence_input_count(sequence))),
                           sequence_step_inputs(sequence, step));
}

void step_first_inputs(const struct sequence *sequence, size_t step, struct values *inputs)
{
    set_booleans(sequence, step, inputs);
    for (size_t i = 0; i < input_numbers(sequence); i++)
        inputs->numbers[i] = step_input_cell(sequence, step, i).first;
}

void step_final_inputs(const struct sequence *sequence, size_t step, struct values *inputs)
{
    set_booleans(sequence, step, inputs);
    for (size_t i = 0; i < input_numbers(sequence); i++)
        inputs->numbers[i] = cell_final_value(step_input_cell(sequence, step, i));
}

struct bits step_ramped_inputs(const struct sequence *sequence, size_t step)
{
    struct bits ramped = {0};
    for (size_t i = 0; i < input_numbers(sequence); i++)
        bits_set(&ramped, sequence->signals.numeric_inputs.of[i].signal,
                 step_input_cell(sequence, step, i).form == FORM_RANGE);
    return ramped;
}

struct bits step_changed_inputs(const struct sequence *sequence, size_t from, size_t to)
{
    struct bits changed =
        bits_xor(sequence_step_inputs(sequence, from), sequence_step_inputs(sequence, to));
    for (size_t i = 0; i < input_numbers(sequence); i++) {
        struct number_cell cell = step_input_cell(sequence, to, i);
        bits_set(&changed, sequence->signals.numeric_inputs.of[i].signal,
                 cell.form == FORM_RANGE ||
                     cell.first != cell_final_value(step_input_cell(sequence, from, i)));
    }
    return changed;
}

struct expectation step_expectation(const struct sequence *sequence, size_t step,
                                    struct bands *bands)
{
    const struct quantities *outputs = &sequence->signals.numeric_outputs;
    struct expectation expected = sequence_step(sequence, step).expected;
    bands->numeric = outputs->signals;
    for (size_t i = 0; i < outputs->count; i++)
        bands->of[i] = cell_band(step_output_cell(sequence, step, i), &outputs->of[i]);
    expected.bands = outputs->count > 0 ? bands : NULL;
    return expected;
}

bool steps_expect_alike(const struct sequence *sequence, size_t a, size_t b)
{
    struct bands bands[2];
    struct expectation first = step_expectation(sequence, a, &bands[0]);
    struct expectation second = step_expectation(sequence, b, &bands[1]);
    return bits_equal(expectation_agrees(&first, &second), bits_or(first.checked, second.checked));
}

bool step_copy_numbers(const struct sequence *from, size_t step, struct sequence *to,
                       struct error *error)
{
    for (size_t i = 0; i < cells_in_a_step(from); i++) {
        if (!sequence_append_number(to, step_input_cell(from, step, i), error))
            return false;
    }
    return true;
}

static void mark_numbers(const struct quantities *quantities, char *text)
{
    for (size_t i = 0; i < quantities->count; i++) {
        if (text[quantities->of[i].signal] != '-')
            text[quantities->of[i].signal] = '#';
    }
}

void step_format_inputs(const struct sequence *sequence, struct bits inputs, char *text)
{
    bits_format(inputs, sequence_input_count(sequence), text);
    mark_numbers(&sequence->signals.numeric_inputs, text);
}

void step_format_outputs(const struct sequence *sequence, const struct expectation *outputs,
                         char *text)
{
    expectation_format(outputs, sequence_output_count(sequence), text);
    mark_numbers(&sequence->signals.numeric_outputs, text);
}

void step_format_observed(const struct sequence *sequence, struct bits outputs, char *text)
{
    bits_format(outputs, sequence_output_count(sequence), text);
    mark_numbers(&sequence->signals.numeric_outputs, text);
}
