/*
 * Numbers in a scan program. A slot holds a whole number in two's complement, and any other as a
 * double. Each result is narrowed to its instruction's type: a whole number wraps round, a REAL is
 * rounded to 32 bits, and a conversion to a whole number rounds a tie to even.
 */
#ifndef PLCBENCH_SPEC_ARITHMETIC_H
#define PLCBENCH_SPEC_ARITHMETIC_H

#include "spec/program.h"
#include <string.h>

/* The variants of OP_FUNCTION, which takes and gives a real number. */
enum real_function {
    REAL_SQRT,
    REAL_LN,
    REAL_LOG,
    REAL_EXP,
    REAL_SIN,
    REAL_COS,
    REAL_TAN,
    REAL_ASIN,
    REAL_ACOS,
    REAL_ATAN,
    REAL_TRUNCATE,
    REAL_ROUND_AWAY, /* a tie goes away from zero */
};

static inline uint64_t slot_of_real(double number)
{
    uint64_t slot = 0;
    memcpy(&slot, &number, sizeof slot);
    return slot;
}

static inline double real_in_slot(uint64_t slot)
{
    double number = 0;
    memcpy(&number, &slot, sizeof number);
    return number;
}

/* Of a signal, which a slot holds in engineering units. */
static inline enum number_type type_in_slot(const struct quantity *quantity)
{
    return quantity->is_scaled ? NUMBER_FLOAT64 : quantity->type;
}

uint64_t slot_of_number(double number, enum number_type type);
double number_in_slot(uint64_t slot, enum number_type type);

/* For the opcodes from OP_CONVERT on. A whole number divided by zero gives 0. */
uint64_t arithmetic_execute(const struct instruction *instruction, uint64_t a, uint64_t b);

#endif
