/*
 * A plant as numbered states, worked out only as far as it is asked about. A state includes the
 * PLC's inputs. If the plant proves to be faulty, the trace becomes exhausted and says why.
 */
#ifndef PLCBENCH_PLAN_FORECAST_PLANT_STATES_H
#define PLCBENCH_PLAN_FORECAST_PLANT_STATES_H

#include "plan/simulate/trace.h"
#include "spec/plant/sequencer.h"

enum {
    NO_PLANT_STATE = 0,
    NO_FAILURE = 0,
};

typedef struct plant_states {
    const struct plant *plant;
    struct trace *trace;
    uint64_t work;

    /* Private. */
    struct sequencer *sequencer;
    struct key_set keys;
    uint64_t *key;
} PlantStates;

/* The plant has the trace's signals. Both must outlive it. */
struct plant_states *plant_states_new(const struct plant *plant, struct trace *trace);
void plant_states_free(struct plant_states *states);

/* As it stands before the PLC runs, with the operator's share of these inputs. */
uint32_t plant_states_start(struct plant_states *states, uint32_t inputs);
/* The operator changes an input. The plant has not had its turn yet. */
uint32_t plant_states_operate(struct plant_states *states, uint32_t from, size_t input,
                              double value);
uint32_t plant_states_turn(struct plant_states *states, uint32_t from, const struct values *outputs,
                           struct plant_turn *turn);

/* From now on, the PLC sees this Boolean input at that level. */
uint32_t plant_states_fail_sensor(struct plant_states *states, uint32_t from, size_t input,
                                  bool level);
/* NO_FAILURE, or a number that tells failures apart. The second is an interned string, or NULL. */
uint32_t plant_states_failure(const struct plant_states *states, uint32_t state);
const char *plant_states_describe_failure(const struct plant_states *states, uint32_t state);

/* What the PLC sees, numbered by the trace. */
uint32_t plant_states_inputs(const struct plant_states *states, uint32_t state);
/* A sequencer that is in this state until the next call of any function here. */
struct sequencer *plant_states_enter(struct plant_states *states, uint32_t state);

#endif
