/*
 * What a sequence's `state` column reveals of the machine behind it: enough to find other paths to
 * a step, using only couples that the sequence itself tests.
 *
 * A "position" is a state together with the inputs that it is stable under. A path is a list of
 * steps of the sequence, of which only the inputs and expectations count.
 *
 * In a segment with rests (see sequence.h), the steps from one state up to the next are a "leg".
 * A path takes a leg only whole, from the position that it starts at, and just as it is written.
 */
#ifndef PLCBENCH_SEQUENCE_STATE_GRAPH_H
#define PLCBENCH_SEQUENCE_STATE_GRAPH_H

#include "sequence/sequence.h"

#define NO_POSITION UINT32_MAX
#define POWER_UP_POSITION (UINT32_MAX - 1)

typedef struct state_graph StateGraph;

/* NULL if memory runs out. */
struct state_graph *state_graph_new(const struct sequence *sequence);
void state_graph_free(struct state_graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StateGraph, state_graph_free)

/* Whether a segment has states that agree with each other and with those before. */
bool state_graph_covers(const struct state_graph *graph, size_t segment);

/* Where a step of a covered segment ends; NO_POSITION in the middle of a leg. */
uint32_t state_graph_position_after(const struct state_graph *graph, size_t step);

/* Paths will no longer apply this step's inputs from that position's state, or take its leg. */
void state_graph_avoid_couple(struct state_graph *graph, uint32_t from, size_t step);
/* Paths will no longer pass through, or end in, this position. */
void state_graph_avoid_position(struct state_graph *graph, uint32_t position);

/*
 * Fills `path` with the uint32_t steps of a shortest path; false if there is none. It changes one
 * input at a time, or with `allows_several` also makes the multiple changes that the sequence
 * makes.
 */
bool state_graph_find_path(struct state_graph *graph, uint32_t from, uint32_t to,
                           bool allows_several, GArray *path);

#endif
