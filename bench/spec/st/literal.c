#include "spec/st/literal.h"

#include "base/words.h"
#include "spec/st/comments.h"

#include <float.h>
#include <string.h>

#define DIGITS G_CSET_DIGITS "_"

static const char *const TIME_PREFIXES[] = {"T#", "TIME#", "LT#", "LTIME#", NULL};
static const char *const DATE_PREFIXES[] = {"D#",  "DATE#",          "TOD#", "TIME_OF_DAY#",
                                            "DT#", "DATE_AND_TIME#", NULL};

/* After a prefix such as INT#. A name there would be a value of an enumeration. */
static bool is_typed_literal(const struct cursor *cursor)
{
    const char *mark = cursor->at + word_length(cursor->at);
    return mark > cursor->at && mark[0] == '#' && mark[1] != '\0' &&
           (strchr(G_CSET_DIGITS "+-'\"", mark[1]) || cursor_is_at(cursor, "BOOL#"));
}

bool literal_is_next(const struct cursor *cursor)
{
    return g_ascii_isdigit(*cursor->at) || string_length(cursor->at) > 0 ||
           cursor_is_at_any(cursor, KEYWORDS("TRUE", "FALSE")) ||
           cursor_is_at_any(cursor, TIME_PREFIXES) || is_typed_literal(cursor);
}

/* A new string without the underscores that stand between digits. */
static char *join_digits(const char *text, size_t length)
{
    GString *joined = g_string_new(NULL);
    for (size_t i = 0; i < length; i++) {
        if (text[i] != '_' || i == 0 || !g_ascii_isdigit(text[i - 1]))
            g_string_append_c(joined, text[i]);
    }
    return g_string_free(joined, FALSE);
}

struct expression *parse_duration(struct cursor *cursor, size_t length)
{
    struct expression *literal = expression_begin(cursor, EXPRESSION_TIME);
    g_autofree char *joined = join_digits(cursor->at, length);
    const char *text = words_trim(joined);
    nanos duration = 0;
    const char *problem = duration_parse(text, &duration);
    if (problem) {
        error_format_at(cursor->error, cursor->place, "the delay '%.60s' %s", text, problem);
        return NULL;
    }
    literal->whole = (uint64_t)duration;
    cursor_advance(cursor, length);
    return expression_end(literal, cursor);
}

/* Of the likes of 1.5s or 1m30s. */
static size_t duration_length(const char *text)
{
    size_t length = word_length(text);
    while (length > 0 && text[length] == '.' && g_ascii_isdigit(text[length + 1]))
        length += 1 + word_length(text + length + 1);
    return length;
}

static struct expression *parse_time(struct cursor *cursor)
{
    cursor_advance(cursor, word_length(cursor->at) + 1);
    bool is_negative = cursor_take(cursor, "-");
    struct expression *literal = parse_duration(cursor, duration_length(cursor->at));
    if (literal && is_negative)
        literal->whole = 0 - literal->whole;
    return literal;
}

static bool parse_digits(struct cursor *cursor, size_t length, unsigned base, uint64_t *value)
{
    g_autoptr(GString) digits = g_string_new_len(cursor->at, (gssize)length);
    g_string_replace(digits, "_", "", 0);
    if (!g_ascii_string_to_unsigned(digits->str, base, 0, UINT64_MAX, value, NULL))
        return error_at(cursor->error, cursor->place,
                        "'%.60s' is no number of at most 64 bits; write it like 125 or 16#7D",
                        digits->str);
    cursor_advance(cursor, length);
    return true;
}

/* 0 if it has neither a fraction nor an exponent. */
static size_t real_length(const char *text)
{
    size_t whole = strspn(text, DIGITS);
    size_t length = whole;
    if (text[length] == '.' && text[length + 1] != '.')
        length += 1 + strspn(text + length + 1, DIGITS);
    if (g_ascii_tolower(text[length]) == 'e') {
        size_t sign = text[length + 1] == '+' || text[length + 1] == '-';
        size_t digits = strspn(text + length + 1 + sign, DIGITS);
        length += digits > 0 ? 1 + sign + digits : 0;
    }
    return length > whole ? length : 0;
}

static bool parse_real(struct cursor *cursor, size_t length, struct expression *literal)
{
    g_autofree char *text = join_digits(cursor->at, length);
    literal->kind = EXPRESSION_REAL;
    literal->real = g_ascii_strtod(text, NULL);
    if (literal->real > DBL_MAX)
        return error_at(cursor->error, cursor->place, "'%.60s' is too large; check its exponent",
                        text);
    cursor_advance(cursor, length);
    return true;
}

static struct expression *parse_number(struct cursor *cursor)
{
    struct expression *literal = expression_begin(cursor, EXPRESSION_WHOLE);
    unsigned base = cursor_take(cursor, "16#") ? 16 : cursor_take(cursor, "8#") ? 8 : 10;
    if (base == 10 && cursor_take(cursor, "2#"))
        base = 2;
    size_t real = base == 10 ? real_length(cursor->at) : 0;
    bool has_unit = word_length(cursor->at + MAX(real, strspn(cursor->at, DIGITS))) > 0;
    if (cursor->tags && base == 10 && has_unit)
        return parse_duration(cursor, duration_length(cursor->at));
    bool parsed = real > 0 ? parse_real(cursor, real, literal)
                           : parse_digits(cursor, word_length(cursor->at), base, &literal->whole);
    return parsed ? literal : NULL;
}

static struct expression *parse_foreign(struct cursor *cursor, size_t length, const char *what)
{
    struct expression *literal = expression_begin(cursor, EXPRESSION_FOREIGN);
    literal->name = what;
    cursor_advance(cursor, length);
    return literal;
}

static struct expression *parse_untyped(struct cursor *cursor)
{
    if (string_length(cursor->at) > 0)
        return parse_foreign(cursor, string_length(cursor->at), "a string");
    if (!cursor_is_at_any(cursor, KEYWORDS("TRUE", "FALSE")))
        return parse_number(cursor);
    struct expression *literal = expression_begin(cursor, EXPRESSION_BOOLEAN);
    literal->whole = cursor_is_at(cursor, "TRUE");
    cursor_advance(cursor, word_length(cursor->at));
    return literal;
}

static struct expression *parse_typed(struct cursor *cursor)
{
    const char *type = cursor_take_text(cursor, word_length(cursor->at));
    cursor_advance(cursor, strlen("#"));
    bool is_negative = !cursor_take(cursor, "+") && cursor_take(cursor, "-");
    struct expression *literal = parse_untyped(cursor);
    if (!literal || literal->kind == EXPRESSION_FOREIGN)
        return literal;
    literal->name = type;
    if (is_negative && literal->kind == EXPRESSION_REAL)
        literal->real = -literal->real;
    else if (is_negative)
        literal->whole = 0 - literal->whole;
    return literal;
}

static struct expression *parse_any(struct cursor *cursor)
{
    size_t prefix = word_length(cursor->at) + 1;
    if (cursor_is_at_any(cursor, TIME_PREFIXES))
        return parse_time(cursor);
    if (cursor_is_at_any(cursor, DATE_PREFIXES))
        return parse_foreign(cursor, prefix + strspn(cursor->at + prefix, DIGITS ":.-"),
                             "a date or a time of day");
    return !g_ascii_isdigit(*cursor->at) && is_typed_literal(cursor) ? parse_typed(cursor)
                                                                     : parse_untyped(cursor);
}

struct expression *parse_literal(struct cursor *cursor)
{
    struct cursor start = *cursor;
    struct expression *literal = parse_any(cursor);
    if (!literal)
        return NULL;
    literal->place = start.place;
    literal->source = start.at;
    return expression_end(literal, cursor);
}
