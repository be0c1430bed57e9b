/*
 * The operators, on values of any type. As on a PLC, whole numbers are worked out in 32 bits at
 * least, and wrap round only when they are stored or passed. In YAML they have 64.
 */
#ifndef PLCBENCH_SPEC_EXPRESSION_OPERATORS_H
#define PLCBENCH_SPEC_EXPRESSION_OPERATORS_H

#include "spec/expression/value.h"
#include "spec/st/expression.h"

struct value operate(const struct frame *frame, enum operator_kind kind, struct value a,
                     struct value b, struct place place);
/* The same for a comparison, as a slot. */
slot_index compare(const struct frame *frame, enum operator_kind kind, struct value a,
                   struct value b, struct place place);
/* AND, OR or XOR. Between Booleans it is a gate, whose operands go by these texts. */
struct value operate_logic(const struct frame *frame, enum operator_kind kind, struct value a,
                           struct value b, struct place place, const char *const texts[2]);
struct value operate_not(const struct frame *frame, struct value value, struct place place);
/* A division that does not stop the PLC. */
struct value operate_unchecked_division(const struct frame *frame, struct value a, struct value b,
                                        struct place place);
/* OP_SHIFT_LEFT or OP_SHIFT_RIGHT, on a whole number that has been narrowed. */
struct value operate_shift(const struct frame *frame, enum opcode opcode, struct value bits,
                           struct value count);
/* Refuses all but a bit that a whole number has. Gives the number in which only that bit is set. */
struct value operate_bit_mask(const struct frame *frame, struct value whole, uint64_t bit,
                              struct place place);

#endif
