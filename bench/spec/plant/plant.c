#include "spec/plant/plant.h"

#include "spec/arithmetic.h"

const char *const PROPERTY_KIND_NAMES[] = {"never", "responses", "always_reachable", NULL};

static void clear_automaton(void *automaton)
{
    names_free(((struct automaton *)automaton)->states);
}

struct plant *plant_new(const char *path, const struct signals *signals)
{
    struct plant *plant = g_new0(struct plant, 1);
    plant->motion = program_new_with_signals(path, signals);
    plant->automata = g_array_new(FALSE, TRUE, sizeof(struct automaton));
    g_array_set_clear_func(plant->automata, clear_automaton);
    plant->transitions = g_array_new(FALSE, TRUE, sizeof(struct transition));
    plant->movements = g_array_new(FALSE, TRUE, sizeof(size_t));
    plant->variables = g_array_new(FALSE, TRUE, sizeof(struct plant_variable));
    plant->sensors = g_array_new(FALSE, TRUE, sizeof(struct sensor));
    plant->properties = g_array_new(FALSE, TRUE, sizeof(struct property));
    return plant;
}

void plant_free(struct plant *plant)
{
    if (!plant)
        return;
    g_array_unref(plant->automata);
    g_array_unref(plant->transitions);
    g_array_unref(plant->movements);
    g_array_unref(plant->variables);
    g_array_unref(plant->sensors);
    g_array_unref(plant->properties);
    program_free(plant->view);
    program_free(plant->motion);
    g_free(plant);
}

const struct automaton *plant_automaton(const struct plant *plant, size_t index)
{
    return &g_array_index(plant->automata, struct automaton, index);
}

const struct transition *plant_transition(const struct plant *plant, size_t index)
{
    return &g_array_index(plant->transitions, struct transition, index);
}

const struct transition *plant_movement(const struct plant *plant, size_t index)
{
    return plant_transition(plant, g_array_index(plant->movements, size_t, index));
}

const struct plant_variable *plant_variable(const struct plant *plant, size_t index)
{
    return &g_array_index(plant->variables, struct plant_variable, index);
}

const struct sensor *plant_sensor(const struct plant *plant, size_t index)
{
    return &g_array_index(plant->sensors, struct sensor, index);
}

const struct property *plant_property(const struct plant *plant, size_t index)
{
    return &g_array_index(plant->properties, struct property, index);
}

const struct signals *plant_signals(const struct plant *plant)
{
    return &plant->motion->signals;
}

const char *plant_state_name(const struct plant *plant, size_t automaton, size_t state)
{
    return names_at(plant_automaton(plant, automaton)->states, state);
}

struct bits plant_operator_inputs(const struct plant *plant)
{
    return bits_without(bits_first(program_input_count(plant->motion)), plant->sensor_inputs);
}

const struct property *plant_find_property(const struct plant *plant, const char *text)
{
    for (size_t i = 0; i < plant->properties->len; i++) {
        if (g_str_equal(plant_property(plant, i)->text, text))
            return plant_property(plant, i);
    }
    return NULL;
}

static void offer_value(GArray *values, const struct quantity *quantity, double value)
{
    struct error ignored;
    double nearest = quantity_nearest(quantity, value);
    bool is_wanted = quantity_check(quantity, nearest, &ignored);
    for (size_t i = 0; i < values->len; i++)
        is_wanted &= g_array_index(values, double, i) != nearest;
    if (is_wanted)
        g_array_append_val(values, nearest);
}

static void offer_constants(GArray *values, const struct quantity *quantity,
                            const struct program *program)
{
    enum {
        MOST_VALUES = 100
    };
    for (size_t i = 0; i < program->instructions->len && values->len < MOST_VALUES; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (instruction->opcode != OP_CONSTANT)
            continue;
        double value = number_in_slot(g_array_index(program->constants, uint64_t, instruction->b),
                                      instruction->type);
        for (int side = -1; side <= 1; side++)
            offer_value(values, quantity, value + side * quantity_resolution(quantity, value));
    }
}

GArray *plant_telling_values(const struct plant *plant, const struct quantity *quantity)
{
    GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
    offer_value(values, quantity, CLAMP(0, quantity->range.low, quantity->range.high));
    offer_constants(values, quantity, plant->motion);
    offer_constants(values, quantity, plant->view);
    return values;
}
