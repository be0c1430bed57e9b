/* A compact set of equal-sized byte strings, numbered in the order they came. */
#ifndef PLCBENCH_BASE_KEY_SET_H
#define PLCBENCH_BASE_KEY_SET_H

#include "base/table.h"

#include <stdint.h>

#define NO_KEY UINT32_MAX

typedef struct key_set {
    struct table keys;
    uint32_t *buckets; /* number + 1, or 0 */
    size_t bucket_count;
} KeySet;

struct key_set key_set_new(size_t key_size);
void key_set_clear(struct key_set *set);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KeySet, key_set_clear)

/* NO_KEY if it is absent. */
uint32_t key_set_find(const struct key_set *set, const void *key);
/* Gives a key's number; that is the former count if the key is new. */
bool key_set_add(struct key_set *set, const void *key, uint32_t *number, struct error *error);

static inline size_t key_set_count(const struct key_set *set)
{
    return set->keys.count;
}

/* Valid until the next key is added. */
static inline const void *key_set_key(const struct key_set *set, uint32_t number)
{
    return table_row(&set->keys, number);
}

#endif
