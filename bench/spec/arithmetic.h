/*
 * Numbers in a scan program. A slot holds one as a double, which any value of any type fits in.
 * Each result is narrowed to its instruction's type, as a PLC does: a whole number wraps round, a
 * REAL is rounded to 32 bits, and a conversion to a whole number rounds a tie to even.
 */
#ifndef PLCBENCH_SPEC_ARITHMETIC_H
#define PLCBENCH_SPEC_ARITHMETIC_H

#include "spec/program.h"
#include <string.h>

static inline uint64_t slot_of_number(double number)
{
    uint64_t slot = 0;
    memcpy(&slot, &number, sizeof slot);
    return slot;
}

static inline double number_in_slot(uint64_t slot)
{
    double number = 0;
    memcpy(&number, &slot, sizeof number);
    return number;
}

/* For the opcodes from OP_CONVERT on. A whole number divided by zero gives 0. */
uint64_t arithmetic_execute(const struct instruction *instruction, uint64_t a, uint64_t b);

#endif
