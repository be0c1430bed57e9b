/* A fixed-size vector of signal values, small enough to pass by value. */
#ifndef PLCBENCH_BASE_BITS_H
#define PLCBENCH_BASE_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_SIGNALS = 256, /* in each direction */
    BITS_WORDS = MAX_SIGNALS / 64,
};

struct bits {
    uint64_t word[BITS_WORDS];
};

static inline bool bits_get(struct bits bits, size_t index)
{
    return (bits.word[index / 64] >> (index % 64)) & 1;
}

static inline void bits_set(struct bits *bits, size_t index, bool value)
{
    uint64_t mask = UINT64_C(1) << (index % 64);
    bits->word[index / 64] = (bits->word[index / 64] & ~mask) | (value ? mask : 0);
}

static inline struct bits bits_and(struct bits a, struct bits b)
{
    for (size_t i = 0; i < BITS_WORDS; i++)
        a.word[i] &= b.word[i];
    return a;
}

static inline struct bits bits_or(struct bits a, struct bits b)
{
    for (size_t i = 0; i < BITS_WORDS; i++)
        a.word[i] |= b.word[i];
    return a;
}

static inline struct bits bits_xor(struct bits a, struct bits b)
{
    for (size_t i = 0; i < BITS_WORDS; i++)
        a.word[i] ^= b.word[i];
    return a;
}

/* The bits of `a` that are not in `b`. */
static inline struct bits bits_without(struct bits a, struct bits b)
{
    for (size_t i = 0; i < BITS_WORDS; i++)
        a.word[i] &= ~b.word[i];
    return a;
}

static inline bool bits_any(struct bits bits)
{
    uint64_t any = 0;
    for (size_t i = 0; i < BITS_WORDS; i++)
        any |= bits.word[i];
    return any != 0;
}

static inline bool bits_equal(struct bits a, struct bits b)
{
    return !bits_any(bits_xor(a, b));
}

/* The index of the lowest bit that is set in a word. There must be one. */
static inline unsigned lowest_bit(uint64_t set)
{
    return (unsigned)__builtin_ctzll(set);
}

/* Ones at the indices below `count`. */
struct bits bits_first(size_t count);
unsigned bits_count(struct bits bits);
/* How many are set below this index. */
unsigned bits_count_below(struct bits bits, size_t index);
/* Clears the lowest bit that is set, and returns its index. There must be one. */
size_t bits_take_lowest(struct bits *bits);

/* Those of the bits that a number picks: its bit n stands for the n-th of them. */
struct bits bits_subset(struct bits bits, unsigned picked);

/* Writes `count` characters, 0 or 1, index 0 first, and a terminating NUL. */
void bits_format(struct bits bits, size_t count, char *text);
/* The reverse; false unless `text` is exactly `count` such characters. */
bool bits_parse(const char *text, size_t count, struct bits *bits);

#endif
