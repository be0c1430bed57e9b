#include "plan/states/model.h"

struct question {
    uint32_t from;
    uint32_t block;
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
    model->answers = TABLE_OF(uint32_t[LANES]);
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

static bool find_state(struct model *model, uint32_t *state)
{
    if (!key_set_add(&model->keys, model->scratch_key, state, &model->exhaustion))
        return false;
    if (*state < model->states.count)
        return true;
    struct model_state facts = {.outputs = lanes_outputs_in(model->lanes, model->scratch_key)};
    uint32_t core = 0;
    for (size_t i = 0; i < model->lanes->key_size; i++)
        model->scratch_key[i] &= model->lanes->remembered[i];
    if (!key_set_add(&model->cores, model->scratch_key, &core, &model->exhaustion) ||
        (core == model->twins.count && !table_append(&model->twins, state, &model->exhaustion)))
        return false;
    facts.twin = TABLE_AT(&model->twins, uint32_t, core);
    return table_append(&model->states, &facts, &model->exhaustion);
}

static bool answer(struct model *model, struct question question)
{
    uint32_t next[LANES];
    lanes_settle(model->lanes,
                 question.from == POWER_UP ? NULL : key_set_key(&model->keys, question.from),
                 question.block, 0);
    for (unsigned lane = 0; lane < LANES; lane++)
        next[lane] = (model->lanes->oscillating >> lane) & 1 ? OSCILLATES : NOT_ALLOWED;
    for (uint64_t left = model->lanes->settled; left != 0;) {
        uint64_t alike = lanes_take_key(model->lanes, left, model->scratch_key);
        uint32_t state = 0;
        if (!find_state(model, &state))
            return false;
        for (left &= ~alike; alike != 0; alike &= alike - 1)
            next[lowest_bit(alike)] = state;
    }
    return table_append(&model->answers, next, &model->exhaustion);
}

const uint32_t *model_block(struct model *model, uint32_t from, uint32_t block)
{
    static uint32_t refusals[LANES];
    struct question question = {from, block};
    uint32_t number = 0;
    model->is_exhausted = model->is_exhausted ||
                          !key_set_add(&model->questions, &question, &number, &model->exhaustion) ||
                          (number == model->answers.count && !answer(model, question));
    if (!model->is_exhausted)
        return table_row(&model->answers, number);
    for (size_t lane = 0; lane < LANES; lane++)
        refusals[lane] = NOT_ALLOWED;
    return refusals;
}

uint32_t model_next(struct model *model, uint32_t from, uint32_t combination)
{
    return model_block(model, from, combination / LANES)[combination % LANES];
}
