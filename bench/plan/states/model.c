#include "plan/states/model.h"

struct question {
    uint32_t from;
    uint32_t block;
    uint64_t expiring;
    uint64_t is_one_pass; /* as wide as the rest, since a key may have no padding */
};

struct model *model_new(const struct program *program)
{
    struct model *model = g_new0(struct model, 1);
    model->program = program;
    model->lanes = lanes_new(program);
    model->keys = key_set_new(model->lanes->key_size);
    model->states = TABLE_OF(struct model_state);
    model->cores = key_set_new(model->lanes->key_size);
    model->twins = TABLE_OF(uint32_t);
    model->questions = key_set_new(sizeof(struct question));
    model->answers = TABLE_OF(struct effect[LANES]);
    model->scratch_key = g_malloc(model->lanes->key_size);
    return model;
}

void model_free(struct model *model)
{
    if (!model)
        return;
    lanes_free(model->lanes);
    key_set_clear(&model->keys);
    table_clear(&model->states);
    key_set_clear(&model->cores);
    table_clear(&model->twins);
    key_set_clear(&model->questions);
    table_clear(&model->answers);
    g_free(model->scratch_key);
    g_free(model);
}

static void settle(struct model *model, struct question question)
{
    (question.is_one_pass ? lanes_pass_once : lanes_settle)(
        model->lanes, question.from == POWER_UP ? NULL : key_set_key(&model->keys, question.from),
        question.block, question.expiring);
}

static bool find_state(struct model *model, uint32_t *state)
{
    if (!key_set_add(&model->keys, model->scratch_key, state, &model->exhaustion))
        return false;
    if (*state < model->states.count)
        return true;
    struct model_state facts = {.outputs = lanes_outputs_in(model->lanes, model->scratch_key),
                                .running = lanes_running_in(model->lanes, model->scratch_key)};
    uint32_t core = 0;
    for (size_t i = 0; i < model->lanes->key_size; i++)
        model->scratch_key[i] &= model->lanes->remembered[i];
    if (!key_set_add(&model->cores, model->scratch_key, &core, &model->exhaustion) ||
        (core == model->twins.count && !table_append(&model->twins, state, &model->exhaustion)))
        return false;
    facts.twin = TABLE_AT(&model->twins, uint32_t, core);
    return table_append(&model->states, &facts, &model->exhaustion);
}

static void fill_details(const struct lanes *lanes, struct effect *effects)
{
    uint64_t glitching = 0;
    /* A Grafcet shows only the end of its passes. */
    for (size_t i = 0;
         !lanes->program->repeats_until_stable && i < program_output_count(lanes->program); i++)
        glitching |= lanes->moved_twice[i];
    for (unsigned lane = 0; lane < LANES; lane++)
        effects[lane] = (struct effect){(lanes->oscillating >> lane) & 1 ? OSCILLATES : NOT_ALLOWED,
                                        1, (glitching >> lane) & 1, 0};
    for (unsigned pass = 1; pass < MIN(lanes->passes, COUNTED_PASSES); pass++) {
        for (uint64_t left = lanes->changed_in_pass[pass]; left != 0; left &= left - 1)
            effects[lowest_bit(left)].passes =
                (uint16_t)(pass + 1 == COUNTED_PASSES ? lanes->passes : pass + 1);
    }
    for (size_t timer = 0; timer < lanes->program->timers->len; timer++) {
        for (uint64_t left = lanes->started[timer]; left != 0; left &= left - 1)
            effects[lowest_bit(left)].started |= UINT64_C(1) << timer;
    }
}

static bool answer(struct model *model, struct question question)
{
    struct effect effects[LANES];
    settle(model, question);
    fill_details(model->lanes, effects);
    for (uint64_t left = model->lanes->settled; left != 0;) {
        uint64_t alike = lanes_take_key(model->lanes, left, model->scratch_key);
        uint32_t state = 0;
        if (!find_state(model, &state))
            return false;
        for (left &= ~alike; alike != 0; alike &= alike - 1)
            effects[lowest_bit(alike)].next = state;
    }
    return table_append(&model->answers, effects, &model->exhaustion);
}

static const struct effect *ask(struct model *model, struct question question)
{
    static struct effect refusals[LANES];
    uint32_t number = 0;
    model->is_exhausted = model->is_exhausted ||
                          !key_set_add(&model->questions, &question, &number, &model->exhaustion) ||
                          (number == model->answers.count && !answer(model, question));
    if (!model->is_exhausted)
        return table_row(&model->answers, number);
    for (size_t lane = 0; lane < LANES; lane++)
        refusals[lane].next = NOT_ALLOWED;
    return refusals;
}

const struct effect *model_block(struct model *model, uint32_t from, uint32_t block,
                                 uint64_t expiring)
{
    return ask(model, (struct question){from, block, expiring, false});
}

struct effect model_scan(struct model *model, uint32_t from, uint32_t combination,
                         uint64_t expiring)
{
    struct question question = {from, combination / LANES, expiring,
                                !model->program->repeats_until_stable};
    return ask(model, question)[combination % LANES];
}

struct effect model_effect(struct model *model, uint32_t from, uint32_t combination,
                           uint64_t expiring)
{
    return model_block(model, from, combination / LANES, expiring)[combination % LANES];
}

struct bits model_glitches(struct model *model, uint32_t from, uint32_t combination,
                           uint64_t expiring)
{
    struct bits outputs = {0};
    settle(model, (struct question){from, combination / LANES, expiring, false});
    for (size_t i = 0; i < program_output_count(model->program); i++)
        bits_set(&outputs, i, (model->lanes->moved_twice[i] >> (combination % LANES)) & 1);
    return outputs;
}
