#include "spec/st/cursor.h"

#include "base/words.h"

#include <string.h>

struct cursor cursor_begin(const char *text, struct place place, struct pool *pool,
                           struct error *error)
{
    struct cursor cursor = {.at = text, .place = place, .pool = pool, .error = error};
    cursor_advance(&cursor, 0);
    return cursor;
}

size_t word_length(const char *text)
{
    const char *end = text;
    while (*end == '_' || g_unichar_isalnum(g_utf8_get_char(end)) ||
           g_unichar_ismark(g_utf8_get_char(end)))
        end = g_utf8_next_char(end);
    return (size_t)(end - text);
}

void cursor_advance(struct cursor *cursor, size_t length)
{
    struct place *place = &cursor->place;
    cursor->end_of_last = cursor->at + length;
    for (const char *end = words_skip_blanks(cursor->end_of_last); cursor->at < end;
         cursor->at = g_utf8_next_char(cursor->at)) {
        place->line += *cursor->at == '\n';
        if (place->column > 0)
            place->column = *cursor->at == '\n' ? 1 : place->column + 1;
    }
}

bool cursor_is_at(const struct cursor *cursor, const char *word)
{
    size_t length = strlen(word);
    return g_ascii_strncasecmp(cursor->at, word, length) == 0 &&
           !(g_ascii_isalnum(word[length - 1]) && word_length(cursor->at + length) > 0);
}

bool cursor_is_at_any(const struct cursor *cursor, const char *const *words)
{
    while (*words && !cursor_is_at(cursor, *words))
        words++;
    return *words != NULL;
}

bool cursor_take(struct cursor *cursor, const char *token)
{
    if (!cursor_is_at(cursor, token))
        return false;
    cursor_advance(cursor, strlen(token));
    return true;
}

bool cursor_expect(struct cursor *cursor, const char *token)
{
    char quoted[32];
    if (cursor_take(cursor, token))
        return true;
    g_snprintf(quoted, sizeof quoted, "'%s'", token);
    return cursor_refuse(cursor, g_ascii_isalpha(token[0]) ? token : quoted);
}

const char *cursor_take_text(struct cursor *cursor, size_t length)
{
    const char *text = pool_keep(cursor->pool, g_strndup(cursor->at, length));
    cursor_advance(cursor, length);
    return text;
}

const char *cursor_expect_name(struct cursor *cursor, const char *wanted)
{
    size_t length = word_length(cursor->at);
    if (length > 0 && !g_ascii_isdigit(*cursor->at))
        return cursor_take_text(cursor, length);
    cursor_refuse(cursor, wanted);
    return NULL;
}

bool cursor_refuse(const struct cursor *cursor, const char *wanted)
{
    enum {
        QUOTED_BYTES = 30
    };
    if (*cursor->at == '\0')
        return error_at(cursor->error, cursor->place, "the text ends early; add %s", wanted);
    size_t length = MIN(strnlen(cursor->at, QUOTED_BYTES), strcspn(cursor->at, "\n"));
    g_autofree char *next = g_utf8_make_valid(cursor->at, (gssize)length);
    return error_at(cursor->error, cursor->place, "expected %s before '%s'", wanted,
                    g_strchomp(next));
}

bool cursor_descend(struct cursor *cursor)
{
    return cursor->depth++ < MAX_NESTING ||
           error_at(cursor->error, cursor->place,
                    "more than %d levels of nesting; unnest them, or name a part", MAX_NESTING);
}
