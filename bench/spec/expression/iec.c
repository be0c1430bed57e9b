#include "spec/expression/iec.h"

#include "base/words.h"
#include "spec/emit_numbers.h"
#include "spec/expression/numbers.h"

#include <string.h>

static const char *const RESERVED[] = {"NOT", "AND", "XOR", "OR", "TRUE", "FALSE", NULL};

static size_t dotted_length(const char *text)
{
    size_t length = parser_word_length(text);
    while (length > 0 && text[length] == '.' && parser_word_length(text + length + 1) > 0)
        length += 1 + parser_word_length(text + length + 1);
    return length;
}

char *iec_take_name(struct parser *parser)
{
    char *name = g_strndup(parser->at, dotted_length(parser->at));
    parser_advance(parser, strlen(name));
    return name;
}

bool iec_parse_time(struct parser *parser, nanos *time)
{
    size_t length = dotted_length(parser->at);
    if (parser->at[length] == '#')
        length += 1 + dotted_length(parser->at + length + 1);
    return parser_delay(parser, length, time);
}

/* A PLC project's own rules for names keep to Booleans. */
static bool takes_numbers(const struct parser *parser)
{
    return !parser->scope->resolver.find;
}

static bool is_number(const struct parser *parser, slot_index slot)
{
    return program_slot_type(parser->program, slot) != NUMBER_NONE;
}

static bool parse_memory(struct parser *parser, enum opcode opcode, struct origin origin,
                         slot_index *result)
{
    slot_index set = 0;
    slot_index reset = 0;
    if (!parser_expression(parser, &set) || !parser_expect_symbol(parser, ",") ||
        !parser_expression(parser, &reset))
        return false;
    *result = emit_memory(parser->program, opcode, set, reset, origin);
    return true;
}

static bool parse_timer(struct parser *parser, enum opcode opcode, struct origin origin,
                        slot_index *result)
{
    slot_index input = 0;
    nanos delay = 0;
    if (!parser_expression(parser, &input) || !parser_expect_symbol(parser, ",") ||
        !parser_delay(parser, strcspn(parser->at, ")"), &delay))
        return false;
    *result = emit_timer(parser->program, opcode, input, delay, origin);
    return true;
}

static bool parse_arguments(struct parser *parser, const char *function, struct origin origin,
                            slot_index *result)
{
    const struct resolver *resolver = &parser->scope->resolver;
    if (resolver->call)
        return resolver->call(resolver->context, parser, function, result);
    for (enum opcode opcode = OP_SR; opcode <= OP_TP; opcode++) {
        if (words_equal(function, opcode_name(opcode)))
            return opcode_is_timer(opcode) ? parse_timer(parser, opcode, origin, result)
                                           : parse_memory(parser, opcode, origin, result);
    }
    bool rises = words_equal(function, "RISE");
    if (!rises && !words_equal(function, "FALL"))
        return error_at(parser->error, origin.place,
                        "unknown function '%.60s'; use SR, RS, TON, TOF, TP, RISE or FALL, or for "
                        "numbers ABS, MIN, MAX, LIMIT, SEL or the likes of REAL_TO_INT",
                        function);
    if (!parser_expression(parser, result))
        return false;
    *result = emit_edge(parser->program, *result, rises ? EDGE_RISING : EDGE_FALLING, origin);
    return true;
}

/* "Step.T >= T#2s" is an on-delay on the step's activity. */
static bool parse_step_time(struct parser *parser, char *name, struct origin origin,
                            slot_index *result)
{
    bool is_after = parser_take_symbol(parser, ">=") || parser_take_symbol(parser, ">");
    if (!is_after && !parser_take_symbol(parser, "<=") && !parser_take_symbol(parser, "<"))
        return parser_refuse(parser, "a comparison such as >= T#2s");
    nanos delay = 0;
    slot_index active = 0;
    origin.owner = emit_text(parser->program, "%s", name);
    name[strlen(name) - 1] = 'X';
    if (!parser_allow_state(parser) || !iec_parse_time(parser, &delay) ||
        !scope_resolve(parser->scope, name, origin.place, &active, parser->error))
        return false;
    *result = scope_step_time(parser->scope, active, delay, origin);
    if (!is_after)
        *result = emit_not(parser->program, *result);
    return true;
}

static bool parse_name_or_call(struct parser *parser, slot_index *result)
{
    struct parser before = *parser;
    if (g_ascii_strncasecmp(parser->at, "BOOL#", strlen("BOOL#")) == 0)
        parser_advance(parser, strlen("BOOL#"));
    g_autofree char *name = iec_take_name(parser);
    if (words_equal(name, "TRUE") || words_equal(name, "1") || words_equal(name, "FALSE") ||
        words_equal(name, "0")) {
        *result = words_equal(name, "TRUE") || name[0] == '1' ? SLOT_TRUE : SLOT_FALSE;
        return true;
    }
    if (name[0] == '\0' || words_find(RESERVED, name) >= 0)
        return parser_refuse(&before, "a name, NOT or '('");
    if (takes_numbers(parser) && numbers_has_function(name) && parser_take_symbol(parser, "("))
        return numbers_parse_call(parser, name, result) && parser_expect_symbol(parser, ")");
    if (parser_take_symbol(parser, "("))
        return parser_allow_state(&before) &&
               parse_arguments(parser, name, before.origin, result) &&
               parser_expect_symbol(parser, ")");
    if (g_str_has_suffix(name, ".T") || g_str_has_suffix(name, ".t"))
        return parse_step_time(parser, name, before.origin, result);
    if (!scope_resolve(parser->scope, name, before.origin.place, result, parser->error))
        return false;
    if (!is_number(parser, *result))
        *result = emit_operand(parser->program, *result, false, before.origin, name);
    return true;
}

static bool parse_primary(struct parser *parser, slot_index *result)
{
    if (parser_take_word(parser, "NOT"))
        return parser_negation(parser, result);
    if (parser_take_symbol(parser, "("))
        return parser_value(parser, result) && parser_expect_symbol(parser, ")");
    if (takes_numbers(parser) && numbers_literal_length(parser->at) > 0)
        return numbers_parse_literal(parser, result);
    return parse_name_or_call(parser, result);
}

/* Booleans may be compared too, as in "button = TRUE". NOT binds tighter, to the same effect. */
static bool parse_equality(struct parser *parser, bool differs, slot_index *result)
{
    struct program *program = parser->program;
    struct parser before = *parser;
    slot_index right = 0;
    if (!parser_operand(parser, &right))
        return false;
    if (!is_number(parser, *result) && !is_number(parser, right)) {
        *result = emit(program, OP_XOR, *result, differs ? right : emit_not(program, right));
        return true;
    }
    if (!numbers_require(&before, result) || !numbers_require(&before, &right))
        return false;
    *result = emit_arithmetic(program, OP_EQUAL, *result, right);
    if (differs)
        *result = emit_not(program, *result);
    return true;
}

static bool parse_operand(struct parser *parser, slot_index *result)
{
    if (!(takes_numbers(parser) ? numbers_parse_sum(parser, parse_primary, result)
                                : parse_primary(parser, result)))
        return false;
    bool differs = parser_take_symbol(parser, "<>");
    if (differs || parser_take_symbol(parser, "="))
        return parse_equality(parser, differs, result);
    return !takes_numbers(parser) || numbers_parse_order(parser, result);
}

static bool take_operator(struct parser *parser, enum opcode opcode)
{
    return parser_take_word(parser, opcode_name(opcode)) ||
           (opcode == OP_AND && parser_take_symbol(parser, "&"));
}

const struct dialect IEC_DIALECT = {take_operator, parse_operand, "AND, OR or XOR"};

bool expression_compile(const struct scope *scope, const char *text, struct origin origin,
                        slot_index *result, struct error *error)
{
    struct parser parser = parser_begin(&IEC_DIALECT, scope, text, origin, error);
    return parser_whole(&parser, result);
}

static bool is_read_so_far(const struct program *program, slot_index slot)
{
    for (size_t i = 0; i < program->instructions->len; i++) {
        slot_index reads[3];
        for (size_t j = instruction_reads(program_instruction(program, i), reads); j-- > 0;) {
            if (reads[j] == slot)
                return true;
        }
    }
    return false;
}

/* A name that is no signal takes the type of its equation. */
static bool adopt_type(const struct parser *start, slot_index target, slot_index value)
{
    struct program *program = start->program;
    if (target < program_output_slot(program, program_output_count(program)))
        return parser_require_boolean(start, value);
    if (is_read_so_far(program, target))
        return error_at(start->error, start->origin.place,
                        "'%s' is a number, but is read before it is worked out; move its equation "
                        "up, or make it an output with a 'type'",
                        start->origin.owner);
    emit_slot_type(program, target, program_slot_type(program, value));
    return true;
}

static bool fit_number(const struct parser *start, enum number_type type, slot_index *value)
{
    if (!numbers_require(start, value))
        return false;
    if (number_type_is_whole(type) &&
        !number_type_is_whole(program_slot_type(start->program, *value)))
        return error_at(start->error, start->origin.place,
                        "'%s' holds whole numbers; round this with the likes of REAL_TO_INT",
                        start->origin.owner);
    *value = emit_conversion(start->program, *value, type);
    return true;
}

bool expression_assign(const struct scope *scope, const char *text, struct origin origin,
                       slot_index target, struct error *error)
{
    struct parser start = parser_begin(&IEC_DIALECT, scope, text, origin, error);
    struct parser parser = start;
    slot_index value = 0;
    if (!parser_value(&parser, &value) ||
        (*parser.at != '\0' && !parser_refuse(&parser, IEC_DIALECT.operators)))
        return false;
    enum number_type type = program_slot_type(scope->program, target);
    if (type != NUMBER_NONE ? !fit_number(&start, type, &value)
                            : is_number(&start, value) && !adopt_type(&start, target, value))
        return false;
    emit_copy(scope->program, target, value);
    return true;
}

bool expression_check_name(const char *name, struct place place, struct error *error)
{
    if (!name_check(name, place, error))
        return false;
    if (words_find(RESERVED, name) >= 0)
        return error_at(error, place, "'%s' is a word of the expressions; choose another name",
                        name);
    if (name[parser_word_length(name)] != '\0' || g_ascii_isdigit(name[0]))
        return error_at(error, place,
                        "'%s' cannot be a name; use letters, digits and _, starting with a letter",
                        name);
    return true;
}
