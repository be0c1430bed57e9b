/* Building the part of a scan program that works on numbers. */
#ifndef PLCBENCH_SPEC_EMIT_NUMBERS_H
#define PLCBENCH_SPEC_EMIT_NUMBERS_H

#include "spec/emit.h"

/* A slot that is no signal's holds numbers of this type from now on. */
void emit_slot_type(struct program *program, slot_index slot, enum number_type type);
slot_index emit_typed_slot(struct program *program, enum number_type type);

/* Each of these gives a new slot. That of OP_LESS and OP_EQUAL is Boolean. */
slot_index emit_typed(struct program *program, struct instruction instruction);
slot_index emit_constant(struct program *program, uint64_t bits, enum number_type type);
/* A number, or a Boolean. */
slot_index emit_choice(struct program *program, slot_index condition, slot_index if_true,
                       slot_index if_false, enum number_type type);

/* Copies a number or a Boolean while `enable` holds. */
void emit_store(struct program *program, slot_index enable, slot_index target, slot_index value);

#endif
