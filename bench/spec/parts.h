/* A program's independent parts: groups of outputs that share no input, memory, timer or
 * assumption. */
#ifndef PLCBENCH_SPEC_PARTS_H
#define PLCBENCH_SPEC_PARTS_H

#include "spec/extract.h"

/*
 * An array of `struct part`, in the order of their first outputs. What reaches no output is left
 * out. With `with_nevers`, each `never` lies wholly in one part; otherwise they are left out too.
 */
GPtrArray *parts_find(const struct program *program, bool with_nevers);
#define NO_PART UINT32_MAX
/* A new array with the number of each slot's part, or NO_PART. It may have numbers. */
uint32_t *parts_of_slots(const struct program *program);
/* An array that holds only the whole program. */
GPtrArray *parts_only_whole(const struct program *program);

static inline const struct part *parts_at(const GPtrArray *parts, size_t index)
{
    return g_ptr_array_index(parts, index);
}

#endif
