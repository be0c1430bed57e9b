#include "spec/plant/shakedown.h"

#include "spec/plant/sequencer.h"

enum {
    WORK = 4000000, /* in turns times instructions */
    FEWEST_TURNS = 20,
    MOST_TURNS = 20000,
    TURNS_FOR_A_RESET = 400,
};

struct shakedown {
    const struct plant *plant;
    GRand *chance;
    struct values inputs;
    struct values outputs;
};

static bool one_in(const struct shakedown *shakedown, unsigned count)
{
    return g_rand_int_range(shakedown->chance, 0, (gint32)MAX(count, 1)) == 0;
}

static void change_signals(const struct shakedown *shakedown, struct bits signals,
                           const struct quantities *numeric, struct values *values)
{
    unsigned rarity = one_in(shakedown, 4) ? 2 : 2 * bits_count(signals);
    while (bits_any(signals)) {
        size_t signal = bits_take_lowest(&signals);
        const struct quantity *quantity = quantities_find(numeric, signal);
        if (!one_in(shakedown, rarity))
            continue;
        g_autoptr(GArray) telling =
            quantity ? plant_telling_values(shakedown->plant, quantity) : NULL;
        if (!quantity)
            bits_set(&values->bits, signal, !bits_get(values->bits, signal));
        else if (telling->len > 0)
            values->numbers[quantities_number(numeric, signal)] = g_array_index(
                telling, double, g_rand_int_range(shakedown->chance, 0, (gint32)telling->len));
    }
}

static struct bits some_of(const struct shakedown *shakedown, struct bits movements)
{
    struct bits chosen = {0};
    while (bits_any(movements)) {
        size_t movement = bits_take_lowest(&movements);
        bits_set(&chosen, movement, one_in(shakedown, 2));
    }
    return chosen;
}

bool plant_shake_down(const struct plant *plant, struct error *error)
{
    const struct signals *signals = plant_signals(plant);
    size_t size = plant->motion->instructions->len + plant->view->instructions->len + 1;
    g_autoptr(Sequencer) sequencer = sequencer_new(plant);
    g_autoptr(GRand) chance = g_rand_new_with_seed(1);
    struct shakedown shakedown = {.plant = plant, .chance = chance};
    for (size_t turns = CLAMP(WORK / size, FEWEST_TURNS, MOST_TURNS); turns > 0; turns--) {
        if (one_in(&shakedown, TURNS_FOR_A_RESET))
            sequencer_reset(sequencer);
        struct plant_turn turn = {.ending = some_of(&shakedown, sequencer_moving(sequencer))};
        if (!sequencer_turn(sequencer, &shakedown.inputs, &shakedown.outputs, &turn, error))
            return false;
        change_signals(&shakedown, plant->heeded_outputs, &signals->numeric_outputs,
                       &shakedown.outputs);
        change_signals(&shakedown, bits_without(plant->heeded_inputs, plant->sensor_inputs),
                       &signals->numeric_inputs, &shakedown.inputs);
    }
    return true;
}
