#include "plan/search/starts.h"

#include "plan/simulate/batch_clocks.h"
#include "plan/simulate/batch_store.h"

enum {
    DESCENTS = 24,
    MOST_STARTS = 8,
    COST_OF_A_BROKEN_RULE = 1000, /* beside 1 for a running timer */
    MOST_PASSES = 20,
};

static unsigned cost_of(struct search *search, uint32_t inputs)
{
    const struct program *program = search->program;
    struct batch *batch = search->batch;
    struct values values;
    trace_inputs(search->trace, inputs, &values);
    batch->live = 1;
    batch_power_up(batch);
    batch_set_inputs(batch, &values);
    unsigned broken = batch_settle(batch, MOST_PASSES) || batch_stopped(batch);
    unsigned running = 0;
    for (size_t i = 0; i < program->assumptions->len; i++)
        broken += !(batch->slots[program_rule(program->assumptions, i)->slot] & 1);
    for (size_t i = 0; i < program->timers->len; i++)
        running += batch_running(batch, i) != 0;
    return broken * COST_OF_A_BROKEN_RULE + running;
}

/* Changes one input after another, wherever that helps. */
static uint32_t descend(struct search *search, uint32_t inputs)
{
    unsigned cost = cost_of(search, inputs);
    for (unsigned before = UINT_MAX; cost > 0 && cost < before;) {
        before = cost;
        for (size_t input = 0; cost > 0 && input < program_input_count(search->program); input++) {
            const GArray *values = stimuli_values(search->stimuli, input);
            for (size_t i = 0; cost > 0 && i < values->len; i++) {
                uint32_t other = trace_with_input(search->trace, inputs, input,
                                                  g_array_index(values, double, i));
                unsigned other_cost = other == inputs ? cost : cost_of(search, other);
                inputs = other_cost < cost ? other : inputs;
                cost = MIN(cost, other_cost);
            }
        }
    }
    return inputs;
}

static uint32_t random_inputs(struct search *search, uint32_t inputs)
{
    for (size_t i = 0; i < program_input_count(search->program); i++)
        inputs = trace_with_input(search->trace, inputs, i,
                                  stimuli_pick(search->stimuli, i, search->chance));
    return inputs;
}

static void offer(struct search *search, uint32_t inputs)
{
    struct situation situation;
    struct passage passage;
    struct plant_states *plant = search->planning.plant;
    if (plant && !search->settings.starts_at_rest)
        inputs = plant_states_inputs(plant, plant_states_start(plant, inputs));
    if (!forecast_take(&search->planning, &situation, action_start(inputs), &passage))
        return;
    bool is_quiet = !situation_depends_on_age(&situation);
    if (is_quiet && !search->has_quiet_start)
        g_array_set_size(search->starts, 0);
    search->has_quiet_start |= is_quiet;
    bool is_new = is_quiet == search->has_quiet_start && search->starts->len < MOST_STARTS;
    for (size_t i = 0; i < search->starts->len; i++)
        is_new &= g_array_index(search->starts, uint32_t, i) != inputs;
    if (is_new)
        g_array_append_val(search->starts, inputs);
}

void starts_find(struct search *search)
{
    struct values values = search->settings.rest;
    const struct quantities *numeric = &search->settings.signals->numeric_inputs;
    for (size_t i = 0; !search->settings.starts_at_rest && i < numeric->count; i++)
        values.numbers[i] =
            stimuli_nearest(search->stimuli, numeric->of[i].signal, values.numbers[i]);
    uint32_t rest = trace_number_inputs(search->trace, &values);
    offer(search, rest);
    for (int i = 0; !search->settings.starts_at_rest && i < DESCENTS; i++) {
        if (search->starts->len < MOST_STARTS)
            offer(search, descend(search, i == 0 ? rest : random_inputs(search, rest)));
    }
    /* So that even a short test differs with its seed. */
    for (uint32_t i = 0; search->starts->len > 0 && i < search->settings.seed % search->starts->len;
         i++) {
        uint32_t first = g_array_index(search->starts, uint32_t, 0);
        g_array_append_val(g_array_remove_index(search->starts, 0), first);
    }
}
