#include "spec/program.h"

struct program *program_new(const char *path)
{
    struct program *program = g_new0(struct program, 1);
    program->path = g_strdup(path);
    program->name = g_path_get_basename(path);
    program->signals = signals_new();
    program->instructions = g_array_new(FALSE, FALSE, sizeof(struct instruction));
    program->delays = g_array_new(FALSE, FALSE, sizeof(nanos));
    return program;
}

void program_free(struct program *program)
{
    if (!program)
        return;
    g_free(program->path);
    g_free(program->name);
    signals_clear(&program->signals);
    g_array_unref(program->instructions);
    g_array_unref(program->delays);
    g_free(program);
}

size_t program_input_count(const struct program *program)
{
    return names_count(program->signals.inputs);
}

size_t program_output_count(const struct program *program)
{
    return names_count(program->signals.outputs);
}

slot_index program_input_slot(size_t input)
{
    return (slot_index)(FIRST_INPUT_SLOT + input);
}

slot_index program_output_slot(const struct program *program, size_t output)
{
    return (slot_index)(FIRST_INPUT_SLOT + program_input_count(program) + output);
}

static void count_signal_slots(struct program *program)
{
    size_t reserved = program_output_slot(program, program_output_count(program));
    program->slot_count = MAX(program->slot_count, reserved);
}

slot_index program_new_slot(struct program *program)
{
    count_signal_slots(program);
    return (slot_index)program->slot_count++;
}

void program_emit_into(struct program *program, enum opcode opcode, slot_index target, slot_index a,
                       slot_index b)
{
    struct instruction instruction = {.opcode = opcode, .target = target, .a = a, .b = b};
    count_signal_slots(program);
    g_array_append_val(program->instructions, instruction);
}

slot_index program_emit(struct program *program, enum opcode opcode, slot_index a, slot_index b)
{
    slot_index target = program_new_slot(program);
    program_emit_into(program, opcode, target, a, b);
    return target;
}

slot_index program_emit_not(struct program *program, slot_index a)
{
    return program_emit(program, OP_NOT, a, SLOT_FALSE);
}

slot_index program_emit_timer(struct program *program, enum opcode opcode, slot_index input,
                              nanos delay)
{
    g_array_append_val(program->delays, delay);
    return program_emit(program, opcode, input, program->delays->len - 1);
}

slot_index program_emit_edge(struct program *program, slot_index input, bool rising)
{
    slot_index last = program_new_slot(program);
    slot_index high = rising ? input : last;
    slot_index low = program_emit_not(program, rising ? last : input);
    slot_index changed = program_emit(program, OP_AND, high, low);
    slot_index edge = program_emit(program, OP_AND, changed, SLOT_STARTED);
    program_emit_into(program, OP_COPY, last, input, SLOT_FALSE);
    return edge;
}
