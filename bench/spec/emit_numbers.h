/* Building the part of a scan program that works on numbers. Each function gives a new slot. */
#ifndef PLCBENCH_SPEC_EMIT_NUMBERS_H
#define PLCBENCH_SPEC_EMIT_NUMBERS_H

#include "spec/emit.h"

/* A slot that is no signal's holds numbers of this type from now on. */
void emit_slot_type(struct program *program, slot_index slot, enum number_type type);

slot_index emit_constant(struct program *program, double value, enum number_type type);
slot_index emit_conversion(struct program *program, slot_index a, enum number_type type);
/* These work in the wider of their operands' types. OP_LESS and OP_EQUAL give a Boolean. */
slot_index emit_arithmetic(struct program *program, enum opcode opcode, slot_index a, slot_index b);
slot_index emit_number_choice(struct program *program, slot_index condition, slot_index if_true,
                              slot_index if_false);

#endif
