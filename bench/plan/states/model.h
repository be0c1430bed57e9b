/* A machine that is worked out only as far as it is asked about, and remembers its answers. */
#ifndef PLCBENCH_PLAN_STATES_MODEL_H
#define PLCBENCH_PLAN_STATES_MODEL_H

#include "plan/states/machine.h"

struct effect {
    uint32_t next; /* a state, NOT_ALLOWED or OSCILLATES */
    uint16_t passes;
    bool glitches;    /* some output changes more than once on the way */
    uint64_t started; /* timers */
};

struct model_state {
    struct expectation outputs;
    uint64_t running;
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
    struct table answers; /* a block of effects for each question */
    uint8_t *scratch_key;
    /* Once memory has run out, every move is answered NOT_ALLOWED. */
    bool is_exhausted;
    struct error exhaustion;
} Model;

/* The program has passed machine_check_width(), and must outlive the model. */
struct model *model_new(const struct program *program);
void model_free(struct model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Model, model_free)

/* From a state or POWER_UP, for the 64 combinations of a block. Valid until the next question. */
const struct effect *model_block(struct model *model, uint32_t from, uint32_t block,
                                 uint64_t expiring);
struct effect model_effect(struct model *model, uint32_t from, uint32_t combination,
                           uint64_t expiring);
/* The effect of one scan, whose `next` may be a state that has not settled. */
struct effect model_scan(struct model *model, uint32_t from, uint32_t combination,
                         uint64_t expiring);
/* The outputs that make an effect glitch. */
struct bits model_glitches(struct model *model, uint32_t from, uint32_t combination,
                           uint64_t expiring);

static inline const struct model_state *model_state(const struct model *model, uint32_t state)
{
    return &TABLE_AT(&model->states, struct model_state, state);
}

#endif
