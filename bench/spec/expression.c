#include "spec/expression.h"

#include "base/words.h"

#include <string.h>

static const char *const RESERVED[] = {"NOT", "AND", "XOR", "OR", "TRUE", "FALSE", NULL};

/* From the loosest to the tightest. */
static const struct {
    const char *word;
    enum opcode opcode;
} OPERATORS[] = {{"OR", OP_OR}, {"XOR", OP_XOR}, {"AND", OP_AND}};

struct parser {
    const struct scope *scope;
    struct program *program;
    const char *text;
    const char *at; /* never on a blank */
    struct place start;
    unsigned depth;
    struct error *error;
};

static size_t word_length(const char *text)
{
    const char *end = text;
    while (*end == '_' || g_unichar_isalnum(g_utf8_get_char(end)) ||
           g_unichar_ismark(g_utf8_get_char(end)))
        end = g_utf8_next_char(end);
    return (size_t)(end - text);
}

static struct place here(const struct parser *parser)
{
    struct place place = parser->start;
    place.column += (unsigned)(parser->at - parser->text);
    return place;
}

static void advance(struct parser *parser, size_t length)
{
    parser->at = words_skip_blanks(parser->at + length);
}

static bool take_word(struct parser *parser, const char *word)
{
    size_t length = strlen(word);
    if (g_ascii_strncasecmp(parser->at, word, length) != 0 || word_length(parser->at) != length)
        return false;
    advance(parser, length);
    return true;
}

static bool take_symbol(struct parser *parser, const char *symbol)
{
    if (!g_str_has_prefix(parser->at, symbol))
        return false;
    advance(parser, strlen(symbol));
    return true;
}

static bool refuse(const struct parser *parser, const char *wanted)
{
    if (*parser->at == '\0')
        return error_at(parser->error, here(parser), "the expression ends early; add %s", wanted);
    return error_at(parser->error, here(parser), "expected %s before '%.30s'", wanted, parser->at);
}

static bool expect_symbol(struct parser *parser, const char *symbol)
{
    char quoted[8];
    g_snprintf(quoted, sizeof quoted, "'%s'", symbol);
    return take_symbol(parser, symbol) || refuse(parser, quoted);
}

static bool parse_level(struct parser *parser, size_t level, slot_index *result);

static bool parse_expression(struct parser *parser, slot_index *result)
{
    return parse_level(parser, 0, result);
}

/* Reads a duration that is `length` bytes long. */
static bool parse_delay(struct parser *parser, size_t length, nanos *delay)
{
    g_autofree char *copy = g_strndup(parser->at, length);
    const char *text = words_trim(copy);
    const char *problem = duration_parse(text, delay);
    if (problem)
        return error_at(parser->error, here(parser), "the delay '%.60s' %s", text, problem);
    advance(parser, length);
    return true;
}

static bool parse_memory(struct parser *parser, enum opcode opcode, slot_index *result)
{
    slot_index set = 0;
    slot_index reset = 0;
    if (!parse_expression(parser, &set) || !expect_symbol(parser, ",") ||
        !parse_expression(parser, &reset))
        return false;
    *result = program_emit(parser->program, opcode, set, reset);
    return true;
}

static bool parse_timer(struct parser *parser, enum opcode opcode, slot_index *result)
{
    slot_index input = 0;
    nanos delay = 0;
    if (!parse_expression(parser, &input) || !expect_symbol(parser, ",") ||
        !parse_delay(parser, strcspn(parser->at, ")"), &delay))
        return false;
    *result = program_emit_timer(parser->program, opcode, input, delay);
    return true;
}

static bool parse_edge(struct parser *parser, bool rising, slot_index *result)
{
    slot_index input = 0;
    if (!parse_expression(parser, &input))
        return false;
    *result = program_emit_edge(parser->program, input, rising);
    return true;
}

static bool parse_arguments(struct parser *parser, const char *function, struct place place,
                            slot_index *result)
{
    if (words_equal(function, "SR"))
        return parse_memory(parser, OP_SR, result);
    if (words_equal(function, "RS"))
        return parse_memory(parser, OP_RS, result);
    if (words_equal(function, "TON"))
        return parse_timer(parser, OP_TON, result);
    if (words_equal(function, "TOF"))
        return parse_timer(parser, OP_TOF, result);
    if (words_equal(function, "TP"))
        return parse_timer(parser, OP_TP, result);
    if (words_equal(function, "RISE") || words_equal(function, "FALL"))
        return parse_edge(parser, words_equal(function, "RISE"), result);
    return error_at(parser->error, place,
                    "unknown function '%.60s'; use SR, RS, TON, TOF, TP, RISE or FALL", function);
}

static bool parse_name_or_call(struct parser *parser, slot_index *result)
{
    struct place place = here(parser);
    g_autofree char *name = g_strndup(parser->at, word_length(parser->at));
    if (name[0] == '\0' || words_find(RESERVED, name) >= 0)
        return refuse(parser, "a name, NOT or '('");
    advance(parser, strlen(name));
    if (take_symbol(parser, "("))
        return parse_arguments(parser, name, place, result) && expect_symbol(parser, ")");
    return scope_resolve(parser->scope, name, place, result, parser->error);
}

static bool parse_operand(struct parser *parser, slot_index *result)
{
    if (take_word(parser, "NOT")) {
        if (!parse_level(parser, G_N_ELEMENTS(OPERATORS), result))
            return false;
        *result = program_emit_not(parser->program, *result);
        return true;
    }
    if (take_symbol(parser, "("))
        return parse_expression(parser, result) && expect_symbol(parser, ")");
    if (take_word(parser, "TRUE") || take_word(parser, "1")) {
        *result = SLOT_TRUE;
        return true;
    }
    if (take_word(parser, "FALSE") || take_word(parser, "0")) {
        *result = SLOT_FALSE;
        return true;
    }
    return parse_name_or_call(parser, result);
}

static bool parse_bounded_operand(struct parser *parser, slot_index *result)
{
    if (parser->depth == MAX_EXPRESSION_DEPTH)
        return error_at(parser->error, here(parser),
                        "more than %d levels of nesting; name a part of the expression",
                        MAX_EXPRESSION_DEPTH);
    if (parser->program->instructions->len > MAX_INSTRUCTIONS)
        return error_at(parser->error, here(parser),
                        "more than %d operations; split the specification", MAX_INSTRUCTIONS);
    parser->depth++;
    bool parsed = parse_operand(parser, result);
    parser->depth--;
    return parsed;
}

static bool take_operator(struct parser *parser, size_t level)
{
    return take_word(parser, OPERATORS[level].word) ||
           (OPERATORS[level].opcode == OP_AND && take_symbol(parser, "&"));
}

static bool parse_level(struct parser *parser, size_t level, slot_index *result)
{
    if (level == G_N_ELEMENTS(OPERATORS))
        return parse_bounded_operand(parser, result);
    if (!parse_level(parser, level + 1, result))
        return false;
    while (take_operator(parser, level)) {
        slot_index right = 0;
        if (!parse_level(parser, level + 1, &right))
            return false;
        *result = program_emit(parser->program, OPERATORS[level].opcode, *result, right);
    }
    return true;
}

bool expression_compile(const struct scope *scope, const char *text, struct place place,
                        slot_index *result, struct error *error)
{
    struct parser parser = {
        .scope = scope,
        .program = scope->program,
        .text = text,
        .at = words_skip_blanks(text),
        .start = place,
        .error = error,
    };
    return parse_expression(&parser, result) &&
           (*parser.at == '\0' || refuse(&parser, "AND, OR or XOR"));
}

bool expression_check_name(const char *name, struct place place, struct error *error)
{
    if (!name_check(name, place, error))
        return false;
    if (words_find(RESERVED, name) >= 0)
        return error_at(error, place, "'%s' is a word of the expressions; choose another name",
                        name);
    if (name[word_length(name)] != '\0' || g_ascii_isdigit(name[0]))
        return error_at(error, place,
                        "'%s' cannot be a name; use letters, digits and _, starting with a letter",
                        name);
    return true;
}
