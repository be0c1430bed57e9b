#include "spec/arithmetic.h"

#include <math.h>

static uint64_t mask_of(enum number_type type)
{
    return UINT64_MAX >> (64 - number_type_bits(type));
}

static uint64_t wrap(uint64_t whole, enum number_type type)
{
    uint64_t mask = mask_of(type);
    bool is_negative = !number_type_is_unsigned(type) && (whole & (mask ^ (mask >> 1)));
    return is_negative ? whole | ~mask : whole & mask;
}

uint64_t slot_of_number(double number, enum number_type type)
{
    if (!number_type_is_whole(type))
        return slot_of_real(type == NUMBER_FLOAT32 ? (float)number : number);
    double whole = rint(number);
    if (!(fabs(whole) < (double)UINT64_MAX))
        return 0;
    return wrap(whole < 0 ? 0 - (uint64_t)-whole : (uint64_t)whole, type);
}

double number_in_slot(uint64_t slot, enum number_type type)
{
    if (!number_type_is_whole(type))
        return real_in_slot(slot);
    return number_type_is_unsigned(type) ? (double)slot : (double)(int64_t)slot;
}

static uint64_t convert(uint64_t slot, enum number_type from, enum number_type to)
{
    if (number_type_is_whole(from) && number_type_is_whole(to))
        return wrap(slot, to);
    return slot_of_number(number_in_slot(slot, from), to);
}

static uint64_t truth(bool value)
{
    return value ? UINT64_MAX : 0;
}

static uint64_t divide_whole(uint64_t a, uint64_t b, enum number_type type)
{
    if (b == 0)
        return 0;
    if (number_type_is_unsigned(type))
        return a / b;
    /* The lowest number divided by -1 would trap. */
    return b == UINT64_MAX ? 0 - a : (uint64_t)((int64_t)a / (int64_t)b);
}

static uint64_t calculate_whole(enum opcode opcode, uint64_t a, uint64_t b, enum number_type type)
{
    switch (opcode) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return divide_whole(a, b, type);
    case OP_MODULO:
        return b == 0 ? 0 : a - b * divide_whole(a, b, type);
    case OP_SHIFT_LEFT:
        return b < 64 ? a << b : 0;
    default:
        return b < 64 ? (a & mask_of(type)) >> b : 0;
    }
}

static uint64_t execute_whole(const struct instruction *instruction, uint64_t a, uint64_t b)
{
    enum number_type type = instruction->type;
    if (instruction->opcode == OP_LESS)
        return truth(number_type_is_unsigned(type) ? a < b : (int64_t)a < (int64_t)b);
    if (instruction->opcode == OP_EQUAL)
        return truth(a == b);
    return wrap(calculate_whole(instruction->opcode, a, b, type), type);
}

static double calculate_real(const struct instruction *instruction, double a, double b)
{
    static double (*const FUNCTIONS[])(double) = {
        [REAL_SQRT] = sqrt, [REAL_LN] = log,    [REAL_LOG] = log10,      [REAL_EXP] = exp,
        [REAL_SIN] = sin,   [REAL_COS] = cos,   [REAL_TAN] = tan,        [REAL_ASIN] = asin,
        [REAL_ACOS] = acos, [REAL_ATAN] = atan, [REAL_TRUNCATE] = trunc, [REAL_ROUND_AWAY] = round,
    };
    switch (instruction->opcode) {
    case OP_FUNCTION:
        return FUNCTIONS[instruction->variant](a);
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_MODULO:
        return fmod(a, b);
    default:
        return pow(a, b);
    }
}

static uint64_t execute_real(const struct instruction *instruction, double a, double b)
{
    if (instruction->opcode == OP_LESS)
        return truth(a < b);
    if (instruction->opcode == OP_EQUAL)
        return truth(a == b);
    return slot_of_number(calculate_real(instruction, a, b), instruction->type);
}

uint64_t arithmetic_execute(const struct instruction *instruction, uint64_t a, uint64_t b)
{
    if (instruction->opcode == OP_CONVERT)
        return convert(a, (enum number_type)instruction->variant, instruction->type);
    return number_type_is_whole(instruction->type)
               ? execute_whole(instruction, a, b)
               : execute_real(instruction, real_in_slot(a), real_in_slot(b));
}
