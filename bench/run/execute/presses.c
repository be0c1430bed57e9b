#include "run/execute/presses.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "base/version.h"

/* A delay of the bench casts doubt on the rest of its segment, and a lost link repeats it. */
#define LONGEST_SEGMENT (10 * MINUTE)
#define SHORTEST_PRESS (100 * MILLISECOND)
#define SHORTEST_CYCLE SECOND

/* What the operator does with one input, for a spell. */
enum manner {
    LEAVES_IT,
    HOLDS_IT,
    PRESSES_IT,
    MANNERS,
};

struct button {
    size_t input; /* of the bench */
    const struct quantity *quantity;
    GArray *levels; /* doubles; the first is the one at rest */
    enum manner manner;
    double level;
    nanos next_change;
};

struct operator_model {
    GRand *chance;
    GArray *buttons;
    nanos cycle; /* about how long the machine takes to do something */
    nanos grain;
    nanos spell_end;
    struct sequence *sequence;
};

static void clear_button(void *button)
{
    g_array_unref(((struct button *)button)->levels);
}

static GArray *levels_of(const struct plant *plant, const struct quantity *quantity, double rest)
{
    enum {
        PARTS_OF_A_RANGE = 20
    };
    GArray *levels = quantity ? plant_telling_values(plant, quantity)
                              : g_array_append_val(g_array_new(FALSE, FALSE, sizeof(double)),
                                                   (double){rest == 0});
    for (int i = 0; quantity && quantity_has_own_range(quantity) && i <= PARTS_OF_A_RANGE; i++) {
        struct band range = quantity->range;
        double level =
            quantity_nearest(quantity, range.low + (range.high - range.low) * i / PARTS_OF_A_RANGE);
        g_array_append_val(levels, (double){CLAMP(level, range.low, range.high)});
    }
    return g_array_prepend_val(levels, rest);
}

static void add_buttons(struct operator_model *model, const struct plant *plant,
                        const struct bench *bench)
{
    const struct quantities *numeric = &bench->signals.numeric_inputs;
    struct values rest = bench_safe_inputs(bench);
    for (struct bits left = plant_operator_inputs(plant); bits_any(left);) {
        struct button button = {.input = bits_take_lowest(&left)};
        button.quantity = quantities_find(numeric, button.input);
        button.level = button.quantity ? rest.numbers[quantities_number(numeric, button.input)]
                                       : bits_get(rest.bits, button.input);
        button.levels = levels_of(plant, button.quantity, button.level);
        g_array_append_val(model->buttons, button);
        signals_adopt(&model->sequence->signals, &bench->signals, true,
                      names_at(bench->signals.inputs, button.input));
    }
    /* A sequence needs some column, and these give a run's log the outputs. */
    for (size_t i = 0; i < names_count(bench->signals.outputs); i++)
        signals_adopt(&model->sequence->signals, &bench->signals, false,
                      names_at(bench->signals.outputs, i));
}

static nanos cycle_of(const struct plant *plant)
{
    nanos cycle = SHORTEST_CYCLE;
    for (size_t i = 0; i < plant->properties->len; i++)
        cycle = MAX(cycle, plant_property(plant, i)->within);
    return cycle;
}

/* Short times are the likelier, so that there are many presses, and some long waits too. */
static nanos some_time(const struct operator_model *model, nanos shortest, nanos longest)
{
    double share = g_rand_double(model->chance);
    return duration_round_up(shortest + (nanos)((double)MAX(longest - shortest, 0) * share * share),
                             model->grain);
}

static double rest_of(const struct button *button)
{
    return g_array_index(button->levels, double, 0);
}

static double some_level(const struct operator_model *model, const struct button *button)
{
    gint32 count = (gint32)button->levels->len;
    return g_array_index(button->levels, double,
                         count > 1 ? g_rand_int_range(model->chance, 1, count) : 0);
}

/* A lone button is never left alone for long, or nothing would happen. */
static void begin_spell(struct operator_model *model, nanos now)
{
    model->spell_end = now + some_time(model, model->cycle, 4 * model->cycle);
    for (size_t i = 0; i < model->buttons->len; i++) {
        struct button *button = &g_array_index(model->buttons, struct button, i);
        gint32 first = model->buttons->len == 1 ? HOLDS_IT : LEAVES_IT;
        button->manner = (enum manner)g_rand_int_range(model->chance, first, MANNERS);
        button->next_change = now + some_time(model, 0, SHORTEST_CYCLE / 2);
    }
}

static void operate(const struct operator_model *model, struct button *button, nanos now)
{
    bool lets_go = button->manner == LEAVES_IT ||
                   (button->manner == PRESSES_IT && button->level != rest_of(button));
    button->level = lets_go ? rest_of(button) : some_level(model, button);
    button->next_change =
        button->manner != PRESSES_IT
            ? FOREVER
            : now + some_time(model, SHORTEST_PRESS, lets_go ? 2 * model->cycle : model->cycle / 2);
}

static struct button *next_button(const struct operator_model *model)
{
    struct button *next = NULL;
    for (size_t i = 0; i < model->buttons->len; i++) {
        struct button *button = &g_array_index(model->buttons, struct button, i);
        next = !next || button->next_change < next->next_change ? button : next;
    }
    return next;
}

static bool append_step(const struct operator_model *model, nanos hold, struct error *error)
{
    struct sequence *sequence = model->sequence;
    struct step step = {.hold = hold};
    bool appended = true;
    for (size_t i = 0; appended && i < model->buttons->len; i++) {
        const struct button *button = &g_array_index(model->buttons, struct button, i);
        if (button->quantity)
            appended = sequence_append_number(
                sequence, (struct number_cell){FORM_VALUE, button->level, 0}, error);
        else
            bits_set(&step.inputs, i, button->level != 0);
    }
    for (size_t i = 0; appended && i < sequence->signals.numeric_outputs.count; i++)
        appended = sequence_append_number(sequence, (struct number_cell){0}, error);
    return appended && sequence_append(sequence, &step, error);
}

/* One input changes at a time, so that no skew between two can mislead the PLC. */
static bool fill_segment(struct operator_model *model, nanos length, struct error *error)
{
    nanos shortest = duration_round_up(SHORTEST_PRESS, model->grain);
    for (size_t i = 0; i < model->buttons->len; i++) {
        struct button *button = &g_array_index(model->buttons, struct button, i);
        button->level = rest_of(button);
    }
    begin_spell(model, 0);
    for (nanos now = 0; now < length;) {
        struct button *next = next_button(model);
        nanos end = MAX(MIN(next ? next->next_change : FOREVER, model->spell_end), now + shortest);
        end = end + shortest > length ? MAX(length, now + shortest) : end;
        if (!append_step(model, end - now, error))
            return false;
        now = end;
        if (next && next->next_change <= now)
            operate(model, next, now);
        else
            begin_spell(model, now);
    }
    return true;
}

static bool fill(struct operator_model *model, const struct bench *bench, nanos duration,
                 struct error *error)
{
    nanos longest = MAX(LONGEST_SEGMENT, 20 * model->cycle);
    nanos count = bench_resets_by_itself(bench) ? (duration + longest - 1) / longest : 1;
    for (nanos i = 0; i < count; i++) {
        g_autofree char *name = g_strdup_printf("presses-%d", (int)i + 1);
        if (!sequence_begin_segment(model->sequence, name, error) ||
            !fill_segment(model, duration_round_up(duration / count, model->grain), error))
            return false;
    }
    return true;
}

struct sequence *presses_make(const struct plant *plant, const struct bench *bench, nanos duration,
                              uint32_t seed, struct error *error)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    g_autoptr(GArray) buttons = g_array_new(FALSE, FALSE, sizeof(struct button));
    g_autoptr(Sequence) sequence = sequence_new("");
    nanos step = MAX(bench->timing.period, bench->timing.settle + bench->timing.stable_for);
    struct operator_model model = {
        chance, buttons, cycle_of(plant), duration_round_up(MAX(step, 1), MILLISECOND),
        0,      sequence};
    g_array_set_clear_func(buttons, clear_button);
    add_buttons(&model, plant, bench);
    texts_add(sequence->comments,
              "an operator's presses for %s, from the seed %u; plcbench " PLCBENCH_VERSION,
              duration_exact(duration).text, seed);
    g_autofree char *names = names_join(bench->signals.inputs, plant_operator_inputs(plant));
    g_autofree char *plain = terminal_escape(names);
    if (buttons->len > 0)
        texts_add(sequence->comments, "assumes: no sensor drives these, so the operator does: %s",
                  plain);
    return fill(&model, bench, duration, error) ? g_steal_pointer(&sequence) : NULL;
}
