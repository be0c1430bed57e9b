/*
 * Runs 64 copies of a program at once, one in each lane. Any lane may have a fault, inputs and
 * times of its own. A set of lanes is a word. A number is worked out once if all lanes agree on it.
 */
#ifndef PLCBENCH_PLAN_SIMULATE_BATCH_H
#define PLCBENCH_PLAN_SIMULATE_BATCH_H

#include "plan/simulate/snapshot.h"
#include "spec/faults/fault.h"

#define ALL_LANES UINT64_MAX

typedef struct batch {
    const struct layout *layout;
    uint64_t live;   /* the lanes that matter; the others come to hold anything */
    uint64_t *slots; /* of a number: its value, unless the lanes differ */
    nanos now;
    nanos (*starts)[LANES]; /* of each timer */
    uint64_t *started;      /* for each timer: where it has started since this was last cleared */
    nanos retained[LANES];  /* by a retentive timer */
    uint64_t work;          /* operations so far, as a measure of effort */

    /* Private. */
    uint64_t **rows; /* for each number: its value in each lane */
    bool *is_varied;
    GArray *code;
    GArray *edits;
    struct fault timer_faults[LANES];
    uint64_t mistimed; /* the lanes that have one of those */
    uint64_t *previous;
} Batch;

/* Every lane is live, and has the program as it is. The layout must outlive the batch. */
struct batch *batch_new(const struct layout *layout);
void batch_free(struct batch *batch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Batch, batch_free)

struct lane_fault {
    const struct fault *fault;
    uint64_t lanes;
};

/* In place of those that it had. No two may share a lane. */
void batch_set_faults(struct batch *batch, const struct lane_fault *faults, size_t count);

void batch_set_inputs(struct batch *batch, const struct values *inputs);
void batch_set_input(struct batch *batch, uint64_t lanes, size_t input, double value);
/* A Boolean comes as all ones or all zeros. */
uint64_t batch_value(const struct batch *batch, slot_index slot, unsigned lane);
void batch_set_value(struct batch *batch, slot_index slot, uint64_t lanes, uint64_t value);
/* Whether the live lanes may differ in a number. */
bool batch_varies(const struct batch *batch, slot_index slot);

/* One pass. Gives the live lanes in which another could do otherwise. */
uint64_t batch_pass(struct batch *batch);
/* Passes until all is at rest, or `most` have been made. Gives the lanes that are not at rest. */
uint64_t batch_settle(struct batch *batch, unsigned most);
/* After a pass: the lanes that keep to every assumption, and those in which a PLC would stop. */
uint64_t batch_allowed(const struct batch *batch);
uint64_t batch_stopped(const struct batch *batch);

#endif
