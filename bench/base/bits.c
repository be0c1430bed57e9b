#include "base/bits.h"

#include <string.h>

struct bits bits_first(size_t count)
{
    struct bits bits = {0};
    for (size_t i = 0; i < count / 64; i++)
        bits.word[i] = UINT64_MAX;
    if (count % 64 > 0)
        bits.word[count / 64] = (UINT64_C(1) << count % 64) - 1;
    return bits;
}

unsigned bits_count(struct bits bits)
{
    unsigned count = 0;
    for (size_t i = 0; i < BITS_WORDS; i++)
        count += (unsigned)__builtin_popcountll(bits.word[i]);
    return count;
}

unsigned bits_count_below(struct bits bits, size_t index)
{
    return bits_count(bits_and(bits, bits_first(index)));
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

struct bits bits_subset(struct bits bits, unsigned picked)
{
    struct bits subset = {0};
    for (; picked != 0 && bits_any(bits); picked >>= 1)
        bits_set(&subset, bits_take_lowest(&bits), picked & 1);
    return subset;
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
