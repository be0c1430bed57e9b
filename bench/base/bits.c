#include "base/bits.h"

#include <string.h>

struct bits bits_first(size_t count)
{
    struct bits bits = {0};
    for (size_t i = 0; i < count; i++)
        bits_set(&bits, i, true);
    return bits;
}

unsigned bits_count(struct bits bits)
{
    unsigned count = 0;
    for (size_t i = 0; i < BITS_WORDS; i++)
        count += (unsigned)__builtin_popcountll(bits.word[i]);
    return count;
}

size_t bits_take_lowest(struct bits *bits)
{
    size_t word = 0;
    while (word + 1 < BITS_WORDS && bits->word[word] == 0)
        word++;
    size_t index = word * 64 + (size_t)__builtin_ctzll(bits->word[word]);
    bits_set(bits, index, false);
    return index;
}

void bits_format(struct bits bits, size_t count, char *text)
{
    for (size_t i = 0; i < count; i++)
        text[i] = bits_get(bits, i) ? '1' : '0';
    text[count] = '\0';
}

bool bits_parse(const char *text, size_t count, struct bits *bits)
{
    if (strspn(text, "01") != count || text[count] != '\0')
        return false;
    *bits = (struct bits){0};
    for (size_t i = 0; i < count; i++)
        bits_set(bits, i, text[i] == '1');
    return true;
}

struct bits expectation_mismatch(const struct expectation *expected, struct bits observed)
{
    return bits_and(bits_xor(expected->values, observed), expected->checked);
}

bool expectation_equal(const struct expectation *a, const struct expectation *b)
{
    return bits_equal(a->values, b->values) && bits_equal(a->checked, b->checked);
}

void expectation_format(const struct expectation *expected, size_t count, char *text)
{
    bits_format(expected->values, count, text);
    for (size_t i = 0; i < count; i++) {
        if (!bits_get(expected->checked, i))
            text[i] = '-';
    }
}
