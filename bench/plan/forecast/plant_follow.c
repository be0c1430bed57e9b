#include "plan/forecast/plant_follow.h"

/* A pulse may be over before the action is. */
static uint32_t answer_stretch(const struct planning *planning, uint32_t state,
                               const struct stretch *stretch)
{
    struct expected_outputs expected;
    struct values outputs;
    trace_outputs(planning->trace, stretch->outputs, &expected);
    if (bits_any(bits_without(planning->plant->plant->heeded_outputs, expected.checked)))
        return state;
    outputs.bits = expected.values;
    for (size_t i = 0; i < planning->trace->signals->numeric_outputs.count; i++)
        outputs.numbers[i] = expected.cells[i].first;
    return plant_states_turn(planning->plant, state, &outputs, &(struct plant_turn){0});
}

bool plant_follow(const struct planning *planning, struct situation *situation,
                  struct action action, const struct passage *passage)
{
    struct plant_states *plant = planning->plant;
    bool starts = action.kind == STRETCH_START;
    uint32_t state = starts                         ? plant_states_start(plant, action.inputs)
                     : action.kind == STRETCH_WRITE ? action.plant
                                                    : situation->plant;
    bool is_given = action.kind == STRETCH_STAY || (starts && planning->starts_at_rest) ||
                    plant_states_inputs(plant, state) == action.inputs;
    if (state == NO_PLANT_STATE || !is_given)
        return false;
    for (size_t i = 0; i + 1 < passage->count; i++)
        state = answer_stretch(planning, state, &passage->stretches[i]);
    struct values outputs;
    reference_output_values(planning->reference,
                            beliefs_example(planning->beliefs, situation->state), &outputs);
    situation->plant = plant_states_turn(plant, state, &outputs, &(struct plant_turn){0});
    return situation->plant != NO_PLANT_STATE;
}
