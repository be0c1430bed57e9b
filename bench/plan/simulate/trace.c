#include "plan/simulate/trace.h"

#include <string.h>

struct trace *trace_new(const struct signals *signals, const struct timing *timing)
{
    struct trace *trace = g_new0(struct trace, 1);
    trace->signals = signals;
    trace->timing = *timing;
    trace->age = DEFAULT_RESET.boot;
    trace->stretches = TABLE_OF(struct stretch);
    trace->inputs = key_set_new(offsetof(struct values, numbers) +
                                signals->numeric_inputs.count * sizeof(double));
    trace->outputs = key_set_new(offsetof(struct expected_outputs, cells) +
                                 signals->numeric_outputs.count * sizeof(struct number_cell));
    /* So that the number 0 is always good. */
    trace_number_inputs(trace, &(struct values){0});
    trace_number_outputs(trace, &(struct expected_outputs){0});
    return trace;
}

void trace_free(struct trace *trace)
{
    if (!trace)
        return;
    table_clear(&trace->stretches);
    key_set_clear(&trace->inputs);
    key_set_clear(&trace->outputs);
    g_free(trace);
}

uint32_t trace_number_in(struct trace *trace, struct key_set *set, const void *key)
{
    uint32_t number = 0;
    if (!trace->is_exhausted && !key_set_add(set, key, &number, &trace->exhaustion))
        trace->is_exhausted = true;
    return number;
}

uint32_t trace_number_inputs(struct trace *trace, const struct values *inputs)
{
    return trace_number_in(trace, &trace->inputs, inputs);
}

uint32_t trace_number_outputs(struct trace *trace, const struct expected_outputs *outputs)
{
    const struct quantities *numeric = &trace->signals->numeric_outputs;
    struct expected_outputs key;
    memset(&key, 0, trace->outputs.keys.row_size);
    key.checked = outputs->checked;
    key.values = bits_without(bits_and(outputs->values, outputs->checked), numeric->signals);
    for (size_t i = 0; i < numeric->count; i++) {
        if (!bits_get(outputs->checked, numeric->of[i].signal))
            continue;
        key.cells[i].form = outputs->cells[i].form;
        key.cells[i].first = outputs->cells[i].first;
        key.cells[i].second = outputs->cells[i].second;
    }
    return trace_number_in(trace, &trace->outputs, &key);
}

void trace_inputs(const struct trace *trace, uint32_t number, struct values *inputs)
{
    memcpy(inputs, key_set_key(&trace->inputs, number), trace->inputs.keys.row_size);
}

void trace_outputs(const struct trace *trace, uint32_t number, struct expected_outputs *outputs)
{
    memcpy(outputs, key_set_key(&trace->outputs, number), trace->outputs.keys.row_size);
}

double trace_input_value(const struct trace *trace, uint32_t inputs, size_t input)
{
    const struct quantities *numeric = &trace->signals->numeric_inputs;
    struct values values;
    trace_inputs(trace, inputs, &values);
    return bits_get(numeric->signals, input) ? values.numbers[quantities_number(numeric, input)]
                                             : bits_get(values.bits, input);
}

uint32_t trace_with_input(struct trace *trace, uint32_t inputs, size_t input, double value)
{
    const struct quantities *numeric = &trace->signals->numeric_inputs;
    struct values values;
    trace_inputs(trace, inputs, &values);
    if (bits_get(numeric->signals, input))
        values.numbers[quantities_number(numeric, input)] = value;
    else
        bits_set(&values.bits, input, value != 0);
    return trace_number_inputs(trace, &values);
}

struct bits trace_checked(const struct trace *trace, uint32_t outputs)
{
    struct expected_outputs expected;
    trace_outputs(trace, outputs, &expected);
    return expected.checked;
}

struct bits trace_differing(const struct trace *trace, uint32_t a, uint32_t b)
{
    const struct quantities *numeric = &trace->signals->numeric_outputs;
    struct expected_outputs first;
    struct expected_outputs second;
    trace_outputs(trace, a, &first);
    trace_outputs(trace, b, &second);
    struct bits differing =
        bits_or(bits_xor(first.values, second.values), bits_xor(first.checked, second.checked));
    for (size_t i = 0; i < numeric->count; i++) {
        if (first.cells[i].first != second.cells[i].first ||
            first.cells[i].second != second.cells[i].second)
            bits_set(&differing, numeric->of[i].signal, true);
    }
    return differing;
}

uint32_t trace_unchecking(struct trace *trace, uint32_t outputs, struct bits unchecked)
{
    struct expected_outputs expected;
    trace_outputs(trace, outputs, &expected);
    expected.checked = bits_without(expected.checked, unchecked);
    return trace_number_outputs(trace, &expected);
}

void trace_append(struct trace *trace, const struct stretch *stretch)
{
    trace->is_exhausted |= !table_append(&trace->stretches, stretch, &trace->exhaustion);
}
