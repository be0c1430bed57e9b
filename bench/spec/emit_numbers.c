#include "spec/emit_numbers.h"

void emit_slot_type(struct program *program, slot_index slot, enum number_type type)
{
    if (type == NUMBER_NONE)
        return;
    if (slot >= program->slot_types->len)
        g_array_set_size(program->slot_types, slot + 1);
    g_array_index(program->slot_types, enum number_type, slot) = type;
}

slot_index emit_typed_slot(struct program *program, enum number_type type)
{
    slot_index slot = emit_slot(program);
    emit_slot_type(program, slot, type);
    return slot;
}

slot_index emit_typed(struct program *program, struct instruction instruction)
{
    bool compares = instruction.opcode == OP_LESS || instruction.opcode == OP_EQUAL;
    instruction.target = emit_typed_slot(program, compares ? NUMBER_NONE : instruction.type);
    g_array_append_val(program->instructions, instruction);
    return instruction.target;
}

slot_index emit_constant(struct program *program, uint64_t bits, enum number_type type)
{
    g_array_append_val(program->constants, bits);
    return emit_typed(program,
                      (struct instruction){OP_CONSTANT, type, .b = program->constants->len - 1});
}

static slot_index emit_masked(struct program *program, slot_index condition, slot_index value,
                              enum number_type type)
{
    return emit_typed(program, (struct instruction){OP_AND, type, .a = condition, .b = value});
}

slot_index emit_choice(struct program *program, slot_index condition, slot_index if_true,
                       slot_index if_false, enum number_type type)
{
    slot_index first = emit_masked(program, condition, if_true, type);
    slot_index second = emit_masked(program, emit_not(program, condition), if_false, type);
    return emit_typed(program, (struct instruction){OP_OR, type, .a = first, .b = second});
}

void emit_store(struct program *program, slot_index enable, slot_index target, slot_index value)
{
    if (enable == SLOT_TRUE) {
        emit_copy(program, target, value);
        return;
    }
    enum number_type type = program_slot_type(program, target);
    emit_into(program, OP_SR, target,
              value == SLOT_TRUE ? enable : emit_masked(program, enable, value, type), enable);
}
