#include "spec/st/comments.h"

#include <string.h>

size_t string_length(const char *text)
{
    size_t length = 1;
    if (text[0] != '\'' && text[0] != '"')
        return 0;
    while (text[length] != text[0] && text[length] != '\0' && text[length] != '\n')
        length += text[length] == '$' && g_ascii_isprint(text[length + 1]) ? 2 : 1;
    return length + (text[length] == text[0]);
}

size_t pragma_length(const char *text)
{
    if (text[0] != '{')
        return 0;
    const char *closing = text[1] == '{' ? "}}" : "}";
    const char *end = strstr(text, closing);
    return end ? (size_t)(end - text) + strlen(closing) : strlen(text);
}

/* Others choose which code is compiled or, in OpenPLC, hold C. */
static bool is_harmless_pragma(const char *text)
{
    struct cursor inside = cursor_begin(text + 1, (struct place){0}, NULL, NULL);
    return cursor_is_at_any(&inside, KEYWORDS("attribute", "region", "endregion", "warning", "info",
                                              "text", "flag", "library", "analysis"));
}

/* Where the comment that starts here ends: here if there is none, and NULL if it never does. */
static char *end_of_comment(char *text, bool nests)
{
    if (text[0] == '/' && text[1] == '/')
        return text + strcspn(text, "\n");
    if (text[0] == '/' && text[1] == '*') {
        char *end = strstr(text + 2, "*/");
        return end ? end + 2 : NULL;
    }
    if (text[0] == '{' && is_harmless_pragma(text))
        return text + pragma_length(text);
    if (text[0] != '(' || text[1] != '*')
        return text;
    size_t depth = 1;
    for (text += 2; *text && depth > 0; text++) {
        bool opens = nests && text[0] == '(' && text[1] == '*';
        bool closes = text[0] == '*' && text[1] == ')';
        depth = depth + opens - closes;
        text += opens || closes;
    }
    return depth == 0 ? text : NULL;
}

/* Gives the comment that never ends, or NULL. */
static const char *blank_comments(char *text, bool nests)
{
    for (char *at = text; *at;) {
        char *end = end_of_comment(at, nests);
        if (!end)
            return at;
        if (end == at)
            at += MAX(1, string_length(at) + pragma_length(at));
        for (; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
    return NULL;
}

bool comments_begin_without(struct cursor *cursor, const char *text, struct place place,
                            struct pool *pool, struct error *error)
{
    char *copy = pool_keep(pool, g_strdup(text));
    const char *open = blank_comments(copy, true);
    if (open)
        open = blank_comments(memcpy(copy, text, strlen(text) + 1), false);
    *cursor = cursor_begin(copy, place, pool, error);
    if (!open)
        return true;
    cursor_advance(cursor, (size_t)(open - cursor->at));
    return error_at(error, cursor->place, "this comment never ends; close it");
}
