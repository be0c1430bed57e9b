#include "run/step/live_plant.h"

#include <string.h>

#define MOST_HASTE (5 * MILLISECOND)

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

/* One period of the plant, as it is worked out. */
struct period {
    struct live_plant *live;
    struct values *inputs;
    const struct values *outputs;
    struct live_turn *turn;
    struct truths truths;
    bool has_shown_change;
    struct bits waiting; /* the movements that have started since */
};

static bool take_event(struct period *period, struct bits ending, nanos time, struct error *error)
{
    struct live_plant *live = period->live;
    struct bits numeric = plant_signals(live->plant)->numeric_inputs.signals;
    struct plant_turn own = {ending, report_firing, .context = live};
    struct values before = *period->inputs;
    struct truths were = period->truths;
    if (!sequencer_turn(live->sequencer, period->inputs, period->outputs, &own, error))
        return false;
    time_movements(live, own.started, time);
    period->truths = sequencer_judge(live->sequencer, period->inputs, period->outputs);
    struct bits changed = values_differing(&before, period->inputs, numeric);
    bool is_shown = bits_any(bits_without(changed, numeric)) ||
                    !bits_equal(were.conditions, period->truths.conditions) ||
                    !bits_equal(were.answers, period->truths.answers);
    if (is_shown || bits_any(changed))
        period->turn->cause = MIN(period->turn->cause, time);
    period->has_shown_change |= is_shown;
    if (period->has_shown_change)
        period->waiting = bits_or(period->waiting, own.started);
    return true;
}

/* MAX_MOVEMENTS if there is none. */
static size_t first_due(const struct live_plant *live, struct bits movements)
{
    size_t first = MAX_MOVEMENTS;
    while (bits_any(movements)) {
        size_t movement = bits_take_lowest(&movements);
        first = first == MAX_MOVEMENTS || live->due[movement] < live->due[first] ? movement : first;
    }
    return first;
}

/* A little early is nearer the truth than a whole period late. */
static bool end_movements(struct period *period, struct error *error)
{
    struct live_plant *live = period->live;
    const struct live_turn *turn = period->turn;
    nanos until = turn->next_write + MIN((turn->next_write - turn->answered) / 4, MOST_HASTE);
    for (;;) {
        size_t first =
            first_due(live, bits_without(sequencer_moving(live->sequencer), period->waiting));
        struct bits ending = {0};
        if (first == MAX_MOVEMENTS || live->due[first] > until)
            return true;
        bits_set(&ending, first, true);
        if (!take_event(period, ending, live->due[first], error))
            return false;
    }
}

bool live_plant_turn(struct live_plant *live, struct values *inputs, const struct values *outputs,
                     struct live_turn *turn, struct error *error)
{
    const struct plant *plant = live->plant;
    struct period period = {live, inputs, outputs, turn,
                            .truths = sequencer_judge(live->sequencer, inputs, outputs)};
    live->turn_time = turn->next_write;
    if (!take_event(&period, (struct bits){0}, turn->answered, error) ||
        !end_movements(&period, error))
        return false;
    if (turn->operated) {
        values_take(inputs, turn->operated, plant_operator_inputs(plant),
                    plant_signals(plant)->numeric_inputs.signals);
        if (!take_event(&period, (struct bits){0}, turn->next_write, error))
            return false;
    }
    size_t first = first_due(live, sequencer_moving(live->sequencer));
    turn->lag = first == MAX_MOVEMENTS ? 0 : turn->next_write - live->due[first];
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
