#include "spec/emit_numbers.h"

void emit_slot_type(struct program *program, slot_index slot, enum number_type type)
{
    if (slot >= program->slot_types->len)
        g_array_set_size(program->slot_types, slot + 1);
    g_array_index(program->slot_types, enum number_type, slot) = type;
}

static slot_index emit_typed(struct program *program, enum opcode opcode, enum number_type type,
                             slot_index a, slot_index b)
{
    slot_index result = emit(program, opcode, a, b);
    program_instruction(program, program->instructions->len - 1)->type = type;
    if (opcode != OP_LESS && opcode != OP_EQUAL)
        emit_slot_type(program, result, type);
    return result;
}

slot_index emit_constant(struct program *program, double value, enum number_type type)
{
    g_array_append_val(program->constants, value);
    return emit_typed(program, OP_CONSTANT, type, SLOT_FALSE, program->constants->len - 1);
}

slot_index emit_conversion(struct program *program, slot_index a, enum number_type type)
{
    return emit_typed(program, OP_CONVERT, type, a, SLOT_FALSE);
}

static enum number_type wider_type(const struct program *program, slot_index a, slot_index b)
{
    enum number_type first = program_slot_type(program, a);
    enum number_type second = program_slot_type(program, b);
    return MAX(first, second);
}

slot_index emit_arithmetic(struct program *program, enum opcode opcode, slot_index a, slot_index b)
{
    return emit_typed(program, opcode, wider_type(program, a, b), a, b);
}

/* A Boolean fills its slot, so it can mask a number's bits as it does another Boolean's. */
slot_index emit_number_choice(struct program *program, slot_index condition, slot_index if_true,
                              slot_index if_false)
{
    slot_index chosen = emit_select(program, condition, if_true, if_false);
    emit_slot_type(program, chosen, wider_type(program, if_true, if_false));
    return chosen;
}
