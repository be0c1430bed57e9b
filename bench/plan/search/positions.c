#include "plan/search/positions.h"

enum {
    MOST_INPUTS_OF_A_START = 10,
    MOST_VALUES = 12, /* of a numeric input */
};

struct lister {
    struct positions *positions;
    struct reference *reference;
    uint32_t part;
    size_t most_positions;
    struct error ignored; /* what memory cannot hold is not listed */
};

static uint32_t add(struct lister *lister, uint32_t state, uint32_t inputs)
{
    uint32_t number = NOWHERE;
    if (is_state(state) && !key_set_add(&lister->positions->all, &(struct position){state, inputs},
                                        &number, &lister->ignored))
        lister->most_positions = 0;
    return number;
}

static uint32_t add_landing(struct lister *lister, uint32_t from, struct cause cause)
{
    return add(lister, reference_settle(lister->reference, from, &cause).next, cause.inputs);
}

static bool has_room(const struct lister *lister)
{
    return key_set_count(&lister->positions->all) <= lister->most_positions;
}

static uint32_t changed(const struct lister *lister, uint32_t inputs, size_t move)
{
    struct trace *trace = lister->reference->trace;
    struct input_change change =
        g_array_index(lister->positions->changes, struct input_change, move);
    bool is_number = bits_get(trace->signals->numeric_inputs.signals, change.input);
    return trace_with_input(trace, inputs, change.input,
                            is_number ? change.value
                                      : trace_input_value(trace, inputs, change.input) == 0);
}

static uint32_t after_waiting(struct lister *lister, struct position from)
{
    struct cause cause = {.inputs = from.inputs};
    nanos shortest = FOREVER;
    for (struct bits left = reference_running(lister->reference, from.state); bits_any(left);) {
        size_t timer = bits_take_lowest(&left);
        nanos delay = reference_delay(lister->reference, from.state, timer);
        if (reference_timer_part(lister->reference, timer) != lister->part || delay > shortest)
            continue;
        cause.expiring = delay < shortest ? (struct bits){0} : cause.expiring;
        shortest = delay;
        bits_set(&cause.expiring, timer, true);
    }
    return shortest == FOREVER ? NOWHERE : add_landing(lister, from.state, cause);
}

static void follow_moves(struct lister *lister)
{
    struct positions *positions = lister->positions;
    size_t wait = positions_wait(positions);
    for (uint32_t from = (uint32_t)(positions->next->len / (wait + 1));
         from < key_set_count(&positions->all) && has_room(lister); from++) {
        struct position position = positions_at(positions, from);
        for (size_t move = 0; move <= wait; move++) {
            uint32_t inputs =
                move < wait ? changed(lister, position.inputs, move) : position.inputs;
            uint32_t next =
                move == wait ? after_waiting(lister, position)
                : inputs == position.inputs
                    ? NOWHERE
                    : add_landing(lister, position.state, (struct cause){.inputs = inputs});
            g_array_append_val(positions->next, next);
        }
    }
}

/* A wrong transition may lead to any state, which then settles under the inputs that are held. */
static void add_strays(struct lister *lister)
{
    struct positions *positions = lister->positions;
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) states = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t i = 0; i < key_set_count(&positions->all); i++) {
        struct position position = positions_at(positions, i);
        if (g_hash_table_add(known, GUINT_TO_POINTER(2 * position.state)))
            g_array_append_val(states, position.state);
        if (g_hash_table_add(known, GUINT_TO_POINTER(2 * position.inputs + 1)))
            g_array_append_val(inputs, position.inputs);
    }
    size_t couples = (size_t)states->len * inputs->len;
    for (size_t i = 0; couples <= 8 * lister->most_positions && i < couples; i++)
        add_landing(lister, g_array_index(states, uint32_t, i / inputs->len),
                    (struct cause){.inputs = g_array_index(inputs, uint32_t, i % inputs->len)});
}

static void add_starts(struct lister *lister)
{
    const struct search *search = lister->positions->search;
    size_t moves = positions_wait(lister->positions);
    unsigned combinations =
        search->settings.starts_at_rest || moves > MOST_INPUTS_OF_A_START ? 1 : 1U << moves;
    for (unsigned combination = 0; combination < combinations; combination++) {
        uint32_t inputs = g_array_index(search->starts, uint32_t, 0);
        for (uint64_t left = combination; left != 0; left &= left - 1)
            inputs = changed(lister, inputs, lowest_bit(left));
        struct effect effect =
            reference_settle(lister->reference, POWER_UP, &(struct cause){.inputs = inputs});
        uint32_t start = bits_any(effect.started) ? NOWHERE : add(lister, effect.next, inputs);
        if (start != NOWHERE)
            g_array_append_val(lister->positions->starts, start);
    }
}

static GArray *list_changes(const struct search *search, uint32_t part)
{
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(struct input_change));
    for (uint32_t input = 0; input < program_input_count(search->program); input++) {
        const GArray *values = stimuli_values(search->stimuli, input);
        size_t count = search->layout->is_number[program_input_slot(input)]
                           ? MIN(values->len, MOST_VALUES)
                           : 1;
        for (size_t i = 0;
             search->planning.reference->part_of[program_input_slot(input)] == part && i < count;
             i++)
            g_array_append_vals(changes,
                                &(struct input_change){input, g_array_index(values, double, i)}, 1);
    }
    return changes;
}

struct positions *positions_list(struct search *search, uint32_t part, size_t most_moves)
{
    const struct situation *end = &search->plan->situation;
    g_autoptr(Positions) positions = g_new(struct positions, 1);
    *positions = (struct positions){
        search, key_set_new(sizeof(struct position)), list_changes(search, part),
        g_array_new(FALSE, FALSE, sizeof(uint32_t)), g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    struct lister lister = {positions, search->planning.reference, part,
                            .most_positions = most_moves / (positions_wait(positions) + 1)};
    if (search_may_start(search))
        add_starts(&lister);
    else if (!is_belief(end->state))
        add(&lister, end->state, end->inputs);
    follow_moves(&lister);
    if (!has_room(&lister) || key_set_count(&positions->all) == 0)
        return NULL;
    add_strays(&lister);
    lister.most_positions *= 4;
    follow_moves(&lister);
    return has_room(&lister) ? g_steal_pointer(&positions) : NULL;
}

void positions_free(struct positions *positions)
{
    if (!positions)
        return;
    key_set_clear(&positions->all);
    g_array_unref(positions->changes);
    g_array_unref(positions->next);
    g_array_unref(positions->starts);
    g_free(positions);
}

uint32_t positions_find_end(const struct positions *positions)
{
    const struct plan *plan = positions->search->plan;
    return plan_has_begun(plan)
               ? key_set_find(&positions->all,
                              &(struct position){plan->situation.state, plan->situation.inputs})
               : NOWHERE;
}

uint32_t positions_outputs(const struct positions *positions, uint32_t position)
{
    return reference_outputs(positions->search->planning.reference,
                             positions_at(positions, position).state);
}
