#include "spec/st/expression.h"

#include "base/words.h"
#include "spec/st/literal.h"
#include "spec/st/tag.h"

#include <string.h>

/* From the loosest to the tightest. */
enum level {
    LEVEL_OR,
    LEVEL_XOR,
    LEVEL_AND,
    LEVEL_EQUALITY,
    LEVEL_ORDER,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_SIGN,
    LEVEL_POWER,
    LEVEL_OPERAND,
};

/* A sign comes before any that it begins with. */
static const struct sign {
    const char *text;
    enum level level;
    enum operator_kind kind;
} SIGNS[] = {
    {"OR", LEVEL_OR, OPERATOR_OR},          {"OR_ELSE", LEVEL_OR, OPERATOR_OR},
    {"XOR", LEVEL_XOR, OPERATOR_XOR},       {"AND", LEVEL_AND, OPERATOR_AND},
    {"AND_THEN", LEVEL_AND, OPERATOR_AND},  {"&", LEVEL_AND, OPERATOR_AND},
    {"=", LEVEL_EQUALITY, OPERATOR_EQUAL},  {"<>", LEVEL_EQUALITY, OPERATOR_UNEQUAL},
    {"<=", LEVEL_ORDER, OPERATOR_AT_MOST},  {"<", LEVEL_ORDER, OPERATOR_LESS},
    {">=", LEVEL_ORDER, OPERATOR_AT_LEAST}, {">", LEVEL_ORDER, OPERATOR_GREATER},
    {"+", LEVEL_SUM, OPERATOR_ADD},         {"-", LEVEL_SUM, OPERATOR_SUBTRACT},
    {"**", LEVEL_POWER, OPERATOR_POWER},    {"*", LEVEL_PRODUCT, OPERATOR_MULTIPLY},
    {"/", LEVEL_PRODUCT, OPERATOR_DIVIDE},  {"MOD", LEVEL_PRODUCT, OPERATOR_MODULO},
};

static struct expression *parse_level(struct cursor *cursor, enum level level);

struct expression *expression_begin(const struct cursor *cursor, enum expression_kind kind)
{
    struct expression *expression = pool_make(cursor->pool, struct expression);
    *expression = (struct expression){.kind = kind, .place = cursor->place, .source = cursor->at};
    return expression;
}

struct expression *expression_end(struct expression *expression, const struct cursor *cursor)
{
    expression->source_length = (size_t)(cursor->end_of_last - expression->source);
    return expression;
}

static struct expression *extend(const struct cursor *cursor, const struct expression *base,
                                 enum expression_kind kind)
{
    struct expression *longer = expression_begin(cursor, kind);
    longer->place = base->place;
    longer->source = base->source;
    longer->base = base;
    return longer;
}

static struct expression *parse_nested(struct cursor *cursor, enum level level)
{
    struct expression *nested = cursor_descend(cursor) ? parse_level(cursor, level) : NULL;
    cursor->depth--;
    return nested;
}

static struct operand *append_operand(const struct cursor *cursor, struct operand ***end)
{
    struct operand *operand = **end = pool_make(cursor->pool, struct operand);
    operand->place = cursor->place;
    *end = &operand->next;
    return operand;
}

/* Moves past "name :=", "name =>" or "NOT name =>", if that is next. */
static bool take_parameter(struct cursor *cursor, struct operand *operand)
{
    struct cursor ahead = *cursor;
    bool is_negated = cursor_take(&ahead, "NOT");
    struct cursor name = ahead;
    cursor_advance(&ahead, word_length(ahead.at));
    bool is_output = cursor_take(&ahead, "=>");
    if (word_length(name.at) == 0 || (!is_output && (is_negated || !cursor_take(&ahead, ":="))))
        return false;
    operand->name = cursor_take_text(&name, word_length(name.at));
    operand->is_output = is_output;
    operand->is_negated = is_negated;
    *cursor = ahead;
    return true;
}

/* In YAML a timer's delay may have a blank or a decimal comma, as in TON(a, 1,5 s). */
static size_t loose_delay_length(const struct cursor *cursor)
{
    enum {
        LONGEST_DELAY = 100
    };
    g_autofree char *text = g_strndup(cursor->at, LONGEST_DELAY);
    size_t length = strcspn(text, ")");
    nanos delay = 0;
    text[length] = '\0';
    return cursor->tags && !duration_parse(words_trim(text), &delay) ? length : 0;
}

static bool parse_arguments(struct cursor *cursor, struct expression *call)
{
    struct operand **end = &call->operands;
    bool is_timer = call->base->kind == EXPRESSION_NAME &&
                    words_find(KEYWORDS("TON", "TOF", "TP"), call->base->name) >= 0;
    for (bool has_more = !cursor_is_at(cursor, ")"); has_more;) {
        struct operand *argument = append_operand(cursor, &end);
        bool is_named = take_parameter(cursor, argument);
        size_t delay = is_timer ? loose_delay_length(cursor) : 0;
        /* CODESYS lists the parameters that are not used, too. */
        if (!is_named || !cursor_is_at_any(cursor, KEYWORDS(",", ")"))) {
            argument->value =
                delay > 0 ? parse_duration(cursor, delay) : parse_nested(cursor, LEVEL_OR);
            if (!argument->value)
                return false;
        }
        has_more = cursor_take(cursor, ",") && !(is_named && cursor_is_at(cursor, ")"));
    }
    return cursor_expect(cursor, ")");
}

static bool parse_indices(struct cursor *cursor, struct expression *element)
{
    struct operand **end = &element->operands;
    do {
        struct operand *index = append_operand(cursor, &end);
        index->value = parse_nested(cursor, LEVEL_OR);
        if (!index->value)
            return false;
    } while (cursor_take(cursor, ","));
    return cursor_expect(cursor, "]");
}

static bool parse_member(struct cursor *cursor, struct expression *member)
{
    if (g_ascii_strncasecmp(cursor->at, "%X", 2) == 0)
        cursor_advance(cursor, 2);
    size_t length = word_length(cursor->at);
    if (length == 0)
        return cursor_refuse(cursor, "a member's name");
    member->name = cursor_take_text(cursor, length);
    if (words_parse_number(member->name, UINT32_MAX, &member->whole))
        member->kind = EXPRESSION_BIT;
    return true;
}

/* Gives `base` itself if nothing follows that would extend it. */
static struct expression *parse_suffix(struct cursor *cursor, struct expression *base)
{
    struct expression *longer = NULL;
    bool parsed = true;
    if (!cursor_is_at(cursor, "..") && (cursor_take(cursor, ".") || cursor_take(cursor, "#")))
        parsed = parse_member(cursor, longer = extend(cursor, base, EXPRESSION_MEMBER));
    else if (cursor_take(cursor, "["))
        parsed = parse_indices(cursor, longer = extend(cursor, base, EXPRESSION_INDEX));
    else if (cursor_take(cursor, "("))
        parsed = parse_arguments(cursor, longer = extend(cursor, base, EXPRESSION_CALL));
    else if (cursor_take(cursor, "^"))
        (longer = extend(cursor, base, EXPRESSION_FOREIGN))->name = "a pointer";
    else
        return base;
    return parsed ? expression_end(longer, cursor) : NULL;
}

static size_t address_length(const char *text)
{
    size_t length = text[0] == '%' ? 1 + word_length(text + 1) : 0;
    while (length > 1 && text[length] == '.' && g_ascii_isdigit(text[length + 1]))
        length += 1 + word_length(text + length + 1);
    return length > 1 ? length : 0;
}

/* An operator's word is a name only in a call, as in AND(a, b). */
static bool is_operator_word(struct cursor ahead)
{
    if (!cursor_is_at_any(&ahead, KEYWORDS("AND", "OR", "XOR")))
        return false;
    cursor_advance(&ahead, word_length(ahead.at));
    return !cursor_is_at(&ahead, "(");
}

static struct expression *parse_name(struct cursor *cursor)
{
    struct expression *name = expression_begin(cursor, EXPRESSION_NAME);
    size_t length = MAX(word_length(cursor->at), address_length(cursor->at));
    name->name = tag_take(cursor);
    if (!name->name && (length == 0 || is_operator_word(*cursor))) {
        cursor_refuse(cursor, "a name, NOT or '('");
        return NULL;
    }
    if (!name->name)
        name->name = cursor_take_text(cursor, length);
    return expression_end(name, cursor);
}

static struct expression *parse_suffixed_name(struct cursor *cursor)
{
    unsigned depth = cursor->depth;
    struct expression *designator = parse_name(cursor);
    for (struct expression *shorter = NULL; designator && designator != shorter;) {
        shorter = designator;
        designator = parse_suffix(cursor, shorter);
        if (designator && designator != shorter && !cursor_descend(cursor))
            designator = NULL;
    }
    cursor->depth = depth;
    return designator;
}

const struct expression *parse_designator(struct cursor *cursor)
{
    return parse_suffixed_name(cursor);
}

static struct expression *parse_operand(struct cursor *cursor)
{
    const char *start = cursor->at;
    if (cursor_is_at(cursor, "-")) {
        struct expression *negative = expression_begin(cursor, EXPRESSION_NEGATIVE);
        cursor_advance(cursor, strlen("-"));
        negative->base = parse_nested(cursor, LEVEL_OPERAND);
        return negative->base ? expression_end(negative, cursor) : NULL;
    }
    if (!cursor_take(cursor, "("))
        return literal_is_next(cursor) && !tag_is_next(cursor) ? parse_literal(cursor)
                                                               : parse_suffixed_name(cursor);
    struct expression *inner = parse_nested(cursor, LEVEL_OR);
    if (!inner || !cursor_expect(cursor, ")"))
        return NULL;
    inner->source = start;
    return expression_end(inner, cursor);
}

/* As editors write a disabled block: NOT(EN := a, IN := b). */
static bool is_call_of_not(struct cursor ahead)
{
    struct operand ignored;
    return cursor_take(&ahead, "NOT") && cursor_take(&ahead, "(") &&
           take_parameter(&ahead, &ignored);
}

/* NOT applies to a whole comparison in YAML, and to one of a step's time anywhere. */
static enum level level_after_not(struct cursor ahead)
{
    cursor_advance(&ahead, word_length(ahead.at));
    return ahead.tags || cursor_is_at(&ahead, ".T") ? LEVEL_EQUALITY : LEVEL_SIGN;
}

static struct expression *parse_signed(struct cursor *cursor)
{
    (void)cursor_take(cursor, "+");
    bool is_not = cursor_is_at(cursor, "NOT") && !is_call_of_not(*cursor) && !tag_is_next(cursor);
    /* In ST a minus belongs to its operand, so that -a ** 2 is never negative. */
    if (!is_not && (!cursor_is_at(cursor, "-") || !cursor->tags))
        return parse_level(cursor, LEVEL_POWER);
    struct expression *unary =
        expression_begin(cursor, is_not ? EXPRESSION_NOT : EXPRESSION_NEGATIVE);
    cursor_advance(cursor, strlen(is_not ? "NOT" : "-"));
    unary->base = parse_nested(cursor, is_not ? level_after_not(*cursor) : LEVEL_SIGN);
    return unary->base ? expression_end(unary, cursor) : NULL;
}

static const struct sign *sign_at(const struct cursor *cursor, enum level level)
{
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNS); i++) {
        if (g_ascii_toupper(*cursor->at) == SIGNS[i].text[0] && cursor_is_at(cursor, SIGNS[i].text))
            return SIGNS[i].level == level ? &SIGNS[i] : NULL;
    }
    return NULL;
}

static struct expression *parse_level(struct cursor *cursor, enum level level)
{
    if (level == LEVEL_SIGN || level == LEVEL_OPERAND)
        return level == LEVEL_SIGN ? parse_signed(cursor) : parse_operand(cursor);
    struct expression *first = parse_level(cursor, level + 1);
    if (!first || !sign_at(cursor, level))
        return first;
    struct expression *chain = extend(cursor, first, EXPRESSION_CHAIN);
    struct operand **end = &chain->operands;
    for (const struct sign *sign = NULL; (sign = sign_at(cursor, level));) {
        struct operand *operand = append_operand(cursor, &end);
        cursor_advance(cursor, strlen(sign->text));
        operand->joined_by = sign->kind;
        operand->value = parse_level(cursor, level + 1);
        if (!operand->value)
            return NULL;
    }
    return expression_end(chain, cursor);
}

const struct expression *parse_expression(struct cursor *cursor)
{
    return parse_nested(cursor, LEVEL_OR);
}

const struct expression *parse_whole_expression(struct cursor *cursor)
{
    const struct expression *expression = parse_expression(cursor);
    if (expression && !cursor->tags)
        (void)cursor_take(cursor, ";");
    if (!expression || *cursor->at == '\0')
        return expression;
    cursor_refuse(cursor, cursor_is_at(cursor, "!=") ? "<>, for 'not equal'," : "AND, OR or XOR");
    return NULL;
}

/* An item of an array may be repeated, as in 3(0). */
static bool parse_item(struct cursor *cursor, struct operand *item)
{
    struct cursor ahead = *cursor;
    g_autofree char *digits = g_strndup(ahead.at, strspn(ahead.at, G_CSET_DIGITS));
    uint64_t count = 0;
    cursor_advance(&ahead, strlen(digits));
    bool repeats =
        words_parse_number(digits, UINT32_MAX, &count) && count > 0 && cursor_take(&ahead, "(");
    if (repeats) {
        *cursor = ahead;
        item->repeats = count - 1;
    }
    if (repeats && cursor_take(cursor, ")"))
        return true;
    item->value = parse_initial_value(cursor);
    return item->value && (!repeats || cursor_expect(cursor, ")"));
}

static bool parse_items(struct cursor *cursor, struct expression *list)
{
    struct operand **end = &list->operands;
    do {
        struct operand *item = append_operand(cursor, &end);
        if (list->kind == EXPRESSION_STRUCTURE && !take_parameter(cursor, item))
            return cursor_refuse(cursor, "a member, as in speed := 5,");
        if (!parse_item(cursor, item))
            return false;
    } while (cursor_take(cursor, ","));
    return cursor_expect(cursor, list->kind == EXPRESSION_ARRAY ? "]" : ")");
}

const struct expression *parse_initial_value(struct cursor *cursor)
{
    struct cursor ahead = *cursor;
    struct operand ignored;
    bool is_array = cursor_is_at(cursor, "[");
    if (!is_array && !(cursor_take(&ahead, "(") && take_parameter(&ahead, &ignored)))
        return parse_expression(cursor);
    struct expression *list =
        expression_begin(cursor, is_array ? EXPRESSION_ARRAY : EXPRESSION_STRUCTURE);
    cursor_advance(cursor, 1);
    bool parsed = cursor_descend(cursor) && parse_items(cursor, list);
    cursor->depth--;
    return parsed ? expression_end(list, cursor) : NULL;
}

char *expression_quote(const struct expression *expression)
{
    enum {
        LONGEST_QUOTATION = 60
    };
    size_t length = expression->source_length;
    g_autofree char *text = g_utf8_make_valid(length > 0 ? expression->source : "",
                                              (gssize)MIN(length, LONGEST_QUOTATION));
    return g_strconcat(g_strstrip(g_strdelimit(text, "\n\t", ' ')),
                       length > LONGEST_QUOTATION ? "..." : "", NULL);
}

char *expression_dotted_name(const struct expression *expression)
{
    if (expression->kind == EXPRESSION_NAME)
        return g_strdup(expression->name);
    if (expression->kind != EXPRESSION_MEMBER && expression->kind != EXPRESSION_BIT)
        return NULL;
    g_autofree char *base = expression_dotted_name(expression->base);
    return base ? g_strconcat(base, ".", expression->name, NULL) : NULL;
}
