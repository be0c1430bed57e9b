#include "run/step/live_plant.h"

#include <string.h>

void live_plant_init(struct live_plant *live, const struct plant *plant)
{
    live->plant = plant;
    live->sequencer = sequencer_new(plant);
    live->variables = g_new0(double, plant->variables->len + 1);
    live->snapshots = g_new0(uint64_t, 2 * sequencer_snapshot_words(live->sequencer));
}

void live_plant_clear(struct live_plant *live)
{
    sequencer_free(live->sequencer);
    g_free(live->variables);
    g_free(live->snapshots);
}

static void report(const struct live_plant *live, enum happening_kind kind, size_t index,
                   double value)
{
    live->report(live->context, (struct happening){kind, (uint32_t)index, live->turn_time, value});
}

static void report_firing(void *live, const struct transition *transition)
{
    if (transition->to != transition->from)
        report(live, HAPPENING_STATE, transition->automaton, (double)transition->to);
}

static void report_variables(struct live_plant *live)
{
    for (size_t i = 0; i < live->plant->variables->len; i++) {
        double value = sequencer_variable(live->sequencer, i);
        if (value != live->variables[i] || live->turn_time == 0)
            report(live, HAPPENING_VARIABLE, i, value);
        live->variables[i] = value;
    }
}

static void time_movements(struct live_plant *live, struct bits started, nanos start)
{
    while (bits_any(started)) {
        size_t movement = bits_take_lowest(&started);
        live->due[movement] = start + plant_movement(live->plant, movement)->delay;
    }
}

bool live_plant_start(struct live_plant *live, struct values *inputs, struct error *error)
{
    struct plant_turn turn = {0};
    live->turn_time = 0;
    sequencer_reset(live->sequencer);
    if (!sequencer_turn(live->sequencer, inputs, &(struct values){0}, &turn, error))
        return false;
    time_movements(live, turn.started, 0);
    for (size_t i = 0; i < live->plant->automata->len; i++)
        report(live, HAPPENING_STATE, i, (double)sequencer_state(live->sequencer, i));
    report_variables(live);
    return true;
}

/* Of one automaton's that are due, only the first ends in this turn. */
static bool is_overtaken(const struct live_plant *live, size_t movement, struct bits due)
{
    const struct transition *own = plant_movement(live->plant, movement);
    while (bits_any(due)) {
        size_t other = bits_take_lowest(&due);
        if (plant_movement(live->plant, other)->automaton == own->automaton &&
            live->due[other] < live->due[movement])
            return true;
    }
    return false;
}

/* A little early is nearer the truth than a whole step late. */
static struct bits find_ending(const struct live_plant *live, struct live_turn *turn)
{
    nanos until = turn->next_write + (turn->next_write - turn->last_write) / 4;
    struct bits due = {0};
    struct bits ending = {0};
    for (struct bits left = sequencer_moving(live->sequencer); bits_any(left);) {
        size_t movement = bits_take_lowest(&left);
        bits_set(&due, movement, live->due[movement] <= until);
    }
    for (struct bits left = due; bits_any(left);) {
        size_t movement = bits_take_lowest(&left);
        if (is_overtaken(live, movement, due))
            continue;
        bits_set(&ending, movement, true);
        turn->cause = MAX(turn->cause, live->due[movement]);
    }
    return ending;
}

bool live_plant_turn(struct live_plant *live, struct values *inputs, const struct values *outputs,
                     struct live_turn *turn, struct error *error)
{
    turn->cause = turn->has_operator_acted ? turn->next_write : turn->last_write;
    struct plant_turn own = {find_ending(live, turn), report_firing, .context = live};
    live->turn_time = turn->next_write;
    if (!sequencer_turn(live->sequencer, inputs, outputs, &own, error))
        return false;
    turn->has_fired = own.has_fired;
    time_movements(live, own.started, turn->cause);
    report_variables(live);
    return true;
}

bool live_plant_would_answer(struct live_plant *live, const struct values *inputs,
                             const struct values *outputs)
{
    size_t words = sequencer_snapshot_words(live->sequencer);
    struct values after = *inputs;
    struct error ignored; /* the real turn will meet it too */
    sequencer_save(live->sequencer, live->snapshots);
    bool is_sound =
        sequencer_turn(live->sequencer, &after, outputs, &(struct plant_turn){0}, &ignored);
    sequencer_save(live->sequencer, live->snapshots + words);
    sequencer_load(live->sequencer, live->snapshots);
    return !is_sound ||
           memcmp(live->snapshots, live->snapshots + words, words * sizeof(uint64_t)) != 0 ||
           bits_any(values_differing(&after, inputs,
                                     plant_signals(live->plant)->numeric_inputs.signals));
}
