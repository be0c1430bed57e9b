/* A plant whose movements take their stated time. It reports each change of its own. */
#ifndef PLCBENCH_RUN_STEP_LIVE_PLANT_H
#define PLCBENCH_RUN_STEP_LIVE_PLANT_H

#include "run/step/happening.h"
#include "spec/plant/sequencer.h"

struct live_plant {
    const struct plant *plant;
    struct sequencer *sequencer;
    void (*report)(void *context, struct happening happening);
    void *context;

    /* Private. */
    nanos turn_time;
    nanos due[MAX_MOVEMENTS];
    double *variables;
    uint64_t *snapshots; /* two */
};

/* Only this allocates. */
void live_plant_init(struct live_plant *live, const struct plant *plant);
void live_plant_clear(struct live_plant *live);

/* Back to its initial states, at the time 0. `inputs` gain the sensors. */
bool live_plant_start(struct live_plant *live, struct values *inputs, struct error *error);

struct live_turn {
    nanos answered; /* when the outputs are taken to have changed: as a rule, at the last write */
    nanos next_write;
    const struct values *operated; /* the inputs, if the operator changes any then; or NULL */
    /* What came of it. */
    nanos cause; /* when a PLC that was wired to the machine would have seen the first change; the
                    caller sets it to FOREVER */
    nanos lag;   /* how long a movement is overdue that had to wait */
};

/*
 * Works out what the next write is to carry. Movements end in the order of their times. One that
 * follows on from a change of a Boolean sensor or of a property waits until the PLC has seen that.
 */
bool live_plant_turn(struct live_plant *live, struct values *inputs, const struct values *outputs,
                     struct live_turn *turn, struct error *error);
/* Whether a turn would change anything, with no time passing. It changes nothing itself. */
bool live_plant_would_answer(struct live_plant *live, const struct values *inputs,
                             const struct values *outputs);

#endif
