#include "spec/expression/value.h"

#include "base/words.h"
#include "spec/arithmetic.h"

bool iec_type_named(const char *name, enum number_type *type)
{
    static const struct {
        const char *name;
        enum number_type type;
    } TYPES[] = {
        {"BOOL", NUMBER_NONE},    {"SINT", NUMBER_INT8},     {"USINT", NUMBER_UINT8},
        {"BYTE", NUMBER_UINT8},   {"INT", NUMBER_INT16},     {"UINT", NUMBER_UINT16},
        {"WORD", NUMBER_UINT16},  {"DINT", NUMBER_INT32},    {"UDINT", NUMBER_UINT32},
        {"DWORD", NUMBER_UINT32}, {"LINT", NUMBER_INT64},    {"ULINT", NUMBER_UINT64},
        {"LWORD", NUMBER_UINT64}, {"TIME", NUMBER_TIME},     {"LTIME", NUMBER_TIME},
        {"REAL", NUMBER_FLOAT32}, {"LREAL", NUMBER_FLOAT64}, {"BIT", NUMBER_NONE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(TYPES); i++) {
        *type = TYPES[i].type;
        if (g_ascii_strcasecmp(name, TYPES[i].name) == 0)
            return true;
    }
    return false;
}

struct value value_in_slot(slot_index slot, enum number_type type)
{
    return (struct value){.type = type, .slot = slot};
}

struct value value_of_bool(slot_index slot)
{
    return value_in_slot(slot, NUMBER_NONE);
}

struct value value_constant(uint64_t bits, enum number_type type)
{
    return (struct value){.type = type, .is_constant = true, .bits = bits};
}

struct value value_whole(int64_t literal)
{
    return value_constant((uint64_t)literal, NUMBER_WHOLE_LITERAL);
}

struct value value_zero(enum number_type type)
{
    return type == NUMBER_NONE ? value_of_bool(SLOT_FALSE) : value_constant(0, type);
}

struct value value_refused(void)
{
    return (struct value){.kind = VALUE_FOREIGN};
}

struct value value_foreign(const struct frame *frame, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return (struct value){VALUE_FOREIGN, .slot = frame_stand_in(frame, place, problem)};
}

struct value value_join(const struct frame *frame, struct value a, struct value b)
{
    /* A Boolean of its own, so that nothing of a number is kept alive by it. */
    slot_index first = value_is_number(a) ? SLOT_FALSE : a.slot;
    slot_index second = value_is_number(b) ? SLOT_FALSE : b.slot;
    return (struct value){VALUE_FOREIGN, .slot = emit(frame->program, OP_OR, first, second)};
}

bool value_is_boolean(struct value value)
{
    return value.kind == VALUE_PLAIN && value.type == NUMBER_NONE;
}

bool value_is_number(struct value value)
{
    return value.kind == VALUE_PLAIN && value.type != NUMBER_NONE;
}

bool value_is_whole(struct value value)
{
    return value_is_number(value) && value.type < NUMBER_TIME;
}

bool value_is_real(struct value value)
{
    return value_is_number(value) && !number_type_is_whole(value.type);
}

slot_index value_slot(const struct frame *frame, struct value value)
{
    if (!value.is_constant)
        return value.slot;
    enum number_type widest = value_is_real(value) ? NUMBER_FLOAT64 : NUMBER_INT64;
    slot_index slot =
        emit_constant(frame->program, value.bits, value.is_wide ? widest : value.type);
    if (value.written) {
        g_autofree char *text = expression_quote(value.written);
        emit_site(frame->program, SITE_NUMBER, frame_origin(frame, value.written->place), text,
                  NULL);
    }
    return slot;
}

static const char *kind_in_words(struct value value)
{
    if (value.kind == VALUE_COMPOUND)
        return "an array, a structure or a block";
    return value.type == NUMBER_NONE   ? "a Boolean"
           : value.type == NUMBER_TIME ? "a time"
                                       : "a number";
}

slot_index value_condition(const struct frame *frame, struct value value, struct place place)
{
    bool is_literal = value.kind == VALUE_PLAIN && value.type == NUMBER_WHOLE_LITERAL;
    if (value_is_boolean(value) || value.kind == VALUE_FOREIGN)
        return value.slot;
    if (is_literal && value.is_constant && value.bits <= 1)
        return value.bits ? SLOT_TRUE : SLOT_FALSE;
    if (is_literal && !value.is_constant)
        return emit_not(frame->program,
                        emit_typed(frame->program,
                                   (struct instruction){OP_EQUAL, NUMBER_INT64, .a = value.slot}));
    frame_refuse(frame, place, "a Boolean is needed here, not %s; compare it, as in level > 80",
                 kind_in_words(value));
    return SLOT_FALSE;
}

struct value value_require_number(const struct frame *frame, struct value value, struct place place)
{
    if (value_is_number(value) || value.kind == VALUE_FOREIGN)
        return value;
    frame_refuse(frame, place, "a number is needed here, not %s; %s", kind_in_words(value),
                 frame->pou_name ? "convert it, as with BOOL_TO_INT"
                                 : "give the signal a 'type', or use SEL(condition, 0, 1)");
    return value_refused();
}

/* Whether a slot of the one type already holds its number as the other would. */
static bool is_held_alike(enum number_type from, enum number_type to)
{
    if (number_type_is_whole(from) != number_type_is_whole(to))
        return false;
    if (!number_type_is_whole(to))
        return to != NUMBER_FLOAT32 || from == NUMBER_FLOAT32;
    return number_type_lowest(to) <= number_type_lowest(from) &&
           number_type_highest(to) >= number_type_highest(from);
}

struct value value_convert(const struct frame *frame, struct value value, enum number_type type)
{
    enum number_type from = value.type;
    if (value.is_wide)
        from = value_is_real(value) ? NUMBER_FLOAT64 : NUMBER_INT64;
    struct instruction conversion = {OP_CONVERT, type, from, .a = value.slot};
    if (value.is_constant) {
        struct value converted =
            value_constant(arithmetic_execute(&conversion, value.bits, 0), type);
        converted.written = value.written;
        return converted;
    }
    return value_in_slot(
        is_held_alike(from, type) ? value.slot : emit_typed(frame->program, conversion), type);
}

struct value value_narrow(const struct frame *frame, struct value value)
{
    return value.is_wide ? value_convert(frame, value, value.type) : value;
}

struct value value_fit(const struct frame *frame, struct value value, enum number_type type,
                       const char *name, struct place place)
{
    if (type == NUMBER_NONE)
        return value_of_bool(value_condition(frame, value, place));
    value = value_require_number(frame, value, place);
    if (value.kind == VALUE_FOREIGN)
        return value_in_slot(value.slot, type);
    bool may_be_anything = value.type == NUMBER_WHOLE_LITERAL && value.bits == 0;
    if ((type == NUMBER_TIME) != (value.type == NUMBER_TIME) && !may_be_anything)
        frame_refuse(frame, place, "'%s' holds %s; convert this with the likes of %s", name,
                     type == NUMBER_TIME ? "a time, such as T#2s, and this has no unit"
                                         : "a number, not a time",
                     type == NUMBER_TIME ? "DINT_TO_TIME" : "TIME_TO_DINT");
    else if (number_type_is_whole(type) && value_is_real(value))
        frame_refuse(frame, place,
                     "'%s' holds whole numbers; round this with the likes of REAL_TO_INT", name);
    struct value fitted = value_convert(frame, value, type);
    if (value.is_constant && value.type == NUMBER_WHOLE_LITERAL && value_is_whole(fitted) &&
        fitted.bits != value.bits)
        emit_notice(frame->program, place,
                    "'%s' cannot hold this number, which wraps round; use a wider type", name);
    return fitted;
}

static bool is_literal_type(enum number_type type)
{
    return type == NUMBER_WHOLE_LITERAL || type == NUMBER_REAL_LITERAL;
}

static enum number_type meet_literal(struct value literal, enum number_type type)
{
    if (literal.type == NUMBER_REAL_LITERAL)
        return type >= NUMBER_REAL_LITERAL    ? type
               : type == NUMBER_WHOLE_LITERAL ? NUMBER_REAL_LITERAL
                                              : NUMBER_FLOAT32;
    double number = number_in_slot(literal.bits, literal.type);
    if (!number_type_is_whole(type) || number_type_bits(type) == 64 ||
        (number >= number_type_lowest(type) && number <= number_type_highest(type)))
        return type;
    return number_type_bits(type) < 32 && number >= INT32_MIN && number <= INT32_MAX ? NUMBER_INT32
                                                                                     : NUMBER_INT64;
}

enum number_type value_common_type(struct value a, struct value b)
{
    if (is_literal_type(a.type) || is_literal_type(b.type))
        return is_literal_type(a.type) ? meet_literal(a, b.type) : meet_literal(b, a.type);
    enum number_type wider = MAX(a.type, b.type);
    bool needs_sign = wider < NUMBER_INT64 && number_type_is_unsigned(wider) &&
                      !number_type_is_unsigned(MIN(a.type, b.type));
    /* Each unsigned type comes just before the signed one of twice its width. */
    return needs_sign ? wider + 1 : wider;
}

struct value value_choose(const struct frame *frame, slot_index condition, struct value if_true,
                          struct value if_false, struct place place)
{
    if (if_true.kind == VALUE_FOREIGN || if_false.kind == VALUE_FOREIGN)
        return value_join(frame, value_join(frame, if_true, if_false), value_of_bool(condition));
    if (!value_is_number(if_true) || !value_is_number(if_false)) {
        slot_index first = value_condition(frame, if_true, place);
        return value_of_bool(emit_choice(frame->program, condition, first,
                                         value_condition(frame, if_false, place), NUMBER_NONE));
    }
    enum number_type type = value_common_type(if_true, if_false);
    if (condition == SLOT_TRUE || condition == SLOT_FALSE)
        return value_convert(frame, condition == SLOT_TRUE ? if_true : if_false, type);
    slot_index first = value_slot(frame, value_convert(frame, if_true, type));
    slot_index second = value_slot(frame, value_convert(frame, if_false, type));
    return value_in_slot(emit_choice(frame->program, condition, first, second, type), type);
}
