#include "spec/expression/functions.h"

#include "base/words.h"
#include "spec/expression/conversions.h"
#include "spec/expression/operators.h"

typedef struct value implementation(const struct frame *frame, struct function_call *call,
                                    int variant);

struct function {
    const char *name;
    implementation *compile;
    int variant;
    size_t count;              /* of arguments; 0 for any number */
    const char *parameters[3]; /* those that are not IN1, IN2 and so on */
};

static struct value call_operator(const struct frame *frame, struct function_call *call, int kind)
{
    struct value result = call->arguments[0];
    for (size_t i = 1; i < call->count; i++)
        result = operate(frame, (enum operator_kind)kind, result, call->arguments[i], call->place);
    return result;
}

static struct value call_logic(const struct frame *frame, struct function_call *call, int kind)
{
    struct value result = call->arguments[0];
    for (size_t i = 1; i < call->count; i++) {
        const char *const texts[] = {i == 1 ? "input 1" : NULL,
                                     emit_text(frame->program, "input %zu", i + 1)};
        result = operate_logic(frame, (enum operator_kind)kind, result, call->arguments[i],
                               call->place, texts);
    }
    return result;
}

/* Each argument is compared with the next. */
static struct value call_comparison(const struct frame *frame, struct function_call *call, int kind)
{
    slot_index all = SLOT_TRUE;
    for (size_t i = 1; i < call->count; i++) {
        struct value a = call->arguments[i - 1];
        struct value b = call->arguments[i];
        /* A literal that is passed to a function takes the type of the rest. */
        if (value_is_real(a) && value_is_real(b)) {
            a = value_convert(frame, a, value_common_type(a, b));
            b = value_convert(frame, b, a.type);
        }
        slot_index holds = compare(frame, (enum operator_kind)kind, a, b, call->place);
        all = i == 1 ? holds : emit(frame->program, OP_AND, all, holds);
    }
    return value_of_bool(all);
}

static struct value call_not(const struct frame *frame, struct function_call *call,
                             int variant G_GNUC_UNUSED)
{
    return operate_not(frame, call->arguments[0], call->place);
}

static struct value call_divide(const struct frame *frame, struct function_call *call,
                                int variant G_GNUC_UNUSED)
{
    struct value divisor = call->arguments[1];
    bool may_be_zero = value_is_number(divisor) && (!divisor.is_constant || divisor.bits == 0);
    if (!may_be_zero || !frame_has(frame, TRAIT_ERRORS_CLEAR_ENO, call->place))
        return operate(frame, OPERATOR_DIVIDE, call->arguments[0], divisor, call->place);
    struct value quotient =
        operate_unchecked_division(frame, call->arguments[0], divisor, call->place);
    call->has_failed = compare(frame, OPERATOR_EQUAL, divisor, value_whole(0), call->place);
    return value_choose(frame, call->has_failed, value_zero(quotient.type), quotient, call->place);
}

static struct value extreme(const struct frame *frame, bool is_greatest, struct value a,
                            struct value b, struct place place)
{
    slot_index takes_second =
        compare(frame, is_greatest ? OPERATOR_LESS : OPERATOR_GREATER, a, b, place);
    return value_choose(frame, takes_second, b, a, place);
}

static struct value call_extreme(const struct frame *frame, struct function_call *call,
                                 int is_greatest)
{
    struct value result = call->arguments[0];
    for (size_t i = 1; i < call->count; i++)
        result = extreme(frame, is_greatest, result, call->arguments[i], call->place);
    return result;
}

static struct value call_abs(const struct frame *frame, struct function_call *call,
                             int variant G_GNUC_UNUSED)
{
    struct value number = call->arguments[0];
    struct value opposite = operate(frame, OPERATOR_SUBTRACT, value_whole(0), number, call->place);
    return value_choose(frame, compare(frame, OPERATOR_LESS, number, value_whole(0), call->place),
                        opposite, number, call->place);
}

static struct value call_limit(const struct frame *frame, struct function_call *call,
                               int variant G_GNUC_UNUSED)
{
    struct place place = call->place;
    struct value low = call->arguments[0];
    struct value given = call->arguments[1];
    struct value high = call->arguments[2];
    if (compare(frame, OPERATOR_GREATER, low, high, place) == SLOT_FALSE ||
        !frame_has(frame, TRAIT_LOWER_LIMIT_WINS, place))
        return extreme(frame, false, extreme(frame, true, low, given, place), high, place);
    slot_index is_above = compare(frame, OPERATOR_GREATER, given, low, place);
    return value_choose(frame, is_above, extreme(frame, false, high, given, place), low, place);
}

static struct value call_select(const struct frame *frame, struct function_call *call,
                                int variant G_GNUC_UNUSED)
{
    return value_choose(frame, value_condition(frame, call->arguments[0], call->place),
                        call->arguments[2], call->arguments[1], call->place);
}

static struct value call_multiplexer(const struct frame *frame, struct function_call *call,
                                     int variant G_GNUC_UNUSED)
{
    struct value result = value_whole(0);
    slot_index is_chosen = SLOT_FALSE;
    for (size_t i = 1; i < call->count; i++) {
        slot_index matches = compare(frame, OPERATOR_EQUAL, call->arguments[0],
                                     value_whole((int64_t)i - 1), call->place);
        result = value_choose(frame, matches, call->arguments[i], result, call->place);
        is_chosen = emit(frame->program, OP_OR, is_chosen, matches);
    }
    slot_index is_outside = emit_not(frame->program, is_chosen);
    if (frame_has(frame, TRAIT_ERRORS_CLEAR_ENO, call->place))
        call->has_failed = is_outside;
    else
        frame_check(frame, is_outside, result.slot, call->place, "K of MUX is out of range");
    return result;
}

static bool has_whole_arguments(const struct frame *frame, const struct function_call *call)
{
    if (value_is_whole(call->arguments[0]) && value_is_whole(call->arguments[1]))
        return true;
    if (call->arguments[0].kind != VALUE_FOREIGN && call->arguments[1].kind != VALUE_FOREIGN)
        frame_refuse(frame, call->place, "%s works on whole numbers; convert them", call->name);
    return false;
}

static struct value call_shift(const struct frame *frame, struct function_call *call, int opcode)
{
    if (!has_whole_arguments(frame, call))
        return value_join(frame, call->arguments[0], call->arguments[1]);
    return operate_shift(frame, (enum opcode)opcode, call->arguments[0], call->arguments[1]);
}

static struct value call_rotate(const struct frame *frame, struct function_call *call, int opcode)
{
    struct value bits = call->arguments[0];
    if (!has_whole_arguments(frame, call))
        return value_join(frame, bits, call->arguments[1]);
    struct value width = value_whole(number_type_bits(bits.type));
    struct value count = operate(frame, OPERATOR_MODULO, call->arguments[1], width, call->place);
    struct value rest = operate(frame, OPERATOR_SUBTRACT, width, count, call->place);
    struct value moved = operate_shift(frame, (enum opcode)opcode, bits, count);
    struct value carried =
        operate_shift(frame, opcode == OP_SHIFT_LEFT ? OP_SHIFT_RIGHT : OP_SHIFT_LEFT, bits, rest);
    return operate(frame, OPERATOR_OR, moved, carried, call->place);
}

struct value function_of_real(const struct frame *frame, enum real_function function,
                              struct value real)
{
    struct instruction instruction = {OP_FUNCTION, real.type, function, .a = real.slot};
    if (real.is_constant)
        return value_constant(arithmetic_execute(&instruction, real.bits, 0), real.type);
    return value_in_slot(emit_typed(frame->program, instruction), real.type);
}

static struct value call_real(const struct frame *frame, struct function_call *call, int function)
{
    struct value number = value_require_number(frame, call->arguments[0], call->place);
    if (number.kind == VALUE_FOREIGN)
        return number;
    return function_of_real(frame, (enum real_function)function,
                            value_is_real(number) ? number
                                                  : value_convert(frame, number, NUMBER_FLOAT32));
}

static struct value call_conversion(const struct frame *frame, struct function_call *call,
                                    int variant G_GNUC_UNUSED)
{
    return conversion_call(frame, call->name, call->arguments[0], call->place);
}

static const struct function CONVERSION = {"", call_conversion, 0, 1, {"IN"}};

static const struct function FUNCTIONS[] = {
    {"AND", call_logic, OPERATOR_AND, 0, {NULL}},
    {"OR", call_logic, OPERATOR_OR, 0, {NULL}},
    {"XOR", call_logic, OPERATOR_XOR, 0, {NULL}},
    {"NOT", call_not, 0, 1, {"IN"}},
    {"MOVE", call_operator, 0, 1, {"IN"}},
    {"ADD", call_operator, OPERATOR_ADD, 0, {NULL}},
    {"SUB", call_operator, OPERATOR_SUBTRACT, 2, {NULL}},
    {"MUL", call_operator, OPERATOR_MULTIPLY, 0, {NULL}},
    {"DIV", call_divide, 0, 2, {NULL}},
    {"MOD", call_operator, OPERATOR_MODULO, 2, {NULL}},
    {"EXPT", call_operator, OPERATOR_POWER, 2, {NULL}},
    {"ADD_TIME", call_operator, OPERATOR_ADD, 2, {NULL}},
    {"SUB_TIME", call_operator, OPERATOR_SUBTRACT, 2, {NULL}},
    {"MULTIME", call_operator, OPERATOR_MULTIPLY, 2, {NULL}},
    {"DIVTIME", call_operator, OPERATOR_DIVIDE, 2, {NULL}},
    {"EQ", call_comparison, OPERATOR_EQUAL, 0, {NULL}},
    {"NE", call_comparison, OPERATOR_UNEQUAL, 2, {NULL}},
    {"LT", call_comparison, OPERATOR_LESS, 0, {NULL}},
    {"LE", call_comparison, OPERATOR_AT_MOST, 0, {NULL}},
    {"GT", call_comparison, OPERATOR_GREATER, 0, {NULL}},
    {"GE", call_comparison, OPERATOR_AT_LEAST, 0, {NULL}},
    {"MIN", call_extreme, false, 0, {NULL}},
    {"MAX", call_extreme, true, 0, {NULL}},
    {"ABS", call_abs, 0, 1, {"IN"}},
    {"LIMIT", call_limit, 0, 3, {"MN", "IN", "MX"}},
    {"SEL", call_select, 0, 3, {"G", "IN0", "IN1"}},
    {"MUX", call_multiplexer, 0, 0, {"K", "IN0"}},
    {"SHL", call_shift, OP_SHIFT_LEFT, 2, {"IN", "N"}},
    {"SHR", call_shift, OP_SHIFT_RIGHT, 2, {"IN", "N"}},
    {"ROL", call_rotate, OP_SHIFT_LEFT, 2, {"IN", "N"}},
    {"ROR", call_rotate, OP_SHIFT_RIGHT, 2, {"IN", "N"}},
    {"SQRT", call_real, REAL_SQRT, 1, {"IN"}},
    {"LN", call_real, REAL_LN, 1, {"IN"}},
    {"LOG", call_real, REAL_LOG, 1, {"IN"}},
    {"EXP", call_real, REAL_EXP, 1, {"IN"}},
    {"SIN", call_real, REAL_SIN, 1, {"IN"}},
    {"COS", call_real, REAL_COS, 1, {"IN"}},
    {"TAN", call_real, REAL_TAN, 1, {"IN"}},
    {"ASIN", call_real, REAL_ASIN, 1, {"IN"}},
    {"ACOS", call_real, REAL_ACOS, 1, {"IN"}},
    {"ATAN", call_real, REAL_ATAN, 1, {"IN"}},
};

static const struct function *find_function(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(FUNCTIONS); i++) {
        if (g_ascii_strcasecmp(name, FUNCTIONS[i].name) == 0)
            return &FUNCTIONS[i];
    }
    return conversion_exists(name) ? &CONVERSION : NULL;
}

bool function_is_standard(const char *name)
{
    return find_function(name) != NULL;
}

size_t function_argument_count(const char *name)
{
    return find_function(name)->count;
}

int function_find_parameter(const char *name, const char *parameter)
{
    const struct function *function = find_function(name);
    uint64_t number = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(function->parameters) && function->parameters[i]; i++) {
        if (words_equal(parameter, function->parameters[i]))
            return (int)i;
    }
    if (g_ascii_strncasecmp(parameter, "IN", 2) != 0 ||
        !words_parse_number(parameter + 2, MAX_ARGUMENTS - 2, &number))
        return -1;
    if (function->compile == call_multiplexer)
        return (int)number + 1;
    return function->parameters[0] ? -1 : (int)number - 1;
}

struct value function_call(const struct frame *frame, struct function_call *call)
{
    const struct function *function = find_function(call->name);
    struct value arguments[MAX_ARGUMENTS];
    size_t wanted = function->count > 0 ? function->count : CLAMP(call->count, 1, MAX_ARGUMENTS);
    /* That is how OpenPLC's editor writes one that is not wired. */
    if (call->count == 0 && words_equal(call->name, "MOVE")) {
        emit_notice(frame->program, call->place, "IN of MOVE is not given, and is taken as 0");
        return value_whole(0);
    }
    if (call->count != wanted) {
        frame_refuse(frame, call->place, "%s has %zu input%s; give it %zu", call->name, call->count,
                     words_plural(call->count), wanted);
        return value_refused();
    }
    struct function_call narrowed = *call;
    for (size_t i = 0; i < call->count; i++)
        arguments[i] = value_narrow(frame, call->arguments[i]);
    narrowed.arguments = arguments;
    struct value result =
        value_narrow(frame, function->compile(frame, &narrowed, function->variant));
    call->has_failed = narrowed.has_failed;
    result.is_block_output = false;
    return result;
}
