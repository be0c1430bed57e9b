/* A machine with no timers, worked out only as far as it is asked about. It remembers its answers.
 */
#ifndef PLCBENCH_PLAN_STATES_MODEL_H
#define PLCBENCH_PLAN_STATES_MODEL_H

#include "plan/states/machine.h"

struct model_state {
    struct expectation outputs;
    uint32_t twin; /* the first state that differs from it only in outputs that nothing reads */
};

typedef struct model {
    const struct program *program;
    struct lanes *lanes;
    struct key_set keys;
    struct table states;
    struct key_set cores; /* keys without those outputs */
    struct table twins;   /* uint32_t, for each core */
    struct key_set questions;
    struct table answers; /* a block of states for each question */
    uint8_t *scratch_key;
    /* Once memory has run out, every move is answered NOT_ALLOWED. */
    bool is_exhausted;
    struct error exhaustion;
} Model;

/* The program has passed machine_check_width(), and must outlive the model. */
struct model *model_new(const struct program *program);
void model_free(struct model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Model, model_free)

/*
 * From a state or POWER_UP, for the 64 combinations of a block: each is a state, NOT_ALLOWED or
 * OSCILLATES. Valid until the next question.
 */
const uint32_t *model_block(struct model *model, uint32_t from, uint32_t block);
uint32_t model_next(struct model *model, uint32_t from, uint32_t combination);

static inline const struct model_state *model_state(const struct model *model, uint32_t state)
{
    return &TABLE_AT(&model->states, struct model_state, state);
}

#endif
