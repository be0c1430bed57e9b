#include "spec/expression/numbers.h"

#include "base/words.h"
#include "spec/emit_numbers.h"

#include <string.h>

struct sign {
    const char *text;
    enum opcode opcode;
};

static const struct sign SUMS[] = {{"+", OP_ADD}, {"-", OP_SUBTRACT}, {NULL, OP_COPY}};
static const struct sign PRODUCTS[] = {
    {"*", OP_MULTIPLY}, {"/", OP_DIVIDE}, {"MOD", OP_MODULO}, {NULL, OP_COPY}};

enum function {
    FUNCTION_ABS,
    FUNCTION_MIN,
    FUNCTION_MAX,
    FUNCTION_LIMIT,
    FUNCTION_SEL,
};

static const char *const FUNCTIONS[] = {"ABS", "MIN", "MAX", "LIMIT", "SEL", NULL};
static const size_t ARGUMENT_COUNTS[] = {1, 2, 2, 3, 3};

enum number_type numbers_type_named(const char *name)
{
    static const char *const NAMES[] = {"INT",   "UINT",  "WORD", "DINT",
                                        "UDINT", "DWORD", "REAL", NULL};
    static const enum number_type TYPES[] = {NUMBER_INT16,  NUMBER_UINT16, NUMBER_UINT16,
                                             NUMBER_INT32,  NUMBER_UINT32, NUMBER_UINT32,
                                             NUMBER_FLOAT32};
    int index = words_find(NAMES, name);
    return index < 0 ? NUMBER_NONE : TYPES[index];
}

size_t numbers_literal_length(const char *text)
{
    static const char PATTERN[] =
        "(16#[0-9a-f]++|[0-9]++(\\.[0-9]++)?+(e[-+]?[0-9]++)?+)(?![\\w.#])";
    if (!g_ascii_isdigit(text[0]))
        return 0;
    g_autofree char *start =
        g_strndup(text, strspn(text, G_CSET_DIGITS G_CSET_a_2_z G_CSET_A_2_Z "_.#+-"));
    g_autoptr(GRegex) literal = g_regex_new(PATTERN, G_REGEX_CASELESS | G_REGEX_ANCHORED, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int end = 0;
    if (g_regex_match(literal, start, 0, &match))
        g_match_info_fetch_pos(match, 0, NULL, &end);
    return end == 1 && text[0] <= '1' ? 0 : (size_t)end;
}

bool numbers_parse_literal(struct parser *parser, slot_index *result)
{
    g_autofree char *text = g_strndup(parser->at, numbers_literal_length(parser->at));
    double value = 0;
    const char *problem = number_parse(text, &value);
    if (problem)
        return error_at(parser->error, parser->origin.place, "'%.60s' %s", text, problem);
    bool is_whole = strchr(text, '#') || !strpbrk(text, ".eE");
    *result = emit_constant(parser->program, value,
                            is_whole ? NUMBER_WHOLE_LITERAL : NUMBER_REAL_LITERAL);
    parser_advance(parser, strlen(text));
    return true;
}

bool numbers_require(const struct parser *parser, slot_index *slot)
{
    if (*slot == SLOT_FALSE || *slot == SLOT_TRUE)
        *slot = emit_constant(parser->program, *slot == SLOT_TRUE, NUMBER_WHOLE_LITERAL);
    return program_slot_type(parser->program, *slot) != NUMBER_NONE ||
           error_at(parser->error, parser->origin.place,
                    "a number is needed here, not a Boolean; give the signal a 'type', or use "
                    "SEL(condition, 0, 1)");
}

static bool parse_signed(struct parser *parser, primary_parser *parse_primary, slot_index *result)
{
    struct parser before = *parser;
    if (!parser_take_symbol(parser, "-"))
        return parse_primary(parser, result);
    if (!parse_primary(parser, result) || !numbers_require(&before, result))
        return false;
    slot_index zero = emit_constant(parser->program, 0, NUMBER_WHOLE_LITERAL);
    *result = emit_arithmetic(parser->program, OP_SUBTRACT, zero, *result);
    return true;
}

static const struct sign *take_sign(struct parser *parser, const struct sign *signs)
{
    for (; signs->text; signs++) {
        if ((g_ascii_isalpha(signs->text[0]) ? parser_take_word : parser_take_symbol)(parser,
                                                                                      signs->text))
            return signs;
    }
    return NULL;
}

static bool parse_terms(struct parser *parser, const struct sign *signs,
                        primary_parser *parse_primary, slot_index *result);

static bool parse_term(struct parser *parser, const struct sign *signs,
                       primary_parser *parse_primary, slot_index *result)
{
    return signs == SUMS ? parse_terms(parser, PRODUCTS, parse_primary, result)
                         : parse_signed(parser, parse_primary, result);
}

static bool parse_terms(struct parser *parser, const struct sign *signs,
                        primary_parser *parse_primary, slot_index *result)
{
    if (!parse_term(parser, signs, parse_primary, result))
        return false;
    for (;;) {
        struct parser before = *parser;
        const struct sign *sign = take_sign(parser, signs);
        slot_index right = 0;
        if (!sign)
            return true;
        if (!emit_check_size(parser->program, before.origin.place, parser->error) ||
            !numbers_require(&before, result) ||
            !parse_term(parser, signs, parse_primary, &right) || !numbers_require(&before, &right))
            return false;
        *result = emit_arithmetic(parser->program, sign->opcode, *result, right);
    }
}

bool numbers_parse_sum(struct parser *parser, primary_parser *parse_primary, slot_index *result)
{
    return parse_terms(parser, SUMS, parse_primary, result);
}

bool numbers_parse_order(struct parser *parser, slot_index *result)
{
    struct parser before = *parser;
    bool is_greater = *parser->at == '>';
    slot_index right = 0;
    if (!is_greater && *parser->at != '<')
        return true;
    bool or_equal = parser->at[1] == '=';
    parser_advance(parser, 1 + or_equal);
    if (!numbers_require(&before, result) || !parser_operand(parser, &right) ||
        !numbers_require(&before, &right))
        return false;
    struct program *program = parser->program;
    slot_index left = *result;
    *result =
        emit_arithmetic(program, OP_LESS, is_greater ? right : left, is_greater ? left : right);
    if (or_equal)
        *result = emit(program, OP_OR, *result, emit_arithmetic(program, OP_EQUAL, left, right));
    return true;
}

/* Of REAL_TO_INT or TO_INT. */
static enum number_type target_of_conversion(const char *name)
{
    g_autofree char *upper = g_ascii_strup(name, -1);
    const char *to = g_str_has_prefix(upper, "TO_") ? upper : strstr(upper, "_TO_");
    return to ? numbers_type_named(strrchr(to, '_') + 1) : NUMBER_NONE;
}

bool numbers_has_function(const char *name)
{
    return words_find(FUNCTIONS, name) >= 0 || target_of_conversion(name) != NUMBER_NONE;
}

static slot_index emit_extreme(struct program *program, slot_index a, slot_index b,
                               bool is_greatest)
{
    return emit_number_choice(program, emit_arithmetic(program, OP_LESS, a, b), is_greatest ? b : a,
                              is_greatest ? a : b);
}

static slot_index emit_function(struct program *program, enum function function,
                                const slot_index *arguments)
{
    slot_index first = arguments[0];
    switch (function) {
    case FUNCTION_ABS:
        return emit_extreme(program, first,
                            emit_arithmetic(program, OP_SUBTRACT,
                                            emit_constant(program, 0, NUMBER_WHOLE_LITERAL), first),
                            true);
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return emit_extreme(program, first, arguments[1], function == FUNCTION_MAX);
    case FUNCTION_LIMIT:
        return emit_extreme(program, emit_extreme(program, first, arguments[1], true), arguments[2],
                            false);
    case FUNCTION_SEL:
        break;
    }
    return emit_number_choice(program, first, arguments[2], arguments[1]);
}

static bool parse_number(struct parser *parser, slot_index *result)
{
    struct parser before = *parser;
    return parser_value(parser, result) && numbers_require(&before, result);
}

bool numbers_parse_call(struct parser *parser, const char *name, slot_index *result)
{
    int function = words_find(FUNCTIONS, name);
    slot_index arguments[3] = {0};
    if (!(function == FUNCTION_SEL ? parser_expression : parse_number)(parser, &arguments[0]))
        return false;
    for (size_t i = 1; function >= 0 && i < ARGUMENT_COUNTS[function]; i++) {
        if (!parser_expect_symbol(parser, ",") || !parse_number(parser, &arguments[i]))
            return false;
    }
    *result = function < 0
                  ? emit_conversion(parser->program, arguments[0], target_of_conversion(name))
                  : emit_function(parser->program, (enum function)function, arguments);
    return true;
}
