#include "base/words.h"

#include <string.h>

static bool is_blank(gunichar character)
{
    if (character < 0x80)
        return g_ascii_isspace(character);
    return g_unichar_isspace(character) || character == 0x200b || character == 0xfeff;
}

const char *words_skip_blanks(const char *text)
{
    while (is_blank(g_utf8_get_char(text)))
        text = g_utf8_next_char(text);
    return text;
}

char *words_trim(char *text)
{
    char *start = text + (words_skip_blanks(text) - text);
    char *end = start + strlen(start);
    while (end > start) {
        char *last = g_utf8_find_prev_char(start, end);
        if (!last || !is_blank(g_utf8_get_char(last)))
            break;
        end = last;
    }
    *end = '\0';
    return start;
}

static bool parse_numeric_boolean(const char *text, bool *value)
{
    const char *rest = text + 1;
    if ((*rest == '.' || *rest == ',') && rest[1] == '0')
        rest += 1 + strspn(rest + 1, "0");
    *value = text[0] == '1';
    return *rest == '\0' || g_ascii_strcasecmp(rest, "E+00") == 0;
}

bool words_parse_boolean(const char *text, bool *value)
{
    static const char *const SPELLINGS[][2] = {
        {"false", "true"}, {"off", "on"},      {"no", "yes"},          {"low", "high"},
        {"faux", "vrai"},  {"falsch", "wahr"}, {"falso", "verdadero"}, {"falso", "vero"},
        {"non", "oui"},    {"nein", "ja"},     {"aus", "ein"},
    };
    if (text[0] == '0' || text[0] == '1')
        return parse_numeric_boolean(text, value);
    for (size_t i = 0; i < G_N_ELEMENTS(SPELLINGS); i++) {
        *value = g_ascii_strcasecmp(text, SPELLINGS[i][1]) == 0;
        if (*value || g_ascii_strcasecmp(text, SPELLINGS[i][0]) == 0)
            return true;
    }
    return false;
}

bool words_parse_number(const char *text, uint64_t limit, uint64_t *value)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, limit, &number, NULL))
        return false;
    *value = number;
    return true;
}

char *words_fold(const char *text)
{
    if (g_str_is_ascii(text))
        return g_ascii_strdown(text, -1);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *folded = g_utf8_casefold(valid, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_NFC);
}

bool words_equal(const char *a, const char *b)
{
    if (g_str_is_ascii(a) && g_str_is_ascii(b))
        return g_ascii_strcasecmp(a, b) == 0;
    g_autofree char *folded_a = words_fold(a);
    g_autofree char *folded_b = words_fold(b);
    return strcmp(folded_a, folded_b) == 0;
}

int words_find(const char *const *list, const char *text)
{
    for (int i = 0; list[i]; i++) {
        if (words_equal(list[i], text))
            return i;
    }
    return -1;
}

unsigned words_distance(const char *a, const char *b)
{
    enum {
        LONGEST = 64
    }; /* a suggestion needs no more of a word than this */
    size_t a_length = strnlen(a, LONGEST);
    size_t b_length = strnlen(b, LONGEST);
    unsigned row[LONGEST + 1] = {0};

    for (unsigned j = 0; j <= b_length; j++)
        row[j] = j;
    for (unsigned i = 1; i <= a_length; i++) {
        unsigned diagonal = row[0];
        row[0] = i;
        for (unsigned j = 1; j <= b_length; j++) {
            bool differs = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            unsigned by_replacing = diagonal + differs;
            unsigned by_inserting = MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = MIN(by_replacing, by_inserting);
        }
    }
    return row[b_length];
}

/* The first of two letters that were typed the wrong way round is put right. */
static unsigned slips_between(const char *word, const char *text)
{
    g_autofree char *swapped = g_strdup(text);
    size_t at = 0;
    while (word[at] != '\0' && g_ascii_tolower(word[at]) == g_ascii_tolower(text[at]))
        at++;
    if (text[at] == '\0' || text[at + 1] == '\0')
        return words_distance(word, text);
    swapped[at] = text[at + 1];
    swapped[at + 1] = text[at];
    return MIN(words_distance(word, text), 1 + words_distance(word, swapped));
}

static bool is_close(const char *word, const char *text)
{
    enum {
        LETTERS_FOR_EACH_SLIP = 4,
        SHORTEST_BEGINNING = 4,
    };
    size_t shorter = MIN(strlen(word), strlen(text));
    size_t longer = MAX(strlen(word), strlen(text));
    return (longer > 1 && slips_between(word, text) <= MAX(longer / LETTERS_FOR_EACH_SLIP, 1)) ||
           (shorter >= SHORTEST_BEGINNING && g_ascii_strncasecmp(word, text, shorter) == 0);
}

struct hint words_hint(const char *lead, const char *const *list, const char *text)
{
    struct hint hint = {""};
    const char *nearest = NULL;
    for (; *list; list++) {
        if (is_close(*list, text) &&
            (!nearest || slips_between(*list, text) < slips_between(nearest, text)))
            nearest = *list;
    }
    if (nearest)
        g_snprintf(hint.text, sizeof hint.text, "%sdid you mean '%s'?", lead, nearest);
    return hint;
}

const char *words_plural(size_t count)
{
    return count == 1 ? "" : "s";
}
