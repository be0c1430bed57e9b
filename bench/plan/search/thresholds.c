#include "plan/search/thresholds.h"

#include "plan/simulate/batch_store.h"
#include "spec/arithmetic.h"

#include <math.h>

#define LARGEST_TRIED 1e9

enum {
    EVEN_POINTS = 16,
    MOST_CONSTANTS = 64,
    MOST_PROBES = 1500,
    MOST_THRESHOLDS = 40, /* in one state */
};

struct prober {
    struct batch *batch;
    const uint64_t *snapshot;
    const struct values *inputs;
    const struct dial *dial;
    GArray *thresholds;
    size_t most_thresholds;
    unsigned probes;
};

struct probe {
    double value;
    uint64_t results; /* a hash of what every comparison gave */
};

double dial_snap(const struct dial *dial, double value)
{
    const struct quantity *quantity = dial->quantity;
    double low = fmax(fmax(dial->range.low, number_type_lowest(dial->type)), -LARGEST_TRIED * 5);
    double high = fmin(fmin(dial->range.high, number_type_highest(dial->type)), LARGEST_TRIED * 5);
    if (number_type_is_whole(dial->type))
        return CLAMP(round(value), ceil(low), floor(high)) + 0.0;
    value = quantity_nearest(quantity, CLAMP(value, low, high));
    bool is_plain_real = !quantity->is_scaled && !number_type_is_whole(quantity->type);
    double stated = value;
    number_parse(
        (is_plain_real ? number_exact((float)value, NUMBER_FLOAT32) : number_typed(value)).text,
        &stated);
    return CLAMP(stated, low, high) + 0.0;
}

GArray *thresholds_list_constants(const struct program *program)
{
    GArray *constants = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t i = 0; i < program->instructions->len && constants->len < MOST_CONSTANTS; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (instruction->opcode != OP_CONSTANT || instruction->type == NUMBER_TIME)
            continue;
        double value = number_in_slot(g_array_index(program->constants, uint64_t, instruction->b),
                                      instruction->type);
        bool is_new = fabs(value) <= LARGEST_TRIED;
        for (size_t j = 0; j < constants->len; j++)
            is_new &= g_array_index(constants, double, j) != value;
        if (is_new)
            g_array_append_val(constants, value);
    }
    return constants;
}

/* The second pass sees a value that is stored after it is compared. */
static struct probe probe_at(struct prober *prober, double value)
{
    struct batch *batch = prober->batch;
    const struct program *program = batch->layout->program;
    struct probe probe = {value, 0};
    prober->probes++;
    batch_load(batch, ALL_LANES, prober->snapshot);
    batch_set_inputs(batch, prober->inputs);
    batch_set_input(batch, ALL_LANES, prober->dial->input, value);
    for (int pass = 0; pass < 2; pass++) {
        batch_pass(batch);
        for (size_t i = 0; i < program->instructions->len; i++) {
            const struct instruction *instruction = program_instruction(program, i);
            if (instruction->opcode == OP_LESS || instruction->opcode == OP_EQUAL)
                probe.results = probe.results * 1000003 + (batch->slots[instruction->target] & 1);
        }
    }
    return probe;
}

static void bisect(struct prober *prober, struct probe low, struct probe high)
{
    if (low.results == high.results || prober->probes >= MOST_PROBES ||
        prober->thresholds->len >= prober->most_thresholds)
        return;
    double between = dial_snap(prober->dial, low.value / 2 + high.value / 2);
    if (between <= low.value || between >= high.value || high.value - low.value < 1e-7) {
        g_array_append_vals(prober->thresholds, &(struct threshold){low.value, high.value}, 1);
        return;
    }
    struct probe middle = probe_at(prober, between);
    bisect(prober, between < 0 ? middle : low, between < 0 ? high : middle);
    bisect(prober, between < 0 ? low : middle, between < 0 ? middle : high);
}

static int by_size(const void *first, const void *second)
{
    double a = *(const double *)first;
    double b = *(const double *)second;
    return fabs(a) != fabs(b) ? (fabs(a) > fabs(b)) - (fabs(a) < fabs(b)) : (a > b) - (a < b);
}

static void add_point(GArray *points, const struct dial *dial, double value)
{
    value = dial_snap(dial, value);
    g_array_append_val(points, value);
}

static GArray *list_points(const struct prober *prober)
{
    const struct program *program = prober->batch->layout->program;
    const struct dial *dial = prober->dial;
    g_autoptr(GArray) constants = thresholds_list_constants(program);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(double));
    struct band range = dial->range;
    add_point(points, dial, 0);
    for (int power = 0; ldexp(1, power) < LARGEST_TRIED; power++) {
        add_point(points, dial, ldexp(1, power));
        add_point(points, dial, -ldexp(1, power));
    }
    for (int i = 0; dial->has_own_range && i <= EVEN_POINTS; i++)
        add_point(points, dial, range.low + (range.high - range.low) * i / EVEN_POINTS);
    for (size_t i = 0; i < constants->len; i++)
        add_point(points, dial, g_array_index(constants, double, i));
    for (size_t i = 0; i < program->signals.numeric_inputs.count; i++)
        add_point(points, dial, prober->inputs->numbers[i]);
    g_array_sort(points, by_size);
    return points;
}

/* It works outwards from 0, since what is far out is often only a sum that overflows. */
void thresholds_find(struct batch *batch, const uint64_t *snapshot, const struct values *inputs,
                     const struct dial *dial, GArray *thresholds)
{
    struct prober prober = {
        batch, snapshot, inputs, dial, thresholds, thresholds->len + MOST_THRESHOLDS, 0};
    g_autoptr(GArray) points = list_points(&prober);
    struct probe lowest = probe_at(&prober, g_array_index(points, double, 0));
    struct probe highest = lowest;
    for (size_t i = 1; i < points->len; i++) {
        double value = g_array_index(points, double, i);
        if (value >= lowest.value && value <= highest.value)
            continue;
        struct probe next = probe_at(&prober, value);
        bisect(&prober, value < lowest.value ? next : highest,
               value < lowest.value ? lowest : next);
        *(value < lowest.value ? &lowest : &highest) = next;
    }
}
