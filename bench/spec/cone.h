/* What a slot's value can depend on: the instructions that lead to it, however indirectly. */
#ifndef PLCBENCH_SPEC_CONE_H
#define PLCBENCH_SPEC_CONE_H

#include "spec/program.h"

typedef struct cone {
    const struct program *program;
    GArray *instructions; /* uint32_t, in no order */
    GArray *slots;        /* slot_index, in no order; without the constants */

    /* Private. */
    uint32_t *first_writer; /* for each slot: an instruction + 1 */
    uint32_t *next_writer;
    bool *has_slot;
} Cone;

/* An empty cone. */
struct cone *cone_new(const struct program *program);
void cone_free(struct cone *cone);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cone, cone_free)

void cone_empty(struct cone *cone);
void cone_add(struct cone *cone, slot_index slot);
bool cone_has(const struct cone *cone, slot_index slot);

#endif
