#include "spec/plant/sequencer.h"

#include "spec/pass.h"

#include <string.h>

enum {
    MOST_ROUNDS = 1000
};

struct sequencer {
    const struct plant *plant;
    uint64_t *slots;
    GArray *flags; /* slot_index: the states, and whether each movement is under way */
    const struct values *inputs; /* these two are those of the turn, for messages */
    const struct values *outputs;
};

static slot_index running_slot(const struct plant *plant, size_t movement)
{
    return program_timer(plant->motion, movement)->slots + TIMER_RUNNING;
}

struct sequencer *sequencer_new(const struct plant *plant)
{
    struct sequencer *sequencer = g_new0(struct sequencer, 1);
    sequencer->plant = plant;
    sequencer->slots = g_new0(uint64_t, plant->view->slot_count);
    sequencer->flags = g_array_new(FALSE, FALSE, sizeof(slot_index));
    for (size_t i = 0; i < plant->automata->len; i++) {
        const struct automaton *automaton = plant_automaton(plant, i);
        for (slot_index slot = automaton->first_slot;
             slot < automaton->first_slot + names_count(automaton->states); slot++)
            g_array_append_val(sequencer->flags, slot);
    }
    for (size_t i = 0; i < plant->movements->len; i++)
        g_array_append_val(sequencer->flags, (slot_index){running_slot(plant, i)});
    sequencer_reset(sequencer);
    return sequencer;
}

void sequencer_free(struct sequencer *sequencer)
{
    if (!sequencer)
        return;
    g_array_unref(sequencer->flags);
    g_free(sequencer->slots);
    g_free(sequencer);
}

void sequencer_reset(struct sequencer *sequencer)
{
    const struct plant *plant = sequencer->plant;
    memset(sequencer->slots, 0, plant->view->slot_count * sizeof *sequencer->slots);
    for (size_t i = 0; i < plant->automata->len; i++) {
        const struct automaton *automaton = plant_automaton(plant, i);
        sequencer->slots[automaton->first_slot + automaton->initial] = UINT64_MAX;
    }
    for (size_t i = 0; i < plant->variables->len; i++)
        sequencer->slots[plant_variable(plant, i)->slot] = plant_variable(plant, i)->initial;
}

static void load_signals(struct sequencer *sequencer, const struct values *inputs,
                         const struct values *outputs)
{
    program_load_inputs(sequencer->plant->view, sequencer->slots, inputs);
    program_load_outputs(sequencer->plant->view, sequencer->slots, outputs);
    sequencer->inputs = inputs;
    sequencer->outputs = outputs;
}

static char *describe_signals(const struct sequencer *sequencer)
{
    const struct plant *plant = sequencer->plant;
    g_autofree char *text =
        signals_describe(plant_signals(plant), sequencer->inputs, plant->heeded_inputs,
                         sequencer->outputs, plant->heeded_outputs);
    return text[0] != '\0' ? g_strconcat(" (with ", text, ")", NULL) : g_strdup("");
}

static bool refuse_rivals(const struct sequencer *sequencer, const struct transition *first,
                          const struct transition *second, struct error *error)
{
    const struct plant *plant = sequencer->plant;
    size_t automaton = first->automaton;
    g_autofree char *signals = describe_signals(sequencer);
    return error_at(error, second->place,
                    "this guard and the one in line %u can hold together%s, so %s could go from %s "
                    "to either %s or %s; make them exclude each other, as with AND NOT",
                    first->place.line, signals, plant_automaton(plant, automaton)->name,
                    plant_state_name(plant, automaton, first->from),
                    plant_state_name(plant, automaton, first->to),
                    plant_state_name(plant, automaton, second->to));
}

/* Where the delays differ, the first to end decides. */
static bool check_no_rival(const struct sequencer *sequencer, size_t index, struct error *error)
{
    const struct transition *own = plant_transition(sequencer->plant, index);
    for (const struct transition *other = own; index-- > 0 && other->automaton == own->automaton;) {
        other = plant_transition(sequencer->plant, index);
        if (other->automaton == own->automaton && sequencer->slots[other->is_ready] &&
            other->delay == own->delay && other->to != own->to)
            return refuse_rivals(sequencer, other, own, error);
    }
    return true;
}

static bool check_arithmetic(const struct sequencer *sequencer, const struct program *program,
                             struct error *error)
{
    for (size_t i = 0; i < program->checks->len; i++) {
        const struct check *check = program_check(program, i);
        if (sequencer->slots[check->slot])
            return error_at(error, check->place, "%s; keep the plant clear of that",
                            check->problem);
    }
    return true;
}

/* Sets `fired` to one of the transitions that did, or to NULL. */
static bool play_round(struct sequencer *sequencer, struct plant_turn *turn,
                       const struct transition **fired, struct error *error)
{
    const struct plant *plant = sequencer->plant;
    *fired = NULL;
    program_pass(plant->motion, sequencer->slots);
    for (size_t i = 0; i < plant->movements->len; i++) {
        if (sequencer->slots[program_timer(plant->motion, i)->slots + TIMER_JUST_STARTED])
            bits_set(&turn->started, i, true);
    }
    for (size_t i = 0; i < plant->transitions->len; i++) {
        const struct transition *transition = plant_transition(plant, i);
        if (sequencer->slots[transition->is_ready] && !check_no_rival(sequencer, i, error))
            return false;
        if (!sequencer->slots[transition->fires])
            continue;
        *fired = transition;
        if (turn->observe)
            turn->observe(turn->context, transition);
    }
    return check_arithmetic(sequencer, plant->motion, error);
}

static bool refuse_restless(const struct sequencer *sequencer, const struct transition *fired,
                            struct error *error)
{
    const struct plant *plant = sequencer->plant;
    g_autofree char *signals = describe_signals(sequencer);
    return error_at(error, fired->place,
                    "the plant never settles%s: %s keeps going from %s to %s; give a transition of "
                    "that circle an 'after', or guards that exclude each other",
                    signals, plant_automaton(plant, fired->automaton)->name,
                    plant_state_name(plant, fired->automaton, fired->from),
                    plant_state_name(plant, fired->automaton, fired->to));
}

/* A movement that follows itself starts only in the second round after it has fired. */
static bool settle(struct sequencer *sequencer, struct plant_turn *turn, struct error *error)
{
    const struct transition *fired = NULL;
    for (unsigned round = 0, rounds_wanted = 1; round < rounds_wanted; round++) {
        if (!play_round(sequencer, turn, &fired, error))
            return false;
        if (fired && round >= MOST_ROUNDS)
            return refuse_restless(sequencer, fired, error);
        rounds_wanted = fired ? round + 3 : rounds_wanted;
    }
    return true;
}

/* Returns whether that changed the input. */
static bool take_reading(const struct sequencer *sequencer, const struct sensor *sensor,
                         struct values *inputs)
{
    const struct quantities *numeric = &plant_signals(sequencer->plant)->numeric_inputs;
    uint64_t slot = sequencer->slots[sensor->slot];
    if (!bits_get(numeric->signals, sensor->input)) {
        bool was_on = bits_get(inputs->bits, sensor->input);
        bits_set(&inputs->bits, sensor->input, slot != 0);
        return was_on != (slot != 0);
    }
    size_t number = quantities_number(numeric, sensor->input);
    double before = inputs->numbers[number];
    inputs->numbers[number] = quantity_nearest(&numeric->of[number], real_in_slot(slot));
    return inputs->numbers[number] != before;
}

static bool check_range(const struct sequencer *sequencer, const struct sensor *sensor,
                        struct error *error)
{
    const struct signals *signals = plant_signals(sequencer->plant);
    const struct quantity *quantity = quantities_find(&signals->numeric_inputs, sensor->input);
    double value = real_in_slot(sequencer->slots[sensor->slot]);
    struct error problem;
    if (!quantity ||
        quantity_check(quantity, quantity->is_scaled ? value : quantity_nearest(quantity, value),
                       &problem))
        return true;
    return error_at(error, sensor->place, "the sensor '%s' comes to %s, which %s",
                    names_at(signals->inputs, sensor->input), number_typed(value).text,
                    problem.message);
}

/* One sensor may be worked out from another. */
static bool write_sensors(struct sequencer *sequencer, struct values *inputs, struct error *error)
{
    const struct plant *plant = sequencer->plant;
    const struct sensor *changed = NULL;
    for (size_t pass = 0; pass == 0 || changed; pass++) {
        if (pass > plant->sensors->len)
            return error_at(error, changed->place,
                            "the plant never settles: this sensor depends on itself; work it out "
                            "from a state");
        changed = NULL;
        program_load_inputs(plant->view, sequencer->slots, inputs);
        program_pass(plant->view, sequencer->slots);
        for (size_t i = 0; i < plant->sensors->len; i++) {
            if (!check_range(sequencer, plant_sensor(plant, i), error))
                return false;
            if (take_reading(sequencer, plant_sensor(plant, i), inputs))
                changed = plant_sensor(plant, i);
        }
    }
    return check_arithmetic(sequencer, plant->view, error);
}

bool sequencer_turn(struct sequencer *sequencer, struct values *inputs,
                    const struct values *outputs, struct plant_turn *turn, struct error *error)
{
    load_signals(sequencer, inputs, outputs);
    turn->started = (struct bits){0};
    for (struct bits left = turn->ending; bits_any(left);) {
        uint64_t *phase = sequencer->slots +
                          program_timer(sequencer->plant->motion, bits_take_lowest(&left))->slots;
        phase[TIMER_ELAPSED] = phase[TIMER_RUNNING];
        phase[TIMER_RUNNING] = 0;
    }
    return settle(sequencer, turn, error) && write_sensors(sequencer, inputs, error);
}

struct truths sequencer_judge(struct sequencer *sequencer, const struct values *inputs,
                              const struct values *outputs)
{
    const struct plant *plant = sequencer->plant;
    struct truths truths = {0};
    load_signals(sequencer, inputs, outputs);
    program_pass(plant->view, sequencer->slots);
    for (size_t i = 0; i < plant->properties->len; i++) {
        bits_set(&truths.conditions, i, sequencer->slots[plant_property(plant, i)->condition] != 0);
        bits_set(&truths.answers, i, sequencer->slots[plant_property(plant, i)->answer] != 0);
    }
    return truths;
}

struct bits sequencer_moving(const struct sequencer *sequencer)
{
    struct bits moving = {0};
    for (size_t i = 0; i < sequencer->plant->movements->len; i++)
        bits_set(&moving, i, sequencer->slots[running_slot(sequencer->plant, i)] != 0);
    return moving;
}

size_t sequencer_state(const struct sequencer *sequencer, size_t automaton)
{
    const uint64_t *states =
        sequencer->slots + plant_automaton(sequencer->plant, automaton)->first_slot;
    size_t state = 0;
    while (!states[state])
        state++;
    return state;
}

double sequencer_variable(const struct sequencer *sequencer, size_t variable)
{
    slot_index slot = plant_variable(sequencer->plant, variable)->slot;
    return number_in_slot(sequencer->slots[slot],
                          program_slot_type(sequencer->plant->motion, slot));
}

size_t sequencer_snapshot_words(const struct sequencer *sequencer)
{
    return sequencer->plant->variables->len + (sequencer->flags->len + 63) / 64;
}

void sequencer_save(const struct sequencer *sequencer, uint64_t *snapshot)
{
    const struct plant *plant = sequencer->plant;
    uint64_t *flags = snapshot + plant->variables->len;
    memset(snapshot, 0, sequencer_snapshot_words(sequencer) * sizeof *snapshot);
    for (size_t i = 0; i < plant->variables->len; i++)
        snapshot[i] = sequencer->slots[plant_variable(plant, i)->slot];
    for (size_t i = 0; i < sequencer->flags->len; i++)
        flags[i / 64] |= (sequencer->slots[g_array_index(sequencer->flags, slot_index, i)] & 1)
                         << i % 64;
}

void sequencer_load(struct sequencer *sequencer, const uint64_t *snapshot)
{
    const struct plant *plant = sequencer->plant;
    const uint64_t *flags = snapshot + plant->variables->len;
    for (size_t i = 0; i < plant->variables->len; i++)
        sequencer->slots[plant_variable(plant, i)->slot] = snapshot[i];
    for (size_t i = 0; i < sequencer->flags->len; i++)
        sequencer->slots[g_array_index(sequencer->flags, slot_index, i)] =
            flags[i / 64] >> i % 64 & 1 ? UINT64_MAX : 0;
}
