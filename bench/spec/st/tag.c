#include "spec/st/tag.h"

#include <string.h>

/* With its quotes. */
static size_t quoted_length(const char *text)
{
    const char *end = text[0] == '"' ? strchr(text + 1, '"') : NULL;
    return end ? (size_t)(end + 1 - text) : 0;
}

static bool is_declared(const struct cursor *cursor, size_t length)
{
    g_autofree char *name = g_strndup(cursor->at, length);
    return names_find(cursor->tags, name) >= 0;
}

/* The longest wins. A step's name is declared with its ".X". */
static size_t declared_length(const struct cursor *cursor)
{
    const char *text = cursor->at;
    size_t length = word_length(text);
    bool is_odd = g_ascii_isdigit(text[0]) && strspn(text, G_CSET_DIGITS) < length;
    size_t longest = is_odd && is_declared(cursor, length) ? length : 0;
    while (length > 0 && length <= MAX_NAME_BYTES && (text[length] == '-' || text[length] == '.') &&
           word_length(text + length + 1) > 0) {
        bool ends_step = text[length] == '.' && word_length(text + length + 1) == 1 &&
                         strchr("XxTt", text[length + 1]);
        g_autofree char *activity = g_strdup_printf("%.*s.X", (int)length, text);
        if (ends_step && names_find(cursor->tags, activity) >= 0)
            return length;
        length += 1 + word_length(text + length + 1);
        longest = is_declared(cursor, length) ? length : longest;
    }
    return longest;
}

bool tag_is_next(const struct cursor *cursor)
{
    return cursor->tags && (quoted_length(cursor->at) > 0 || declared_length(cursor) > 0);
}

const char *tag_take(struct cursor *cursor)
{
    if (!tag_is_next(cursor))
        return NULL;
    size_t quoted = quoted_length(cursor->at);
    if (quoted == 0)
        return cursor_take_text(cursor, declared_length(cursor));
    const char *name = pool_keep(cursor->pool, g_strndup(cursor->at + 1, quoted - 2));
    cursor_advance(cursor, quoted);
    return name;
}
