/*
 * Gives a plant its turn. The outputs are held, rounds repeat until no automaton fires, and only
 * then do the sensors follow. It keeps no time: the caller says which movements end.
 */
#ifndef PLCBENCH_SPEC_PLANT_SEQUENCER_H
#define PLCBENCH_SPEC_PLANT_SEQUENCER_H

#include "spec/plant/plant.h"

typedef struct sequencer Sequencer;

/* The plant must outlive it. Only this allocates, unless the plant proves to be faulty. */
struct sequencer *sequencer_new(const struct plant *plant);
void sequencer_free(struct sequencer *sequencer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sequencer, sequencer_free)

/* Back to the initial states. It must have a turn before anything is asked of it. */
void sequencer_reset(struct sequencer *sequencer);

struct plant_turn {
    struct bits ending; /* movements that are under way */
    /* Called for each transition that fires. It may be NULL. */
    void (*observe)(void *context, const struct transition *transition);
    void *context;
    /* What came of it. */
    struct bits started; /* movements */
};

/*
 * `inputs` come as they were last written, or as the operator has just changed them, and leave
 * with the sensors' new values. It fails, with the place in the plant file, if the plant never
 * settles, two guards hold together, or a sensor cannot carry its value.
 */
bool sequencer_turn(struct sequencer *sequencer, struct values *inputs,
                    const struct values *outputs, struct plant_turn *turn, struct error *error);

/* For each property, whether these hold. */
struct truths {
    struct bits conditions;
    struct bits answers;
};

/* Nothing moves. */
struct truths sequencer_judge(struct sequencer *sequencer, const struct values *inputs,
                              const struct values *outputs);

/* The movements that are under way. */
struct bits sequencer_moving(const struct sequencer *sequencer);
size_t sequencer_state(const struct sequencer *sequencer, size_t automaton);
double sequencer_variable(const struct sequencer *sequencer, size_t variable);

/* A snapshot is all that it keeps from one turn to the next, in so many words. */
size_t sequencer_snapshot_words(const struct sequencer *sequencer);
void sequencer_save(const struct sequencer *sequencer, uint64_t *snapshot);
void sequencer_load(struct sequencer *sequencer, const uint64_t *snapshot);

#endif
