#include "spec/expression/teloco.h"

#include "base/words.h"
#include "spec/st/literal.h"

#include <string.h>

static struct expression *parse_sum(struct cursor *cursor, enum operator_kind kind);
static struct expression *parse_operand(struct cursor *cursor);

/* Of the duration at the start of a text, or 0. A '.' between digits is a decimal point. */
static size_t duration_length(const char *text)
{
    size_t length = strspn(text, G_CSET_DIGITS);
    if (length > 0 && (text[length] == '.' || text[length] == ',') &&
        g_ascii_isdigit(text[length + 1]))
        length++;
    length += word_length(text + length);
    g_autofree char *word = g_strndup(text, length);
    nanos duration = 0;
    return g_ascii_isdigit(text[0]) && !duration_parse(word, &duration) ? length : 0;
}

/* A step goes by its name, with or without an X before it. */
static struct expression *parse_name(struct cursor *cursor)
{
    struct expression *name = expression_begin(cursor, EXPRESSION_NAME);
    if (word_length(cursor->at) == 0) {
        cursor_refuse(cursor, "a name, '/' or '('");
        return NULL;
    }
    name->name = cursor_take_text(cursor, word_length(cursor->at));
    const char *step = pool_text(cursor->pool, "%s.X", name->name);
    bool is_signal = names_find(cursor->tags, name->name) >= 0;
    if (!is_signal && names_find(cursor->tags, step) >= 0)
        name->name = step;
    else if (!is_signal && step[0] == 'X' && names_find(cursor->tags, step + 1) >= 0)
        name->name = step + 1;
    return expression_end(name, cursor);
}

static struct operand *argument_of(const struct cursor *cursor, const struct expression *value)
{
    struct operand *argument = pool_make(cursor->pool, struct operand);
    *argument = (struct operand){.place = value->place, .value = value};
    return argument;
}

/* It spans the text from `start` to the cursor. The delay may be NULL. */
static struct expression *call_of(const struct cursor *start, const struct cursor *cursor,
                                  const char *block, const struct expression *input,
                                  const struct expression *delay)
{
    struct expression *name = expression_begin(start, EXPRESSION_NAME);
    struct expression *call = expression_begin(start, EXPRESSION_CALL);
    name->name = block;
    call->base = name;
    call->operands = argument_of(cursor, input);
    call->operands->next = delay ? argument_of(cursor, delay) : NULL;
    return expression_end(call, cursor);
}

static struct expression *parse_bracket(struct cursor *cursor, const char *start)
{
    struct expression *inner = parse_sum(cursor, OPERATOR_OR);
    if (!inner || !cursor_expect(cursor, ")"))
        return NULL;
    inner->source = start;
    return expression_end(inner, cursor);
}

static struct expression *parse_primary(struct cursor *cursor)
{
    struct cursor start = *cursor;
    if (cursor_take(cursor, "("))
        return parse_bracket(cursor, start.at);
    if (cursor_take(cursor, "=")) {
        struct expression *constant = expression_begin(&start, EXPRESSION_BOOLEAN);
        constant->whole = cursor_take(cursor, "1");
        bool is_digit =
            constant->whole || cursor_take(cursor, "0") || cursor_refuse(cursor, "1 or 0");
        return is_digit ? expression_end(constant, cursor) : NULL;
    }
    if (!cursor_take(cursor, "/") && !cursor_take(cursor, ">") && !cursor_take(cursor, "<"))
        return parse_name(cursor);
    const struct expression *operand = parse_operand(cursor);
    if (!operand || *start.at != '/')
        return operand ? call_of(&start, cursor, *start.at == '>' ? "RISE" : "FALL", operand, NULL)
                       : NULL;
    struct expression *negation = expression_begin(&start, EXPRESSION_NOT);
    negation->base = operand;
    return expression_end(negation, cursor);
}

static struct expression *parse_delayed(struct cursor *cursor)
{
    struct cursor start = *cursor;
    size_t length = duration_length(cursor->at);
    const struct expression *on_delay = length > 0 ? parse_duration(cursor, length) : NULL;
    struct expression *operand =
        on_delay && !cursor_expect(cursor, "/") ? NULL : parse_primary(cursor);
    if (operand && on_delay && on_delay->whole > 0)
        operand = call_of(&start, cursor, "TON", operand, on_delay);
    if (!operand || *cursor->at != '/' || duration_length(words_skip_blanks(cursor->at + 1)) == 0)
        return operand;
    cursor_advance(cursor, 1);
    const struct expression *off_delay = parse_duration(cursor, duration_length(cursor->at));
    return call_of(&start, cursor, "TOF", operand, off_delay);
}

static struct expression *parse_operand(struct cursor *cursor)
{
    struct expression *operand = cursor_descend(cursor) ? parse_delayed(cursor) : NULL;
    cursor->depth--;
    return operand;
}

static struct expression *parse_term(struct cursor *cursor, enum operator_kind kind)
{
    return kind == OPERATOR_OR ? parse_sum(cursor, OPERATOR_AND) : parse_operand(cursor);
}

static struct expression *parse_sum(struct cursor *cursor, enum operator_kind kind)
{
    const char *sign = kind == OPERATOR_OR ? "+" : ".";
    struct cursor start = *cursor;
    struct expression *first = parse_term(cursor, kind);
    if (!first || !cursor_is_at(cursor, sign))
        return first;
    struct expression *chain = expression_begin(&start, EXPRESSION_CHAIN);
    chain->base = first;
    for (struct operand **end = &chain->operands; cursor_is_at(cursor, sign); end = &(*end)->next) {
        struct place place = cursor->place;
        cursor_advance(cursor, 1);
        const struct expression *term = parse_term(cursor, kind);
        if (!term)
            return NULL;
        *end = argument_of(cursor, term);
        (*end)->joined_by = kind;
        (*end)->place = place;
    }
    return expression_end(chain, cursor);
}

const struct expression *parse_teloco_condition(struct cursor *cursor)
{
    const struct expression *condition = parse_sum(cursor, OPERATOR_OR);
    return !condition || *cursor->at == '\0' || cursor_refuse(cursor, "'.' or '+'") ? condition
                                                                                    : NULL;
}
