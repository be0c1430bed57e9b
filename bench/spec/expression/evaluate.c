#include "spec/expression/evaluate.h"

#include "base/words.h"
#include "spec/expression/functions.h"
#include "spec/expression/operators.h"

/* What a term counts for, of the code that may be compiled. */
enum {
    BYTES_OF_A_TERM = 4
};

static const struct resolver *resolver_of(const struct frame *frame)
{
    return frame->compilation->resolver;
}

static struct value evaluate_number(const struct frame *frame, const struct expression *literal)
{
    struct value value = value_constant(slot_of_real(literal->real), NUMBER_REAL_LITERAL);
    enum number_type type = NUMBER_NONE;
    if (literal->kind == EXPRESSION_WHOLE)
        value = value_constant(literal->whole, !literal->name && literal->whole > INT64_MAX
                                                   ? NUMBER_UINT64
                                                   : NUMBER_WHOLE_LITERAL);
    if (!literal->name)
        return value;
    if (iec_type_named(literal->name, &type))
        return value_fit(frame, value, type, literal->name, literal->place);
    return value_foreign(frame, literal->place, "a literal is of type %.60s", literal->name);
}

static struct value evaluate_variable(const struct frame *frame,
                                      const struct expression *designator)
{
    struct value value = resolver_of(frame)->read(frame, designator);
    bool is_boolean = value_is_boolean(value) && value.slot > SLOT_TRUE;
    if (!is_boolean && (!value_is_number(value) || value.is_constant))
        return value;
    struct origin origin = frame_origin(frame, designator->place);
    g_autofree char *name = expression_dotted_name(designator);
    g_autofree char *text = name ? g_steal_pointer(&name) : expression_quote(designator);
    if (is_boolean) {
        value.slot = emit_operand(frame->program, value.slot, false, origin, text);
    } else {
        value.slot =
            emit_typed(frame->program, (struct instruction){OP_COPY, value.type, .a = value.slot});
        emit_site(frame->program, SITE_READING, origin, text, NULL);
    }
    return value;
}

/* Leaves a site for the Boolean that a block or a comparison gives. */
static struct value as_term(const struct frame *frame, const struct expression *expression,
                            enum site_kind kind, struct value value)
{
    if (!value_is_boolean(value) || value.slot <= SLOT_TRUE || !frame->owner)
        return value;
    g_autofree char *text = expression_quote(expression);
    value.slot = emit(frame->program, OP_COPY, value.slot, SLOT_FALSE);
    emit_site(frame->program, kind, frame_origin(frame, expression->place), text, NULL);
    return value;
}

static struct value evaluate_bit(const struct frame *frame, const struct expression *bit)
{
    struct value whole = evaluate(frame, bit->base);
    struct value mask = operate_bit_mask(frame, whole, bit->whole, bit->place);
    struct value masked = operate(frame, OPERATOR_AND, whole, mask, bit->place);
    return operate(frame, OPERATOR_UNEQUAL, masked, value_whole(0), bit->place);
}

static struct value evaluate_not(const struct frame *frame, const struct expression *negation)
{
    const struct expression *base = negation->base;
    struct value value = evaluate(frame, base);
    /* Negating a plain name is a fault that the name's own site stands for. */
    if (!value_is_boolean(value) || base->source[0] != '(')
        return operate_not(frame, value, base->place);
    g_autofree char *text = expression_quote(base);
    return value_of_bool(
        emit_operand(frame->program, value.slot, true, frame_origin(frame, base->place), text));
}

static struct value evaluate_provided(const struct frame *frame,
                                      const struct expression *expression, struct value condition,
                                      bool is_negated)
{
    struct proviso proviso = {condition.slot, is_negated, frame->proviso};
    struct frame provided = *frame;
    provided.proviso = value_is_boolean(condition) ? &proviso : frame->proviso;
    return evaluate(&provided, expression);
}

static struct value evaluate_logic(const struct frame *frame, const struct expression *chain)
{
    struct value result = evaluate(frame, chain->base);
    for (const struct operand *next = chain->operands; next; next = next->next) {
        struct value right =
            next->joined_by == OPERATOR_XOR
                ? evaluate(frame, next->value)
                : evaluate_provided(frame, next->value, result, next->joined_by == OPERATOR_OR);
        g_autofree char *left_text = next == chain->operands ? expression_quote(chain->base) : NULL;
        g_autofree char *right_text = expression_quote(next->value);
        if (frame->compilation->is_halted)
            break;
        result = operate_logic(frame, next->joined_by, result, right, next->place,
                               (const char *const[]){left_text, right_text});
    }
    return result;
}

/* "Fill.T >= T#2s" is an on-delay on the step's activity, and so needs no number. */
static bool compares_step_time(const struct frame *frame, const struct expression *chain)
{
    enum operator_kind kind = chain->operands->joined_by;
    return kind >= OPERATOR_LESS && kind <= OPERATOR_AT_LEAST && !chain->operands->next &&
           resolver_of(frame)->is_step_time(frame, chain->base);
}

static struct value evaluate_step_time(const struct frame *frame, const struct expression *chain)
{
    const struct operand *limit = chain->operands;
    struct value time =
        value_fit(frame, evaluate(frame, limit->value), NUMBER_TIME, "a step's T", limit->place);
    slot_index lasted = resolver_of(frame)->step_has_lasted(frame, chain->base, time);
    return value_of_bool(limit->joined_by >= OPERATOR_GREATER ? lasted
                                                              : emit_not(frame->program, lasted));
}

static struct value evaluate_chain(const struct frame *frame, const struct expression *chain)
{
    if (chain->operands->joined_by <= OPERATOR_AND)
        return evaluate_logic(frame, chain);
    if (compares_step_time(frame, chain))
        return as_term(frame, chain, SITE_TERM, evaluate_step_time(frame, chain));
    struct frame expecting = *frame;
    expecting.enumeration = NULL;
    struct value result = evaluate(&expecting, chain->base);
    expecting.enumeration = result.enumeration;
    for (const struct operand *next = chain->operands; next && !frame->compilation->is_halted;
         next = next->next)
        result =
            operate(frame, next->joined_by, result, evaluate(&expecting, next->value), next->place);
    bool orders = chain->operands->joined_by >= OPERATOR_LESS;
    return as_term(frame, chain, orders ? SITE_ORDER : SITE_TERM, result);
}

bool argument_is_en_or_eno(const struct operand *argument)
{
    return argument->name && words_equal(argument->name, argument->is_output ? "ENO" : "EN");
}

struct frame evaluate_enable(const struct frame *frame, const struct expression *call)
{
    for (const struct operand *argument = call->operands; argument; argument = argument->next) {
        if (argument_is_en_or_eno(argument) && !argument->is_output && argument->value)
            return frame_if(frame, evaluate_condition(frame, argument->value));
    }
    return *frame;
}

void evaluate_eno(const struct frame *frame, const struct expression *call, slot_index eno)
{
    for (const struct operand *argument = call->operands; argument; argument = argument->next) {
        if (argument_is_en_or_eno(argument) && argument->is_output && argument->value)
            resolver_of(frame)->write(
                frame, argument->value,
                value_of_bool(argument->is_negated ? emit_not(frame->program, eno) : eno));
    }
}

/* SEL(n = 0, total / n, 0) divides only if it may. */
static struct value evaluate_argument(const struct frame *frame, const struct expression *call,
                                      const struct operand *argument, const GArray *so_far)
{
    if (argument->name || so_far->len == 0 || !words_equal(call->base->name, "SEL"))
        return evaluate(frame, argument->value);
    return evaluate_provided(frame, argument->value, g_array_index(so_far, struct value, 0),
                             so_far->len == 1);
}

/* A parameter that is left out is 0. */
static void gather_arguments(const struct frame *frame, const struct expression *call,
                             GArray *arguments)
{
    const char *function = call->base->name;
    struct value zero = value_whole(0);
    for (const struct operand *argument = call->operands; argument; argument = argument->next) {
        if (argument_is_en_or_eno(argument) || !argument->value)
            continue;
        int position = argument->name ? function_find_parameter(function, argument->name)
                                      : (int)arguments->len;
        if (position < 0 || argument->is_output) {
            frame_refuse(frame, argument->place, "%s has no parameter '%.60s'; check its spelling",
                         function, argument->name);
            continue;
        }
        struct value value = evaluate_argument(frame, call, argument, arguments);
        while (arguments->len <= (guint)position ||
               (argument->name && arguments->len < function_argument_count(function)))
            g_array_append_val(arguments, zero);
        g_array_index(arguments, struct value, position) = value;
    }
}

static struct value evaluate_call(const struct frame *frame, const struct expression *call)
{
    struct value result = value_refused();
    if (resolver_of(frame)->call(frame, call, &result))
        return result;
    g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(struct value));
    struct frame enabled = evaluate_enable(frame, call);
    gather_arguments(&enabled, call, arguments);
    struct function_call function = {call->base->name, call->place,
                                     (const struct value *)(void *)arguments->data, arguments->len,
                                     SLOT_FALSE};
    result = function_call(&enabled, &function);
    evaluate_eno(frame, call, frame_unless(&enabled, function.has_failed).enable);
    if (enabled.enable == frame->enable || result.kind != VALUE_PLAIN)
        return result;
    return value_choose(frame, enabled.enable, result, value_zero(result.type), call->place);
}

static struct value evaluate_by_kind(const struct frame *frame, const struct expression *expression)
{
    switch (expression->kind) {
    case EXPRESSION_BOOLEAN:
        return value_of_bool(expression->whole ? SLOT_TRUE : SLOT_FALSE);
    case EXPRESSION_WHOLE:
    case EXPRESSION_REAL:
        return evaluate_number(frame, expression);
    case EXPRESSION_TIME:
        return value_constant(expression->whole, NUMBER_TIME);
    case EXPRESSION_FOREIGN:
        return value_foreign(frame, expression->place, "this is %s", expression->name);
    case EXPRESSION_BIT:
        return as_term(frame, expression, SITE_TERM, evaluate_bit(frame, expression));
    case EXPRESSION_CALL:
        return as_term(frame, expression, SITE_TERM, evaluate_call(frame, expression));
    case EXPRESSION_NOT:
        return evaluate_not(frame, expression);
    case EXPRESSION_NEGATIVE:
        return operate(frame, OPERATOR_SUBTRACT, value_whole(0), evaluate(frame, expression->base),
                       expression->place);
    case EXPRESSION_CHAIN:
        return evaluate_chain(frame, expression);
    case EXPRESSION_ARRAY:
    case EXPRESSION_STRUCTURE:
        return value_foreign(frame, expression->place,
                             "a list of values does not suit its variable");
    default:
        return evaluate_variable(frame, expression);
    }
}

struct value evaluate(const struct frame *frame, const struct expression *expression)
{
    if (!frame_spend(frame, BYTES_OF_A_TERM, expression->place))
        return value_refused();
    struct value value = evaluate_by_kind(frame, expression);
    value.written = value.is_constant ? expression : NULL;
    return value;
}

slot_index evaluate_condition(const struct frame *frame, const struct expression *expression)
{
    return value_condition(frame, evaluate(frame, expression), expression->place);
}
