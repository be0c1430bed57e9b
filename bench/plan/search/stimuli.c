#include "plan/search/stimuli.h"

#include "plan/search/thresholds.h"
#include "plan/simulate/batch_clocks.h"
#include "plan/simulate/batch_store.h"

#include <math.h>

enum {
    STATES_PROBED = 16,
    CHANGES_BETWEEN_PROBES = 12,
    MOST_PASSES = 20,
    MOST_THRESHOLD_VALUES = 96,
    MOST_VALUES = 128,
    RANDOM_VALUES = 6,
    PICKS_FOR_ONE_AT_RANDOM = 4,
};

struct stimulus {
    struct dial dial; /* with no quantity for a Boolean */
    GArray *thresholds;
    GArray *values;
    struct band usual; /* where random values come from */
};

struct stimuli {
    size_t count;
    struct stimulus *of;
    GArray *constants;
};

static bool is_exact(const struct dial *dial)
{
    return number_type_is_whole(dial->type) && !dial->quantity->is_scaled;
}

/* A unit of the fourth digit, or two counts of a converter. */
static double margin_at(const struct dial *dial, double value)
{
    double margin = fmax(pow(10, floor(log10(fmax(fabs(value), 1))) - 3),
                         2 * quantity_resolution(dial->quantity, value));
    return number_type_is_whole(dial->type) ? ceil(margin) : margin;
}

static bool contains(const GArray *values, double value)
{
    for (size_t i = 0; i < values->len; i++) {
        if (g_array_index(values, double, i) == value ||
            (float)g_array_index(values, double, i) == value)
            return true;
    }
    return false;
}

/* A real number that travels unscaled may be just the constant that it is compared with. */
static bool is_safe(const struct stimuli *stimuli, const struct stimulus *stimulus, double value)
{
    const struct dial *dial = &stimulus->dial;
    if (is_exact(dial) || (!dial->quantity->is_scaled && (float)value == value &&
                           contains(stimuli->constants, value)))
        return true;
    for (size_t i = 0; i < stimulus->thresholds->len; i++) {
        struct threshold threshold = g_array_index(stimulus->thresholds, struct threshold, i);
        double margin = margin_at(dial, threshold.above) / 2;
        if (value > threshold.below - margin && value < threshold.above + margin)
            return false;
    }
    return true;
}

static void add_value(const struct stimuli *stimuli, struct stimulus *stimulus, double value)
{
    value = dial_snap(&stimulus->dial, value);
    if (stimulus->values->len < MOST_VALUES && !contains(stimulus->values, value) &&
        is_safe(stimuli, stimulus, value))
        g_array_append_val(stimulus->values, value);
}

static void add_both_sides(const struct stimuli *stimuli, struct stimulus *stimulus,
                           struct threshold threshold)
{
    const struct dial *dial = &stimulus->dial;
    double margin = margin_at(dial, threshold.above);
    if (stimulus->values->len >= MOST_THRESHOLD_VALUES)
        return;
    add_value(stimuli, stimulus, threshold.below);
    add_value(stimuli, stimulus, threshold.above);
    if (is_exact(dial))
        return;
    add_value(stimuli, stimulus, (round(threshold.below / margin) - 1) * margin);
    add_value(stimuli, stimulus, (round(threshold.above / margin) + 1) * margin);
}

static double random_value(const struct stimulus *stimulus, GRand *chance)
{
    double value = g_rand_double_range(chance, stimulus->usual.low, stimulus->usual.high);
    double unit = is_exact(&stimulus->dial) ? 1 : margin_at(&stimulus->dial, value);
    return dial_snap(&stimulus->dial, round(value / unit) * unit);
}

/* With no range of its own, an input stays about as large as the program's own numbers. */
static struct band usual_values(const struct stimuli *stimuli, const struct dial *dial)
{
    double largest = 50;
    for (size_t i = 0; i < stimuli->constants->len; i++)
        largest = fmax(largest, fabs(g_array_index(stimuli->constants, double, i)));
    if (dial->has_own_range)
        return (struct band){dial_snap(dial, dial->range.low), dial_snap(dial, dial->range.high)};
    return (struct band){dial_snap(dial, -largest / 2), dial_snap(dial, 2 * largest)};
}

/* Those that go by no threshold: the ends, single bits, the program's constants, and some at
 * random. */
static void add_other_values(const struct stimuli *stimuli, struct stimulus *stimulus,
                             GRand *chance)
{
    const struct dial *dial = &stimulus->dial;
    add_value(stimuli, stimulus, 0);
    add_value(stimuli, stimulus, stimulus->usual.low);
    add_value(stimuli, stimulus, stimulus->usual.high);
    for (int i = 0; i < RANDOM_VALUES; i++)
        add_value(stimuli, stimulus, random_value(stimulus, chance));
    for (int bit = 0;
         number_type_is_unsigned(dial->type) && bit < (int)number_type_bits(dial->type); bit++)
        add_value(stimuli, stimulus, ldexp(1, bit));
    for (size_t i = 0; i < stimuli->constants->len && stimulus->values->len < MOST_VALUES / 4; i++)
        add_value(stimuli, stimulus, g_array_index(stimuli->constants, double, i));
    if (stimulus->values->len == 0)
        g_array_append_vals(stimulus->values, &stimulus->usual.low, 1);
}

static void choose_values(const struct stimuli *stimuli, struct stimulus *stimulus, GRand *chance)
{
    g_array_set_size(stimulus->values, 0);
    for (size_t i = 0; stimulus->thresholds && i < stimulus->thresholds->len; i++)
        add_both_sides(stimuli, stimulus, g_array_index(stimulus->thresholds, struct threshold, i));
    add_other_values(stimuli, stimulus, chance);
}

static void set_input(const struct stimuli *stimuli, const struct signals *signals, size_t input,
                      struct values *inputs, GRand *chance)
{
    double value = stimuli_pick(stimuli, input, chance);
    if (stimuli->of[input].dial.quantity)
        inputs->numbers[quantities_number(&signals->numeric_inputs, input)] = value;
    else
        bits_set(&inputs->bits, input, value != 0);
}

/* A threshold may depend on the state and on other inputs, so they are looked for along a walk. */
static void wander(const struct stimuli *stimuli, struct batch *batch,
                   const struct signals *signals, struct values *inputs, GRand *chance)
{
    for (int i = 0; i < CHANGES_BETWEEN_PROBES; i++) {
        for (size_t input = 0; input < stimuli->count; input++) {
            if (g_rand_int_range(chance, 0, 4) == 0)
                set_input(stimuli, signals, input, inputs, chance);
        }
        for (size_t timer = 0; timer < batch->layout->program->timers->len; timer++)
            batch_expire(batch, timer, g_rand_boolean(chance));
        batch_set_inputs(batch, inputs);
        batch_settle(batch, MOST_PASSES);
    }
}

static void find_thresholds(const struct stimuli *stimuli, struct batch *batch,
                            const struct signals *signals, GRand *chance)
{
    const struct quantities *numeric = &signals->numeric_inputs;
    g_autofree uint64_t *snapshot = g_new0(uint64_t, batch->layout->words);
    struct values inputs = {0};
    g_assert(numeric->count <= stimuli->count);
    batch->live = 1;
    for (size_t i = 0; i < numeric->count; i++)
        inputs.numbers[i] = dial_snap(&stimuli->of[numeric->of[i].signal].dial, 0);
    for (int probed = 0; numeric->count > 0 && probed < STATES_PROBED; probed++) {
        for (size_t i = 0; i < numeric->count; i++) {
            struct stimulus *stimulus = &stimuli->of[numeric->of[i].signal];
            thresholds_find(batch, snapshot, &inputs, &stimulus->dial, stimulus->thresholds);
            choose_values(stimuli, stimulus, chance);
        }
        batch_load(batch, ALL_LANES, snapshot);
        wander(stimuli, batch, signals, &inputs, chance);
        batch_save(batch, 0, snapshot);
    }
}

static struct dial dial_of(const struct program *program, const struct signals *signals,
                           size_t input)
{
    const struct quantity *wired = quantities_find(&signals->numeric_inputs, input);
    const struct quantity *own = quantities_find(&program->signals.numeric_inputs, input);
    if (!wired)
        return (struct dial){.input = input};
    struct band both = {fmax(wired->range.low, own->range.low),
                        fmin(wired->range.high, own->range.high)};
    return (struct dial){input, wired, program_slot_type(program, program_input_slot(input)),
                         both.low <= both.high ? both : wired->range,
                         quantity_has_own_range(wired) || quantity_has_own_range(own)};
}

struct stimuli *stimuli_new(struct batch *batch, const struct signals *signals, GRand *chance)
{
    static const double LEVELS[] = {0, 1};
    const struct program *program = batch->layout->program;
    struct stimuli *stimuli = g_new(struct stimuli, 1);
    *stimuli = (struct stimuli){program_input_count(program),
                                g_new0(struct stimulus, program_input_count(program) + 1),
                                thresholds_list_constants(program)};
    for (size_t i = 0; i < stimuli->count; i++) {
        struct stimulus *stimulus = &stimuli->of[i];
        stimulus->dial = dial_of(program, signals, i);
        stimulus->thresholds = g_array_new(FALSE, FALSE, sizeof(struct threshold));
        stimulus->values = g_array_new(FALSE, FALSE, sizeof(double));
        if (stimulus->dial.quantity)
            stimulus->usual = usual_values(stimuli, &stimulus->dial);
        else
            g_array_append_vals(stimulus->values, LEVELS, G_N_ELEMENTS(LEVELS));
    }
    find_thresholds(stimuli, batch, signals, chance);
    return stimuli;
}

void stimuli_free(struct stimuli *stimuli)
{
    if (!stimuli)
        return;
    for (size_t i = 0; i < stimuli->count; i++) {
        g_array_unref(stimuli->of[i].thresholds);
        g_array_unref(stimuli->of[i].values);
    }
    g_array_unref(stimuli->constants);
    g_free(stimuli->of);
    g_free(stimuli);
}

const GArray *stimuli_values(const struct stimuli *stimuli, size_t input)
{
    return stimuli->of[input].values;
}

double stimuli_pick(const struct stimuli *stimuli, size_t input, GRand *chance)
{
    const struct stimulus *stimulus = &stimuli->of[input];
    if (stimulus->dial.quantity && g_rand_int_range(chance, 0, PICKS_FOR_ONE_AT_RANDOM) == 0) {
        double value = random_value(stimulus, chance);
        if (is_safe(stimuli, stimulus, value))
            return value;
    }
    return g_array_index(stimulus->values, double,
                         g_rand_int_range(chance, 0, (gint32)stimulus->values->len));
}

bool stimuli_admit(const struct stimuli *stimuli, size_t input, double *value)
{
    *value = dial_snap(&stimuli->of[input].dial, *value);
    return is_safe(stimuli, &stimuli->of[input], *value);
}

double stimuli_nearest(const struct stimuli *stimuli, size_t input, double value)
{
    const GArray *values = stimuli->of[input].values;
    double nearest = g_array_index(values, double, 0);
    for (size_t i = 1; i < values->len; i++) {
        if (fabs(g_array_index(values, double, i) - value) < fabs(nearest - value))
            nearest = g_array_index(values, double, i);
    }
    return nearest;
}
