#include "plan/search/plant_moves.h"

enum {
    MOST_UNSEEN_STATES = 20000, /* that are passed through, from one situation */
    MOST_MOVES_ALIKE = 4,       /* that differ only in what no sensor shows */
};

struct plant_moves {
    const struct planning *planning;
    bool fails_sensors;
    struct bits buttons;
    GArray *values[MAX_SIGNALS];
    struct key_set origins;
    GPtrArray *lists; /* one for each origin */
};

struct origin_key {
    uint32_t plant;
    uint32_t inputs;
    uint32_t outputs;
};

/* The making of one list. */
struct listing {
    const struct plant_moves *moves;
    struct plant_states *plant;
    uint32_t inputs;
    struct values outputs;
    struct key_set unseen; /* the states that still give those inputs */
    GArray *list;
};

static void note_inputs_read(const struct program *program, struct bits *read)
{
    for (size_t i = 0; i < program->instructions->len; i++) {
        slot_index slots[3];
        for (size_t j = instruction_reads(program, program_instruction(program, i), slots);
             j-- > 0;) {
            if (slots[j] >= FIRST_INPUT_SLOT && slots[j] < program_output_slot(program, 0))
                bits_set(read, slots[j] - FIRST_INPUT_SLOT, true);
        }
    }
}

static GArray *values_of(const struct plant *plant, const struct stimuli *stimuli, size_t input)
{
    const struct quantity *quantity = quantities_find(&plant_signals(plant)->numeric_inputs, input);
    GArray *values = g_array_copy((GArray *)stimuli_values(stimuli, input));
    g_autoptr(GArray) more = quantity && bits_get(plant->heeded_inputs, input)
                                 ? plant_telling_values(plant, quantity)
                                 : NULL;
    for (size_t i = 0; more && i < more->len; i++) {
        if (stimuli_admit(stimuli, input, &g_array_index(more, double, i)))
            g_array_append_val(values, g_array_index(more, double, i));
    }
    return values;
}

static void free_list(void *list)
{
    g_array_unref(list);
}

struct plant_moves *plant_moves_new(const struct planning *planning, const struct stimuli *stimuli,
                                    bool fails_sensors)
{
    const struct plant *plant = planning->plant->plant;
    struct plant_moves *moves = g_new0(struct plant_moves, 1);
    moves->planning = planning;
    moves->fails_sensors = fails_sensors;
    moves->origins = key_set_new(sizeof(struct origin_key));
    moves->lists = g_ptr_array_new_with_free_func(free_list);
    note_inputs_read(planning->reference->layout->program, &moves->buttons);
    note_inputs_read(plant->motion, &moves->buttons);
    note_inputs_read(plant->view, &moves->buttons);
    moves->buttons = bits_without(moves->buttons, plant->sensor_inputs);
    for (struct bits left = moves->buttons; bits_any(left);) {
        size_t input = bits_take_lowest(&left);
        moves->values[input] = values_of(plant, stimuli, input);
    }
    return moves;
}

void plant_moves_free(struct plant_moves *moves)
{
    if (!moves)
        return;
    for (struct bits left = moves->buttons; bits_any(left);)
        g_array_unref(moves->values[bits_take_lowest(&left)]);
    key_set_clear(&moves->origins);
    g_ptr_array_unref(moves->lists);
    g_free(moves);
}

struct bits plant_moves_buttons(const struct plant_moves *moves)
{
    return moves->buttons;
}

const GArray *plant_moves_values(const struct plant_moves *moves, size_t input)
{
    return moves->values[input];
}

static void offer(struct listing *listing, uint32_t state)
{
    struct plant_states *plant = listing->plant;
    struct action write = {STRETCH_WRITE, plant_states_inputs(plant, state), .plant = state};
    size_t alike = 0;
    if (write.inputs == listing->inputs) {
        uint32_t number = 0;
        struct error ignored; /* with no memory left, there are just fewer moves */
        key_set_add(&listing->unseen, &state, &number, &ignored);
        return;
    }
    for (size_t i = 0; i < listing->list->len; i++) {
        const struct action *other = &g_array_index(listing->list, struct action, i);
        if (other->inputs == write.inputs &&
            plant_states_failure(plant, other->plant) == plant_states_failure(plant, state))
            alike += other->plant == state ? MOST_MOVES_ALIKE : 1;
    }
    if (alike < MOST_MOVES_ALIKE)
        g_array_append_val(listing->list, write);
}

/* Each sensor that has just changed may have stayed as it was; or each other one may flip. */
static void offer_failures(struct listing *listing, uint32_t state, bool of_changed)
{
    struct plant_states *plant = listing->plant;
    struct bits sensors =
        bits_without(plant->plant->sensor_inputs, plant->trace->signals->numeric_inputs.signals);
    if (!listing->moves->fails_sensors || plant_states_failure(plant, state) != NO_FAILURE)
        return;
    while (bits_any(sensors)) {
        size_t input = bits_take_lowest(&sensors);
        double level = trace_input_value(plant->trace, plant_states_inputs(plant, state), input);
        if ((level != trace_input_value(plant->trace, listing->inputs, input)) == of_changed)
            offer(listing, plant_states_fail_sensor(plant, state, input, level == 0));
    }
}

static void offer_turn(struct listing *listing, uint32_t from, struct bits ending)
{
    uint32_t state = plant_states_turn(listing->plant, from, &listing->outputs,
                                       &(struct plant_turn){.ending = ending});
    offer(listing, state);
    offer_failures(listing, state, true);
}

static void offer_events(struct listing *listing, uint32_t state)
{
    for (struct bits left = sequencer_moving(plant_states_enter(listing->plant, state));
         bits_any(left);) {
        struct bits ending = {0};
        bits_set(&ending, bits_take_lowest(&left), true);
        offer_turn(listing, state, ending);
    }
    for (struct bits left = listing->moves->buttons; bits_any(left);) {
        size_t input = bits_take_lowest(&left);
        const GArray *values = listing->moves->values[input];
        for (size_t i = 0; i < values->len; i++) {
            uint32_t operated = plant_states_operate(listing->plant, state, input,
                                                     g_array_index(values, double, i));
            if (operated != state)
                offer_turn(listing, operated, (struct bits){0});
        }
    }
}

static GArray *list_moves(const struct plant_moves *moves, const struct situation *situation,
                          uint32_t state)
{
    struct listing listing = {moves, moves->planning->plant, situation->inputs,
                              .unseen = key_set_new(sizeof(uint32_t)),
                              .list = g_array_new(FALSE, FALSE, sizeof(struct action))};
    reference_output_values(moves->planning->reference, state, &listing.outputs);
    offer(&listing, situation->plant);
    offer_failures(&listing, situation->plant, true);
    for (uint32_t i = 0; i < MIN(key_set_count(&listing.unseen), MOST_UNSEEN_STATES); i++)
        offer_events(&listing, *(const uint32_t *)key_set_key(&listing.unseen, i));
    if (!plant_moves_are_urgent(moves, situation))
        offer_failures(&listing, situation->plant, false);
    key_set_clear(&listing.unseen);
    return listing.list;
}

const GArray *plant_moves_from(struct plant_moves *moves, const struct situation *situation)
{
    static const GArray NONE;
    const struct planning *planning = moves->planning;
    struct trace *trace = planning->trace;
    uint32_t state = beliefs_example(planning->beliefs, situation->state);
    struct origin_key key = {situation->plant, situation->inputs,
                             reference_outputs(planning->reference, state)};
    uint32_t number = trace_number_in(trace, &moves->origins, &key);
    if (trace->is_exhausted)
        return &NONE;
    if (number == moves->lists->len)
        g_ptr_array_add(moves->lists, list_moves(moves, situation, state));
    return g_ptr_array_index(moves->lists, number);
}

bool plant_moves_are_urgent(const struct plant_moves *moves, const struct situation *situation)
{
    return plant_states_inputs(moves->planning->plant, situation->plant) != situation->inputs;
}
