/* Teloco-style conditions: / . + for NOT, AND and OR; >a and <a for edges; 5s/a and a/5s for
 * delays. */
#include "spec/expression/parser.h"

#include "base/words.h"

#include <string.h>

/*
 * The length of the duration at the start of a text, or 0. A '.' between digits is a decimal point.
 */
static size_t duration_length(const char *text)
{
    size_t length = strspn(text, G_CSET_DIGITS);
    if (length > 0 && (text[length] == '.' || text[length] == ',') &&
        g_ascii_isdigit(text[length + 1]))
        length++;
    length += parser_word_length(text + length);
    g_autofree char *word = g_strndup(text, length);
    nanos duration = 0;
    return g_ascii_isdigit(text[0]) && !duration_parse(word, &duration) ? length : 0;
}

static bool parse_name(struct parser *parser, slot_index *result)
{
    struct origin origin = parser->origin;
    g_autofree char *name = g_strndup(parser->at, parser_word_length(parser->at));
    if (name[0] == '\0')
        return parser_refuse(parser, "a name, '/' or '('");
    parser_advance(parser, strlen(name));

    g_autofree char *step = g_strconcat(name, ".X", NULL);
    const char *known = name;
    if (!scope_has(parser->scope, name) && scope_has(parser->scope, step))
        known = step;
    else if (!scope_has(parser->scope, name) && name[0] == 'X' &&
             scope_has(parser->scope, step + 1))
        known = step + 1;
    if (!scope_resolve(parser->scope, known, origin.place, result, parser->error))
        return false;
    *result = emit_operand(parser->program, *result, false, origin, name);
    return true;
}

static bool parse_primary(struct parser *parser, slot_index *result)
{
    struct origin origin = parser->origin;
    if (parser_take_symbol(parser, "/"))
        return parser_negation(parser, result);
    if (parser_take_symbol(parser, "("))
        return parser_expression(parser, result) && parser_expect_symbol(parser, ")");
    if (parser_take_symbol(parser, "=")) {
        *result = parser_take_word(parser, "1") ? SLOT_TRUE : SLOT_FALSE;
        return *result == SLOT_TRUE || parser_take_word(parser, "0") ||
               parser_refuse(parser, "1 or 0");
    }
    bool rises = parser_take_symbol(parser, ">");
    if (!rises && !parser_take_symbol(parser, "<"))
        return parse_name(parser, result);
    if (!parser_operand(parser, result))
        return false;
    *result = emit_edge(parser->program, *result, rises ? EDGE_RISING : EDGE_FALLING, origin);
    return true;
}

static bool parse_operand(struct parser *parser, slot_index *result)
{
    struct origin origin = parser->origin;
    nanos on_delay = 0;
    nanos off_delay = 0;
    size_t length = duration_length(parser->at);
    if (length > 0 &&
        (!parser_delay(parser, length, &on_delay) || !parser_expect_symbol(parser, "/")))
        return false;
    if (!parse_primary(parser, result))
        return false;
    if (on_delay > 0)
        *result = emit_timer(parser->program, OP_TON, *result, on_delay, origin);
    if (*parser->at != '/' || duration_length(words_skip_blanks(parser->at + 1)) == 0)
        return true;
    parser_advance(parser, 1);
    if (!parser_delay(parser, duration_length(parser->at), &off_delay))
        return false;
    *result = emit_timer(parser->program, OP_TOF, *result, off_delay, origin);
    return true;
}

static bool take_operator(struct parser *parser, enum opcode opcode)
{
    return opcode != OP_XOR && parser_take_symbol(parser, opcode == OP_AND ? "." : "+");
}

bool expression_compile_teloco(const struct scope *scope, const char *text, struct origin origin,
                               slot_index *result, struct error *error)
{
    static const struct dialect TELOCO = {take_operator, parse_operand, "'.' or '+'"};
    struct parser parser = parser_begin(&TELOCO, scope, text, origin, error);
    return parser_whole(&parser, result);
}
