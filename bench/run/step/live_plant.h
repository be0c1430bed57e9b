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
    nanos last_write; /* which the outputs are taken to answer */
    nanos next_write;
    bool has_operator_acted;
    /* What came of it. */
    bool has_fired;
    nanos cause; /* when its changes would have reached a PLC that was wired to the machine */
};

/* Works out what the next write is to carry. */
bool live_plant_turn(struct live_plant *live, struct values *inputs, const struct values *outputs,
                     struct live_turn *turn, struct error *error);
/* Whether a turn would change anything, with no time passing. It changes nothing itself. */
bool live_plant_would_answer(struct live_plant *live, const struct values *inputs,
                             const struct values *outputs);

#endif
