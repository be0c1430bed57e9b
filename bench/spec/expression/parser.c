#include "spec/expression/parser.h"

#include "base/words.h"

#include <string.h>

/* From the loosest to the tightest. */
static const enum opcode LEVELS[] = {OP_OR, OP_XOR, OP_AND};

enum {
    LONGEST_QUOTATION = 60
};

struct parser parser_begin(const struct dialect *dialect, const struct scope *scope,
                           const char *text, struct origin origin, struct error *error)
{
    struct parser parser = {dialect, scope, scope->program, text, origin, 0, error};
    parser_advance(&parser, 0);
    return parser;
}

size_t parser_word_length(const char *text)
{
    const char *end = text;
    while (*end == '_' || g_unichar_isalnum(g_utf8_get_char(end)) ||
           g_unichar_ismark(g_utf8_get_char(end)))
        end = g_utf8_next_char(end);
    return (size_t)(end - text);
}

void parser_advance(struct parser *parser, size_t length)
{
    struct place *place = &parser->origin.place;
    for (const char *end = words_skip_blanks(parser->at + length); parser->at < end;
         parser->at = g_utf8_next_char(parser->at)) {
        place->line += *parser->at == '\n';
        if (place->column > 0)
            place->column = *parser->at == '\n' ? 1 : place->column + 1;
    }
}

bool parser_take_word(struct parser *parser, const char *word)
{
    size_t length = strlen(word);
    if (g_ascii_strncasecmp(parser->at, word, length) != 0 ||
        parser_word_length(parser->at + length) != 0)
        return false;
    parser_advance(parser, length);
    return true;
}

bool parser_take_symbol(struct parser *parser, const char *symbol)
{
    if (strncmp(parser->at, symbol, strlen(symbol)) != 0)
        return false;
    parser_advance(parser, strlen(symbol));
    return true;
}

bool parser_refuse(const struct parser *parser, const char *wanted)
{
    if (*parser->at == '\0')
        return error_at(parser->error, parser->origin.place, "the text ends early; add %s", wanted);
    return error_at(parser->error, parser->origin.place, "expected %s before '%.*s'", wanted,
                    (int)MIN(strcspn(parser->at, "\n"), 30), parser->at);
}

bool parser_expect_symbol(struct parser *parser, const char *symbol)
{
    char quoted[8];
    g_snprintf(quoted, sizeof quoted, "'%s'", symbol);
    return parser_take_symbol(parser, symbol) || parser_refuse(parser, quoted);
}

bool parser_allow_state(const struct parser *parser)
{
    return parser->origin.owner ||
           error_at(
               parser->error, parser->origin.place,
               "'assume' and 'never' cannot hold a memory, a timer or an edge; use plain logic");
}

bool parser_delay(struct parser *parser, size_t length, nanos *delay)
{
    g_autofree char *copy = g_strndup(parser->at, length);
    const char *text = words_trim(copy);
    const char *problem = duration_parse(text, delay);
    if (problem)
        return error_at(parser->error, parser->origin.place, "the delay '%.60s' %s", text, problem);
    parser_advance(parser, length);
    return true;
}

bool parser_operand(struct parser *parser, slot_index *result)
{
    if (parser->depth == MAX_EXPRESSION_DEPTH)
        return error_at(parser->error, parser->origin.place,
                        "more than %d levels of nesting; name a part of the expression",
                        MAX_EXPRESSION_DEPTH);
    parser->depth++;
    bool parsed = emit_check_size(parser->program, parser->origin.place, parser->error) &&
                  parser->dialect->parse_operand(parser, result);
    parser->depth--;
    return parsed;
}

/* The text from `start` up to the cursor, for describing a fault. */
static char *quote(const struct parser *parser, const char *start)
{
    size_t length = (size_t)(parser->at - start);
    g_autofree char *text = g_utf8_make_valid(start, (gssize)MIN(length, LONGEST_QUOTATION));
    return g_strconcat(g_strstrip(g_strdelimit(text, "\n\t", ' ')),
                       length > LONGEST_QUOTATION ? "..." : "", NULL);
}

bool parser_negation(struct parser *parser, slot_index *result)
{
    struct origin origin = parser->origin;
    const char *start = parser->at;
    if (!parser_operand(parser, result))
        return false;
    /* Negating a plain name is a fault that the name's own site stands for. */
    g_autofree char *text = quote(parser, start);
    *result = *start == '(' ? emit_operand(parser->program, *result, true, origin, text)
                            : emit_not(parser->program, *result);
    return true;
}

static bool parse_level(struct parser *parser, size_t level, slot_index *result)
{
    if (level == G_N_ELEMENTS(LEVELS))
        return parser_operand(parser, result);
    const char *start = parser->at;
    if (!parse_level(parser, level + 1, result))
        return false;
    for (bool is_first = true;; is_first = false) {
        struct parser before = *parser;
        slot_index right = 0;
        if (!parser->dialect->take_operator(parser, LEVELS[level]))
            return true;
        const char *right_start = parser->at;
        if (!parse_level(parser, level + 1, &right))
            return false;
        g_autofree char *left_text = is_first ? quote(&before, start) : NULL;
        g_autofree char *right_text = quote(parser, right_start);
        *result = emit_gate(parser->program, LEVELS[level], *result, right, before.origin,
                            left_text, right_text);
    }
}

bool parser_expression(struct parser *parser, slot_index *result)
{
    return parse_level(parser, 0, result);
}

bool parser_whole(struct parser *parser, slot_index *result)
{
    return parser_expression(parser, result) &&
           (*parser->at == '\0' || parser_refuse(parser, parser->dialect->operators));
}
