#include "plan/verify/operator_numbers.h"

#include "spec/arithmetic.h"

#include <math.h>

enum {
    MOST_TRIED_IN_FULL = 256
};

/* What a slot is known to hold. */
enum content {
    OTHER,
    THE_INPUT,
    A_CONSTANT,
};

struct tracer {
    const struct program *program;
    const struct quantity *quantity;
    GArray *values;
    uint8_t *writers; /* for each slot: 0, 1, or 2 for more */
    enum content *contents;
    uint64_t *constants;
};

static void add_value(GArray *values, const struct quantity *quantity, double value)
{
    value =
        CLAMP(quantity_nearest(quantity, value), quantity->range.low, quantity->range.high) + 0.0;
    for (size_t i = 0; i < values->len; i++) {
        if (g_array_index(values, double, i) == value)
            return;
    }
    g_array_append_val(values, value);
}

static void add_threshold(const struct tracer *tracer, double threshold)
{
    double step = quantity_resolution(tracer->quantity, threshold);
    for (int side = -1; side <= 1 && !isnan(threshold); side++)
        add_value(tracer->values, tracer->quantity, threshold + side * step);
}

static bool keeps_value(const struct instruction *instruction)
{
    enum number_type from = (enum number_type)instruction->variant;
    enum number_type to = instruction->type;
    if (instruction->opcode != OP_CONVERT)
        return instruction->opcode == OP_COPY;
    if (!number_type_is_whole(to))
        return to != NUMBER_FLOAT32 || number_type_bits(from) <= 16;
    return number_type_is_whole(from) && number_type_lowest(to) <= number_type_lowest(from) &&
           number_type_highest(to) >= number_type_highest(from);
}

static void follow_constant(const struct tracer *tracer, const struct instruction *instruction)
{
    uint64_t *constants = tracer->constants;
    bool passes_one_on = tracer->contents[instruction->a] == A_CONSTANT &&
                         (instruction->opcode == OP_COPY || instruction->opcode == OP_CONVERT);
    if (tracer->writers[instruction->target] > 1 ||
        (instruction->opcode != OP_CONSTANT && !passes_one_on))
        return;
    tracer->contents[instruction->target] = A_CONSTANT;
    if (instruction->opcode == OP_CONSTANT)
        constants[instruction->target] =
            g_array_index(tracer->program->constants, uint64_t, instruction->b);
    else
        constants[instruction->target] =
            instruction->opcode == OP_COPY
                ? constants[instruction->a]
                : arithmetic_execute(instruction, constants[instruction->a], 0);
}

/* False if the instruction does more with the input than to pass it on, or compare it with a
 * constant. */
static bool follow(const struct tracer *tracer, const struct instruction *instruction)
{
    const enum content *contents = tracer->contents;
    slot_index reads[3];
    bool reads_input = false;
    for (size_t i = instruction_reads(tracer->program, instruction, reads); i-- > 0;)
        reads_input |= contents[reads[i]] == THE_INPUT;
    if (!reads_input) {
        follow_constant(tracer, instruction);
        return true;
    }
    if (instruction->opcode != OP_LESS && instruction->opcode != OP_EQUAL) {
        tracer->contents[instruction->target] = THE_INPUT;
        return keeps_value(instruction) && tracer->writers[instruction->target] == 1;
    }
    slot_index other = contents[instruction->a] == THE_INPUT ? instruction->b : instruction->a;
    if (contents[other] == A_CONSTANT)
        add_threshold(tracer, number_in_slot(tracer->constants[other], instruction->type));
    return contents[other] == A_CONSTANT;
}

/* A copy that is kept for the next scan, or that leaves the program, is not followed any further.
 */
static bool is_only_compared(const struct program *program, size_t input,
                             const struct quantity *quantity, GArray *values)
{
    g_autofree uint8_t *writers = g_new0(uint8_t, program->slot_count);
    g_autofree enum content *contents = g_new0(enum content, program->slot_count);
    g_autofree uint64_t *constants = g_new0(uint64_t, program->slot_count);
    g_autofree bool *is_memory = program_find_memories(program);
    struct tracer tracer = {program, quantity, values, writers, contents, constants};
    bool is_plain = true;
    contents[program_input_slot(input)] = THE_INPUT;
    for (size_t i = 0; i < program->instructions->len; i++) {
        uint8_t *count = &writers[program_instruction(program, i)->target];
        *count = MIN(*count + 1, 2);
    }
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        slot_index target = instruction->target;
        bool is_signal = target < program_output_slot(program, program_output_count(program));
        is_plain &= follow(&tracer, instruction);
        is_plain &= contents[target] != THE_INPUT || (!is_memory[target] && !is_signal);
        contents[target] =
            is_memory[target] && contents[target] == A_CONSTANT ? OTHER : contents[target];
    }
    return is_plain;
}

static bool drives_a_numeric_sensor(const struct plant *plant, size_t input)
{
    return bits_get(plant->heeded_inputs, input) &&
           bits_any(bits_and(plant->sensor_inputs, plant_signals(plant)->numeric_inputs.signals));
}

GArray *operator_numbers(const struct search *search, size_t input, bool *stands_for_all)
{
    const struct plant *plant = search->settings.plant;
    const struct quantity *quantity = quantities_find(&plant_signals(plant)->numeric_inputs, input);
    const GArray *usual = plant_moves_values(search->moves, input);
    GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
    *stands_for_all = true;
    if (!quantity)
        return g_array_append_vals(values, usual->data, usual->len);
    add_value(values, quantity, 0);
    *stands_for_all &= is_only_compared(search->program, input, quantity, values);
    *stands_for_all &= is_only_compared(plant->motion, input, quantity, values);
    *stands_for_all &= is_only_compared(plant->view, input, quantity, values);
    *stands_for_all &= !drives_a_numeric_sensor(plant, input);
    if (*stands_for_all)
        return values;
    double span = quantity->range.high - quantity->range.low;
    *stands_for_all =
        number_type_is_whole(quantity->type) && !quantity->is_scaled && span < MOST_TRIED_IN_FULL;
    for (int i = 0; *stands_for_all && i <= span; i++)
        add_value(values, quantity, quantity->range.low + i);
    for (size_t i = 0; i < usual->len; i++)
        add_value(values, quantity, g_array_index(usual, double, i));
    return values;
}
