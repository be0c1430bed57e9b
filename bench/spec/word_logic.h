/* Arithmetic on whole numbers, done with gates. Those whose result is known are left out. */
#ifndef PLCBENCH_SPEC_WORD_LOGIC_H
#define PLCBENCH_SPEC_WORD_LOGIC_H

#include "spec/emit.h"

/* A number as Boolean slots, from the lowest bit, with its sign carried on to the last. */
struct word {
    slot_index bits[64];
};

/* AND, OR or XOR. */
slot_index word_gate(struct program *program, enum opcode opcode, slot_index a, slot_index b);
struct word word_of_constant(uint64_t bits);
struct word word_narrow(struct word word, enum number_type type);
/* For OP_CONVERT and the opcodes after it. A comparison gives its result as the lowest bit. */
struct word word_calculate(struct program *program, const struct instruction *instruction,
                           const struct word *a, const struct word *b);

#endif
