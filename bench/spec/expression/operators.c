#include "spec/expression/operators.h"

#include "spec/arithmetic.h"

/* Both operands are held as `type` needs them. Constants are worked out at once. */
static struct value apply(const struct frame *frame, enum opcode opcode, enum number_type type,
                          struct value a, struct value b)
{
    struct instruction instruction = {.opcode = opcode, .type = type};
    bool compares = opcode == OP_LESS || opcode == OP_EQUAL;
    if (a.is_constant && b.is_constant) {
        uint64_t bits = arithmetic_execute(&instruction, a.bits, b.bits);
        return compares ? value_of_bool(bits ? SLOT_TRUE : SLOT_FALSE) : value_constant(bits, type);
    }
    instruction.a = value_slot(frame, a);
    instruction.b = value_slot(frame, b);
    return value_in_slot(emit_typed(frame->program, instruction), compares ? NUMBER_NONE : type);
}

static bool is_long_literal(const struct frame *frame, struct value value, struct place place)
{
    return value.type == NUMBER_REAL_LITERAL &&
           frame_has(frame, TRAIT_REAL_LITERALS_ARE_LONG, place);
}

/* The type in which two numbers are worked out or compared. */
static enum number_type working_type(const struct frame *frame, struct value a, struct value b,
                                     struct place place)
{
    enum number_type type = value_common_type(a, b);
    if (type == NUMBER_FLOAT32) {
        bool has_wide_real = (a.is_wide && value_is_real(a)) || (b.is_wide && value_is_real(b));
        return has_wide_real || is_long_literal(frame, a, place) || is_long_literal(frame, b, place)
                   ? NUMBER_FLOAT64
                   : type;
    }
    if (number_type_bits(type) == 64)
        return type;
    return frame->compilation->dialect ? MAX(type, NUMBER_INT32) : NUMBER_INT64;
}

/* A sum that is still wide is held in 32 bits, which every working type takes as they are. */
static struct value as_operand(const struct frame *frame, struct value value, enum number_type type)
{
    if (value.is_wide && value_is_whole(value)) {
        value.type = NUMBER_INT32;
        value.is_wide = false;
    }
    return value_convert(frame, value, type);
}

static struct value calculate(const struct frame *frame, enum opcode opcode, struct value a,
                              struct value b, struct place place)
{
    enum number_type type = value_common_type(a, b);
    enum number_type working = working_type(frame, a, b, place);
    a = as_operand(frame, a, working);
    struct value result = apply(frame, opcode, working, a, as_operand(frame, b, working));
    if (value_is_number(result) && working != type && frame->compilation->dialect) {
        result.type = type;
        result.is_wide = true;
    }
    return result;
}

/* matiec multiplies the nanoseconds in 32 bits. On x86 that gives the lowest such number. */
static struct value with_overflow(const struct frame *frame, struct value product,
                                  struct value time, struct value factor, struct place place)
{
    struct value fraction =
        apply(frame, OP_MODULO, NUMBER_TIME, time, value_constant(SECOND, NUMBER_TIME));
    if (fraction.is_constant && fraction.bits == 0)
        return product;
    struct value part =
        apply(frame, OP_MULTIPLY, NUMBER_FLOAT64, value_convert(frame, fraction, NUMBER_FLOAT64),
              as_operand(frame, factor, NUMBER_FLOAT64));
    slot_index overflows = compare(frame, OPERATOR_GREATER, part, value_whole(INT32_MAX), place);
    if (overflows == SLOT_FALSE || !frame_has(frame, TRAIT_TIME_PRODUCTS_OVERFLOW, place))
        return product;
    emit_notice(frame->program, place,
                "OpenPLC gets this product wrong once the time's fraction of a second comes to "
                "2.147 s, and it "
                "is read with that fault; multiply a time of whole seconds, and then divide");
    struct value seconds =
        apply(frame, OP_SUBTRACT, NUMBER_TIME, product, value_convert(frame, part, NUMBER_TIME));
    return value_choose(frame, overflows,
                        apply(frame, OP_ADD, NUMBER_TIME, seconds, value_whole(INT32_MIN)), product,
                        place);
}

/* A time may be multiplied or divided by a plain number. */
static struct value scale_time(const struct frame *frame, enum opcode opcode, struct value time,
                               struct value factor, struct place place)
{
    enum number_type type = value_is_real(factor) ? NUMBER_FLOAT64 : NUMBER_INT64;
    struct value widened = value_convert(frame, time, type);
    struct value result = value_convert(
        frame, apply(frame, opcode, type, widened, as_operand(frame, factor, type)), NUMBER_TIME);
    return opcode == OP_MULTIPLY && frame->compilation->dialect
               ? with_overflow(frame, result, time, factor, place)
               : result;
}

static struct value operate_on_numbers(const struct frame *frame, enum opcode opcode,
                                       struct value a, struct value b, struct place place)
{
    a = value_require_number(frame, a, place);
    b = value_require_number(frame, b, place);
    if (a.kind == VALUE_FOREIGN || b.kind == VALUE_FOREIGN)
        return value_join(frame, a, b);
    bool is_time = a.type == NUMBER_TIME;
    if (is_time && b.type == NUMBER_TIME && opcode == OP_DIVIDE)
        return value_convert(frame, calculate(frame, opcode, a, b, place), NUMBER_INT64);
    if (is_time == (b.type == NUMBER_TIME))
        return calculate(frame, opcode, a, b, place);
    if (opcode == OP_MULTIPLY || (opcode == OP_DIVIDE && is_time))
        return scale_time(frame, opcode, is_time ? a : b, is_time ? b : a, place);
    struct value plain = is_time ? b : a;
    if (plain.type == NUMBER_WHOLE_LITERAL && plain.bits == 0)
        return calculate(frame, opcode, a, b, place);
    frame_refuse(frame, place,
                 "a time meets a plain number here; write that like T#2s, or convert one");
    return value_refused();
}

struct value operate_unchecked_division(const struct frame *frame, struct value a, struct value b,
                                        struct place place)
{
    return operate_on_numbers(frame, OP_DIVIDE, a, b, place);
}

static struct value divide(const struct frame *frame, struct value a, struct value b,
                           struct place place)
{
    struct value quotient = operate_on_numbers(frame, OP_DIVIDE, a, b, place);
    if (!value_is_number(quotient))
        return quotient;
    slot_index is_zero = compare(frame, OPERATOR_EQUAL, b, value_whole(0), place);
    if (is_zero == SLOT_FALSE ||
        (value_is_real(quotient) && frame_has(frame, TRAIT_ERRORS_CLEAR_ENO, place)))
        return quotient;
    quotient.slot = value_slot(frame, quotient);
    quotient.is_constant = false;
    frame_check(frame, is_zero, quotient.slot, place, "division by zero");
    return quotient;
}

static struct value raise_to_power(const struct frame *frame, struct value base,
                                   struct value exponent, struct place place)
{
    base = value_narrow(frame, value_require_number(frame, base, place));
    exponent = value_narrow(frame, value_require_number(frame, exponent, place));
    if (base.kind == VALUE_FOREIGN || exponent.kind == VALUE_FOREIGN)
        return value_join(frame, base, exponent);
    enum number_type type = value_is_real(base) ? base.type : NUMBER_FLOAT64;
    base = value_convert(frame, base, NUMBER_FLOAT64);
    return apply(frame, OP_POWER, type, base, value_convert(frame, exponent, NUMBER_FLOAT64));
}

static struct value test_equality(const struct frame *frame, bool differs, struct value a,
                                  struct value b, struct place place)
{
    if (value_is_boolean(a) || value_is_boolean(b)) {
        slot_index left = value_condition(frame, a, place);
        slot_index right = value_condition(frame, b, place);
        return value_of_bool(
            emit(frame->program, OP_XOR, left, differs ? right : emit_not(frame->program, right)));
    }
    struct value equal = operate_on_numbers(frame, OP_EQUAL, a, b, place);
    return value_of_bool(differs ? emit_inverse(frame->program, equal.slot) : equal.slot);
}

static struct value as_ordered(const struct frame *frame, struct value value, struct place place)
{
    bool orders_booleans = value_is_boolean(value) && frame->compilation->dialect;
    return orders_booleans ? value_choose(frame, value.slot, value_whole(1), value_whole(0), place)
                           : value;
}

/* No order holds of NaN, so "at most" is not the same as "not greater" for a REAL. */
static struct value test_order(const struct frame *frame, bool or_equal, struct value lower,
                               struct value higher, struct place place)
{
    lower = as_ordered(frame, lower, place);
    higher = as_ordered(frame, higher, place);
    if (or_equal && !value_is_real(lower) && !value_is_real(higher))
        return value_of_bool(emit_inverse(
            frame->program, operate_on_numbers(frame, OP_LESS, higher, lower, place).slot));
    slot_index less = operate_on_numbers(frame, OP_LESS, lower, higher, place).slot;
    if (!or_equal)
        return value_of_bool(less);
    return value_of_bool(emit(frame->program, OP_OR, less,
                              operate_on_numbers(frame, OP_EQUAL, lower, higher, place).slot));
}

static struct value operate_on_bits(const struct frame *frame, enum opcode opcode, struct value a,
                                    struct value b)
{
    a = value_narrow(frame, a);
    b = value_narrow(frame, b);
    enum number_type type = value_common_type(a, b);
    a = value_convert(frame, a, type);
    b = value_convert(frame, b, type);
    if (a.is_constant && b.is_constant)
        return value_constant(opcode == OP_AND  ? a.bits & b.bits
                              : opcode == OP_OR ? a.bits | b.bits
                                                : a.bits ^ b.bits,
                              type);
    struct instruction instruction = {opcode, type, .a = value_slot(frame, a)};
    instruction.b = value_slot(frame, b);
    return value_in_slot(emit_typed(frame->program, instruction), type);
}

struct value operate_logic(const struct frame *frame, enum operator_kind kind, struct value a,
                           struct value b, struct place place, const char *const texts[2])
{
    enum opcode opcode = kind == OPERATOR_AND ? OP_AND : kind == OPERATOR_OR ? OP_OR : OP_XOR;
    if (a.kind == VALUE_FOREIGN || b.kind == VALUE_FOREIGN)
        return value_join(frame, a, b);
    if (value_is_whole(a) && value_is_whole(b))
        return operate_on_bits(frame, opcode, a, b);
    slot_index left = value_condition(frame, a, place);
    return value_of_bool(emit_gate(frame->program, opcode, left, value_condition(frame, b, place),
                                   frame_origin(frame, place), texts[0], texts[1]));
}

struct value operate_not(const struct frame *frame, struct value value, struct place place)
{
    if (value.kind == VALUE_FOREIGN)
        return value;
    bool may_be_boolean = value.type == NUMBER_WHOLE_LITERAL && value.bits <= 1;
    if (!value_is_whole(value) || may_be_boolean)
        return value_of_bool(emit_not(frame->program, value_condition(frame, value, place)));
    return operate_on_bits(frame, OP_XOR, value, value_convert(frame, value_whole(-1), value.type));
}

struct value operate_shift(const struct frame *frame, enum opcode opcode, struct value bits,
                           struct value count)
{
    return apply(frame, opcode, bits.type, bits, count);
}

struct value operate_bit_mask(const struct frame *frame, struct value whole, uint64_t bit,
                              struct place place)
{
    if (whole.kind == VALUE_FOREIGN)
        return whole;
    if (value_is_whole(whole) && bit < number_type_bits(whole.type))
        return value_convert(frame, value_constant(UINT64_C(1) << bit, NUMBER_UINT64), whole.type);
    frame_refuse(frame, place, "this has no bit %" G_GUINT64_FORMAT "; check its type", bit);
    return value_refused();
}

struct value operate(const struct frame *frame, enum operator_kind kind, struct value a,
                     struct value b, struct place place)
{
    switch (kind) {
    case OPERATOR_EQUAL:
    case OPERATOR_UNEQUAL:
        return test_equality(frame, kind == OPERATOR_UNEQUAL, a, b, place);
    case OPERATOR_LESS:
    case OPERATOR_AT_MOST:
        return test_order(frame, kind == OPERATOR_AT_MOST, a, b, place);
    case OPERATOR_GREATER:
    case OPERATOR_AT_LEAST:
        return test_order(frame, kind == OPERATOR_AT_LEAST, b, a, place);
    case OPERATOR_ADD:
        return operate_on_numbers(frame, OP_ADD, a, b, place);
    case OPERATOR_SUBTRACT:
        return operate_on_numbers(frame, OP_SUBTRACT, a, b, place);
    case OPERATOR_MULTIPLY:
        return operate_on_numbers(frame, OP_MULTIPLY, a, b, place);
    case OPERATOR_DIVIDE:
        return divide(frame, a, b, place);
    case OPERATOR_MODULO:
        return operate_on_numbers(frame, OP_MODULO, a, b, place);
    case OPERATOR_POWER:
        return raise_to_power(frame, a, b, place);
    default:
        return operate_logic(frame, kind, a, b, place, (const char *const[]){NULL, "a term"});
    }
}

slot_index compare(const struct frame *frame, enum operator_kind kind, struct value a,
                   struct value b, struct place place)
{
    return operate(frame, kind, a, b, place).slot;
}
