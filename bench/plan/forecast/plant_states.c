#include "plan/forecast/plant_states.h"

#include <string.h>

enum {
    WORK_OF_AN_INSTRUCTION = 4 /* in a turn, which takes some rounds */
};

/* A key is these words, and then the sequencer's snapshot. */
enum {
    TRUE_INPUTS,
    FAILURE, /* 1 + twice the input + its level */
    HEAD_WORDS,
};

static uint32_t number_key(struct plant_states *states)
{
    uint32_t state = trace_number_in(states->trace, &states->keys, states->key);
    return states->trace->is_exhausted ? NO_PLANT_STATE : state;
}

struct plant_states *plant_states_new(const struct plant *plant, struct trace *trace)
{
    struct plant_states *states = g_new(struct plant_states, 1);
    *states = (struct plant_states){plant, trace, .sequencer = sequencer_new(plant)};
    size_t words = HEAD_WORDS + sequencer_snapshot_words(states->sequencer);
    states->keys = key_set_new(words * sizeof(uint64_t));
    states->key = g_new0(uint64_t, words);
    /* So that NO_PLANT_STATE is safe to use, and is no other state. */
    states->key[TRUE_INPUTS] = UINT64_C(1) << 32;
    sequencer_save(states->sequencer, states->key + HEAD_WORDS);
    number_key(states);
    return states;
}

void plant_states_free(struct plant_states *states)
{
    if (!states)
        return;
    sequencer_free(states->sequencer);
    key_set_clear(&states->keys);
    g_free(states->key);
    g_free(states);
}

static const uint64_t *key_of(const struct plant_states *states, uint32_t state)
{
    return key_set_key(&states->keys, state);
}

static void take_key(struct plant_states *states, uint32_t state)
{
    memcpy(states->key, key_of(states, state), states->keys.keys.row_size);
}

struct sequencer *plant_states_enter(struct plant_states *states, uint32_t state)
{
    sequencer_load(states->sequencer, key_of(states, state) + HEAD_WORDS);
    return states->sequencer;
}

/* From the key and the sequencer as they are. */
static uint32_t take_turn(struct plant_states *states, const struct values *outputs,
                          struct plant_turn *turn)
{
    struct trace *trace = states->trace;
    struct values inputs;
    trace_inputs(trace, (uint32_t)states->key[TRUE_INPUTS], &inputs);
    states->work += WORK_OF_AN_INSTRUCTION * (uint64_t)states->plant->view->slot_count;
    if (!trace->is_exhausted &&
        !sequencer_turn(states->sequencer, &inputs, outputs, turn, &trace->exhaustion))
        trace->is_exhausted = true;
    states->key[TRUE_INPUTS] = trace_number_inputs(trace, &inputs);
    sequencer_save(states->sequencer, states->key + HEAD_WORDS);
    return number_key(states);
}

uint32_t plant_states_start(struct plant_states *states, uint32_t inputs)
{
    states->key[TRUE_INPUTS] = inputs;
    states->key[FAILURE] = NO_FAILURE;
    sequencer_reset(states->sequencer);
    return take_turn(states, &(struct values){0}, &(struct plant_turn){0});
}

uint32_t plant_states_operate(struct plant_states *states, uint32_t from, size_t input,
                              double value)
{
    take_key(states, from);
    states->key[TRUE_INPUTS] =
        trace_with_input(states->trace, (uint32_t)states->key[TRUE_INPUTS], input, value);
    return number_key(states);
}

uint32_t plant_states_turn(struct plant_states *states, uint32_t from, const struct values *outputs,
                           struct plant_turn *turn)
{
    take_key(states, from);
    plant_states_enter(states, from);
    return take_turn(states, outputs, turn);
}

uint32_t plant_states_fail_sensor(struct plant_states *states, uint32_t from, size_t input,
                                  bool level)
{
    take_key(states, from);
    states->key[FAILURE] = 1 + 2 * input + level;
    return number_key(states);
}

uint32_t plant_states_failure(const struct plant_states *states, uint32_t state)
{
    return (uint32_t)key_of(states, state)[FAILURE];
}

const char *plant_states_describe_failure(const struct plant_states *states, uint32_t state)
{
    uint32_t failure = plant_states_failure(states, state);
    if (failure == NO_FAILURE)
        return NULL;
    g_autofree char *text = g_strdup_printf(
        "the sensor %s sticks at %u", names_at(states->trace->signals->inputs, (failure - 1) / 2),
        (failure - 1) % 2);
    return g_intern_string(text);
}

uint32_t plant_states_inputs(const struct plant_states *states, uint32_t state)
{
    uint32_t inputs = (uint32_t)key_of(states, state)[TRUE_INPUTS];
    uint32_t failure = plant_states_failure(states, state);
    return failure == NO_FAILURE
               ? inputs
               : trace_with_input(states->trace, inputs, (failure - 1) / 2, (failure - 1) % 2);
}
