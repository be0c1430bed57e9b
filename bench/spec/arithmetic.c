#include "spec/arithmetic.h"

#include <math.h>

#define WORD_VALUES 65536.0

static double wrap(double whole, enum number_type type)
{
    if (type == NUMBER_WHOLE_LITERAL)
        return whole;
    double lowest = number_type_lowest(type);
    double count = number_type_highest(type) - lowest + 1;
    double offset = fmod(whole - lowest, count);
    return lowest + (offset < 0 ? offset + count : offset);
}

static double narrow(double value, enum number_type type)
{
    if (number_type_is_whole(type))
        return isfinite(value) ? wrap(rint(value), type) : 0;
    return type == NUMBER_FLOAT32 ? (float)value : value;
}

/* A product of 32-bit numbers has more digits than a double, so it is made in two halves. */
static double multiply_whole(double a, double b, enum number_type type)
{
    double high = trunc(b / WORD_VALUES);
    return wrap(a * high, type) * WORD_VALUES + a * (b - high * WORD_VALUES);
}

static double calculate(enum opcode opcode, double a, double b, enum number_type type)
{
    bool is_whole = number_type_is_whole(type);
    switch (opcode) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return is_whole ? multiply_whole(a, b, type) : a * b;
    case OP_DIVIDE:
        return is_whole ? trunc(a / b) : a / b;
    case OP_MODULO:
        return fmod(a, b);
    default:
        return a;
    }
}

uint64_t arithmetic_execute(const struct instruction *instruction, uint64_t a, uint64_t b)
{
    enum number_type type = instruction->type;
    double left = number_in_slot(a);
    double right = number_in_slot(b);
    /* So that a REAL which was given 0.7 equals 0.7. */
    if (type == NUMBER_FLOAT32) {
        left = (float)left;
        right = (float)right;
    }
    if (instruction->opcode == OP_LESS)
        return left < right ? UINT64_MAX : 0;
    if (instruction->opcode == OP_EQUAL)
        return left == right ? UINT64_MAX : 0;
    return slot_of_number(narrow(calculate(instruction->opcode, left, right, type), type));
}
