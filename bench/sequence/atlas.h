/*
 * What a sequence's `state` column reveals of the machine behind it: enough to find other ways to
 * a step, using only couples that the sequence itself tests.
 *
 * A "position" is a state together with the inputs that it is stable under. A way is a list of
 * steps of the sequence, of which only the inputs and expectations count.
 */
#ifndef PLCBENCH_SEQUENCE_ATLAS_H
#define PLCBENCH_SEQUENCE_ATLAS_H

#include "sequence/sequence.h"

#define POWER_UP_POSITION UINT32_MAX

typedef struct atlas Atlas;

/* NULL if memory runs out. */
struct atlas *atlas_new(const struct sequence *sequence);
void atlas_free(struct atlas *atlas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Atlas, atlas_free)

/* Whether a segment is untimed, and has states that agree with each other and with those before. */
bool atlas_covers(const struct atlas *atlas, size_t segment);

/* Where a step of a covered segment ends. */
uint32_t atlas_position_after(const struct atlas *atlas, size_t step);

/* Ways will no longer apply this step's inputs from that position's state. */
void atlas_avoid_couple(struct atlas *atlas, uint32_t from, size_t step);
/* Ways will no longer pass through, or end in, this position. */
void atlas_avoid_position(struct atlas *atlas, uint32_t position);

/*
 * Fills `way` with the uint32_t steps of a shortest way; false if there is none. It changes one
 * input at a time, or with `allows_several` also makes the multiple changes that the sequence
 * makes.
 */
bool atlas_find_way(struct atlas *atlas, uint32_t from, uint32_t to, bool allows_several,
                    GArray *way);

#endif
