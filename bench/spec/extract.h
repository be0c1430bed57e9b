/* Copies some of a program out as a program of its own. */
#ifndef PLCBENCH_SPEC_EXTRACT_H
#define PLCBENCH_SPEC_EXTRACT_H

#include "spec/program.h"

/* It borrows its names from the whole, which must outlive it. */
typedef struct part {
    struct program *program;
    GArray *inputs; /* size_t: each one's index in the whole */
    GArray *outputs;
} Part;

/* A part with no program yet, and no signals. */
struct part *part_new(void);
void part_free(struct part *part);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Part, part_free)

/*
 * Makes the program of a part whose signals are listed. `group_of` has a number for each slot,
 * and the part takes the instructions that write to its `group`; or all, if that is NULL.
 */
void part_extract(struct part *part, const struct program *whole, const uint32_t *group_of,
                  uint32_t group);

/*
 * The whole program as a part, with its signals in the order of `order`, which must name them all.
 */
struct part *part_whole(const struct program *whole, const struct signals *order);

static inline size_t part_index(const GArray *indices, size_t position)
{
    return g_array_index(indices, size_t, position);
}

#endif
