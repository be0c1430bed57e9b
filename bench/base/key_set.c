#include "base/key_set.h"

#include "base/memory.h"

#include <string.h>

struct key_set key_set_new(size_t key_size)
{
    return (struct key_set){.keys.row_size = key_size};
}

void key_set_clear(struct key_set *set)
{
    table_clear(&set->keys);
    g_clear_pointer(&set->buckets, g_free);
    set->bucket_count = 0;
}

static size_t hash(const unsigned char *key, size_t size)
{
    const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t mixed = 0;
    size_t at = 0;
    for (uint32_t word = 0; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, key + at, sizeof word);
        mixed = (mixed ^ (mixed >> 29) ^ word) * golden_ratio;
    }
    for (; at < size; at++)
        mixed = (mixed ^ (mixed >> 29) ^ key[at]) * golden_ratio;
    return (size_t)(mixed >> 32);
}

/* Most keys are a few bytes long, and calling memcmp() would take longer than comparing them. */
static bool same_bytes(const unsigned char *a, const unsigned char *b, size_t size)
{
    if (size > sizeof(uint32_t))
        return memcmp(a, b, size) == 0;
    unsigned difference = 0;
    for (size_t i = 0; i < size; i++)
        difference |= a[i] ^ b[i];
    return difference == 0;
}

/* The bucket that holds the key, or else the empty one where it would go. */
static uint32_t *bucket_for(const struct key_set *set, const void *key)
{
    size_t mask = set->bucket_count - 1;
    size_t at = hash(key, set->keys.row_size) & mask;
    while (set->buckets[at] != 0 &&
           !same_bytes(key_set_key(set, set->buckets[at] - 1), key, set->keys.row_size))
        at = (at + 1) & mask;
    return &set->buckets[at];
}

uint32_t key_set_find(const struct key_set *set, const void *key)
{
    return set->bucket_count == 0 ? NO_KEY : *bucket_for(set, key) - 1;
}

static bool grow(struct key_set *set, struct error *error)
{
    size_t count = MAX(2 * set->bucket_count, 64);
    uint32_t *buckets = memory_take(count, sizeof *buckets, error);
    if (!buckets)
        return false;
    g_free(set->buckets);
    set->buckets = buckets;
    set->bucket_count = count;
    for (uint32_t i = 0; i < key_set_count(set); i++)
        *bucket_for(set, key_set_key(set, i)) = i + 1;
    return true;
}

bool key_set_add(struct key_set *set, const void *key, uint32_t *number, struct error *error)
{
    if (2 * key_set_count(set) >= set->bucket_count && !grow(set, error))
        return false;
    uint32_t *bucket = bucket_for(set, key);
    if (*bucket == 0) {
        if (!table_append(&set->keys, key, error))
            return false;
        *bucket = (uint32_t)key_set_count(set);
    }
    *number = *bucket - 1;
    return true;
}
