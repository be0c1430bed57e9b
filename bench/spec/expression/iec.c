#include "spec/expression/iec.h"

#include "base/words.h"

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
                        "unknown function '%.60s'; use SR, RS, TON, TOF, TP, RISE or FALL",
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
    if (parser_take_symbol(parser, "("))
        return parser_allow_state(&before) &&
               parse_arguments(parser, name, before.origin, result) &&
               parser_expect_symbol(parser, ")");
    if (g_str_has_suffix(name, ".T") || g_str_has_suffix(name, ".t"))
        return parse_step_time(parser, name, before.origin, result);
    if (!scope_resolve(parser->scope, name, before.origin.place, result, parser->error))
        return false;
    *result = emit_operand(parser->program, *result, false, before.origin, name);
    return true;
}

static bool parse_primary(struct parser *parser, slot_index *result)
{
    if (parser_take_word(parser, "NOT"))
        return parser_negation(parser, result);
    if (parser_take_symbol(parser, "("))
        return parser_expression(parser, result) && parser_expect_symbol(parser, ")");
    return parse_name_or_call(parser, result);
}

/* Booleans may be compared, as in "button = TRUE". NOT binds tighter, to the same effect. */
static bool parse_operand(struct parser *parser, slot_index *result)
{
    slot_index right = 0;
    if (!parse_primary(parser, result))
        return false;
    bool differs = parser_take_symbol(parser, "<>");
    if (!differs && !parser_take_symbol(parser, "="))
        return true;
    if (!parser_operand(parser, &right))
        return false;
    *result =
        emit(parser->program, OP_XOR, *result, differs ? right : emit_not(parser->program, right));
    return true;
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
