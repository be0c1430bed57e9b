#include "plan/search/unroll.h"

#include "spec/arithmetic.h"

#include <string.h>

#define STANDS_FOR_A_VARYING_DELAY SECOND

enum {
    FEWEST_PASSES = 3,
    MOST_PASSES = 10,
    MOST_NUMERIC_INPUTS = 6,
    MOST_VALUES = 32, /* of each */
    CONFLICTS_FOR_AN_ACTION = 150,
    VARIABLES_FOR_AN_ACTION = 5000,
    VARIABLES_FOR_AN_INSTRUCTION = 6,
    MOST_VARIABLES = 400000,
    MOST_CONFLICTS_TIMES_SIZE = 60000000,
    ORDERS_TRIED = 12,
    WORK_OF_A_SOLVER = 100000,
    WAIT = MAX_SIGNALS, /* in place of an input */
};

/* Something that may be done, and whether it is. */
struct choice {
    literal is_made;
    uint32_t input;
    double value; /* of a number; a Boolean is inverted */
    size_t depth; /* 0 at the start */
};

struct timer_of_side {
    nanos delay;
    unsigned side;
    size_t timer;
};

struct unrolling {
    struct search *search;
    const struct goal *goal;
    const struct reach *reach;
    struct workbench bench;
    const struct program *programs[2]; /* the specification, and the mutant */
    const struct family_mutant *mutant;
    struct symbolic *states[2];
    uint32_t first_inputs;
    GArray *choices;
    size_t depth;
    GArray *timers; /* struct timer_of_side, by delay */
};

static literal offer_choice(const struct unrolling *unrolling, uint32_t input, double value,
                            literal *any)
{
    struct choice choice = {circuit_unknown(unrolling->bench.circuit), input, value,
                            unrolling->depth};
    g_array_append_val(unrolling->choices, choice);
    *any = circuit_at_most_one(unrolling->bench.circuit, *any, choice.is_made);
    return choice.is_made;
}

static struct cases constant_for(const struct unrolling *unrolling, slot_index slot, double value)
{
    return cases_constant(unrolling->bench.book,
                          slot_of_number(value, program_slot_type(unrolling->programs[0], slot)));
}

/* Gives whether any input changes. */
static literal offer_changes(const struct unrolling *unrolling, bool only_one)
{
    struct circuit *circuit = unrolling->bench.circuit;
    struct symbolic *state = unrolling->states[0];
    literal any = LITERAL_FALSE;
    size_t numeric = 0;
    for (size_t i = 0; i < unrolling->reach->inputs->len; i++) {
        uint32_t input = g_array_index(unrolling->reach->inputs, uint32_t, i);
        const GArray *values = stimuli_values(unrolling->search->stimuli, input);
        slot_index slot = program_input_slot(input);
        literal own = LITERAL_FALSE;
        bool is_number = unrolling->bench.layout->is_number[slot];
        if (!is_number)
            state->bits[slot] =
                circuit_xor(circuit, state->bits[slot], offer_choice(unrolling, input, 0, &own));
        for (size_t j = 0;
             is_number && numeric < MOST_NUMERIC_INPUTS && j < MIN(values->len, MOST_VALUES); j++) {
            double value = g_array_index(values, double, j);
            literal is_made = offer_choice(unrolling, input, value, &own);
            state->numbers[slot] =
                cases_choose(unrolling->bench.book, is_made, constant_for(unrolling, slot, value),
                             state->numbers[slot]);
        }
        numeric += is_number;
        any = only_one ? circuit_at_most_one(circuit, any, own) : circuit_or(circuit, any, own);
    }
    symbolic_take_inputs(unrolling->states[1], state);
    return any;
}

/* A timer that is too short for a step to fit in always runs out. */
static void offer_wait(const struct unrolling *unrolling, literal *any)
{
    struct circuit *circuit = unrolling->bench.circuit;
    nanos too_short =
        2 * unrolling->search->trace->timing.tolerance + 2 * unrolling->search->planning.step;
    literal waits = offer_choice(unrolling, WAIT, 0, any);
    literal sooner = LITERAL_FALSE;
    literal so_far = LITERAL_FALSE;
    for (size_t i = 0; i < unrolling->timers->len; i++) {
        const struct timer_of_side *each =
            &g_array_index(unrolling->timers, struct timer_of_side, i);
        literal runs =
            symbolic_timer_slot(unrolling->states[each->side], each->timer, TIMER_RUNNING);
        if (each->delay > MAX(unrolling->reach->longest_wait, too_short))
            break;
        sooner = i > 0 && each[-1].delay < each->delay ? so_far : sooner;
        so_far = circuit_or(circuit, so_far, runs);
        if (each->delay <= too_short)
            circuit_require_either(circuit, -runs, waits);
        symbolic_expire(unrolling->states[each->side], each->timer,
                        circuit_and(circuit, waits, -sooner));
    }
    circuit_require_either(circuit, -waits, so_far);
}

/* A path on which either side needs more passes is ruled out. */
static void settle(const struct unrolling *unrolling, unsigned side)
{
    struct symbolic *state = unrolling->states[side];
    struct circuit *circuit = unrolling->bench.circuit;
    const struct program *program = unrolling->programs[side];
    unsigned most =
        CLAMP(unrolling->search->planning.reference->most_passes, FEWEST_PASSES, MOST_PASSES);
    for (unsigned pass = 1; pass <= most; pass++) {
        g_autoptr(Symbolic) before = symbolic_copy(state);
        if (side == 0)
            symbolic_pass(state, program);
        else
            family_mutant_pass(unrolling->mutant, state);
        if (!state->numbers &&
            memcmp(before->bits, state->bits, program->slot_count * sizeof(literal)) == 0)
            break;
        if (pass == most)
            symbolic_require_same_booleans(before, state);
    }
    unrolling->search->batch->work += 4 * (uint64_t)most * program->instructions->len;
    for (size_t i = 0; side == 0 && i < program->checks->len; i++)
        circuit_require_either(circuit, LITERAL_FALSE,
                               -state->bits[program_check(program, i)->slot]);
    if (side == 0)
        circuit_require_either(circuit, LITERAL_FALSE, symbolic_is_allowed(state));
}

static void set_inputs(const struct unrolling *unrolling)
{
    struct symbolic *state = unrolling->states[0];
    for (size_t input = 0; input < program_input_count(unrolling->programs[0]); input++) {
        slot_index slot = program_input_slot(input);
        double value = trace_input_value(unrolling->search->trace, unrolling->first_inputs, input);
        if (unrolling->bench.layout->is_number[slot])
            state->numbers[slot] = constant_for(unrolling, slot, value);
        else
            state->bits[slot] = value != 0 ? LITERAL_TRUE : LITERAL_FALSE;
    }
    symbolic_take_inputs(unrolling->states[1], state);
}

static void add_start(const struct unrolling *unrolling)
{
    if (!unrolling->search->settings.starts_at_rest)
        offer_changes(unrolling, false);
    settle(unrolling, 0);
    settle(unrolling, 1);
    for (size_t i = 0;
         !unrolling->reach->may_start_timers && i < unrolling->programs[0]->timers->len; i++)
        circuit_require_either(unrolling->bench.circuit, LITERAL_FALSE,
                               -symbolic_timer_slot(unrolling->states[0], i, TIMER_RUNNING));
}

static void add_action(const struct unrolling *unrolling)
{
    literal any = offer_changes(unrolling, !unrolling->reach->leaps);
    offer_wait(unrolling, &any);
    settle(unrolling, 0);
    settle(unrolling, 1);
}

static uint32_t inputs_after(const struct unrolling *unrolling, uint32_t inputs,
                             struct choice choice)
{
    struct trace *trace = unrolling->search->trace;
    bool is_number = unrolling->bench.layout->is_number[program_input_slot(choice.input)];
    return trace_with_input(trace, inputs, choice.input,
                            is_number ? choice.value
                                      : trace_input_value(trace, inputs, choice.input) == 0);
}

static enum trial_result take(struct trial *trial, struct action action, GArray *path)
{
    g_array_append_val(path, action);
    return trial_take(trial, action);
}

static enum trial_result take_choice(const struct unrolling *unrolling, struct trial *trial,
                                     struct choice choice, GArray *path)
{
    struct action waits[MOST_WAITS];
    if (choice.input == WAIT)
        return trial_list_waits(trial, waits) > 0 ? take(trial, waits[0], path) : TRIAL_GOES_ON;
    uint32_t inputs = inputs_after(unrolling, trial->situation.inputs, choice);
    return inputs == trial->situation.inputs ? TRIAL_GOES_ON
                                             : take(trial, action_write(inputs), path);
}

static bool try_in_order(const struct unrolling *unrolling, const GArray *made, GArray *path)
{
    struct goal goal = *unrolling->goal;
    goal.fault = goal.family->members[family_mutant_picked(unrolling->mutant)];
    g_autoptr(Trial) trial = trial_new(unrolling->search, &goal, unrolling->reach);
    const struct choice *choices = (const struct choice *)(void *)made->data;
    uint32_t inputs = unrolling->first_inputs;
    size_t next = 0;
    for (; next < made->len && choices[next].depth == 0; next++)
        inputs = inputs_after(unrolling, inputs, choices[next]);
    enum trial_result result = unrolling->reach->origins == FROM_HERE
                                   ? TRIAL_GOES_ON
                                   : take(trial, action_start(inputs), path);
    for (; result == TRIAL_GOES_ON && next < made->len; next++)
        result = take_choice(unrolling, trial, choices[next], path);
    if (result != TRIAL_SUCCEEDS)
        g_array_set_size(path, 0);
    return result == TRIAL_SUCCEEDS;
}

static int by_input(const void *first, const void *second, void *direction)
{
    const struct choice *a = first;
    const struct choice *b = second;
    if (a->depth != b->depth)
        return a->depth < b->depth ? -1 : 1;
    return *(const int *)direction * ((a->input > b->input) - (a->input < b->input));
}

static void shuffle_each_leap(GArray *made, GRand *chance)
{
    struct choice *choices = (struct choice *)(void *)made->data;
    for (size_t first = 0, i = 0; i < made->len; i++) {
        first = choices[i].depth == choices[first].depth ? first : i;
        size_t other = (size_t)g_rand_int_range(chance, (gint32)first, (gint32)i + 1);
        struct choice moved = choices[i];
        choices[i] = choices[other];
        choices[other] = moved;
    }
}

/* The changes of a leap are made one by one, and their order may matter. */
static bool try_answer(const struct unrolling *unrolling, GArray *path)
{
    g_autoptr(GArray) made = g_array_new(FALSE, FALSE, sizeof(struct choice));
    for (size_t i = 0; i < unrolling->choices->len; i++) {
        const struct choice *choice = &g_array_index(unrolling->choices, struct choice, i);
        if (circuit_holds(unrolling->bench.circuit, choice->is_made))
            g_array_append_vals(made, choice, 1);
    }
    for (int order = 0; order < (unrolling->reach->leaps ? ORDERS_TRIED : 1); order++) {
        if (order < 2)
            g_array_sort_with_data(made, by_input, &(int){order == 0 ? 1 : -1});
        else
            shuffle_each_leap(made, unrolling->search->chance);
        if (try_in_order(unrolling, made, path))
            return true;
    }
    return false;
}

/* Any action may be left out, so it is enough to ask at some depths. */
static bool deepen(struct unrolling *unrolling, GArray *path)
{
    struct circuit *circuit = unrolling->bench.circuit;
    size_t extent = unrolling->reach->extent;
    size_t for_an_action =
        MAX(VARIABLES_FOR_AN_ACTION,
            VARIABLES_FOR_AN_INSTRUCTION * unrolling->programs[0]->instructions->len);
    for (size_t depth = 1, asked = 0; depth <= extent; depth++) {
        unrolling->depth = depth;
        add_action(unrolling);
        bool is_last =
            depth == extent || circuit_size(circuit) > MIN(for_an_action * extent, MOST_VARIABLES);
        if (!is_last && depth <= asked + asked / 3)
            continue;
        asked = depth;
        literal differs = symbolic_outputs_may_differ(unrolling->states[0], unrolling->states[1]);
        size_t conflicts = MIN(CONFLICTS_FOR_AN_ACTION * extent,
                               MOST_CONFLICTS_TIMES_SIZE / circuit_size(circuit));
        if (family_mutant_ask(unrolling->mutant, differs, (int)conflicts) == ANSWER_POSSIBLE &&
            try_answer(unrolling, path))
            return true;
        if (is_last)
            break;
    }
    return false;
}

static int by_delay(const void *first, const void *second)
{
    nanos a = ((const struct timer_of_side *)first)->delay;
    nanos b = ((const struct timer_of_side *)second)->delay;
    return (a > b) - (a < b);
}

static void list_timers(const struct unrolling *unrolling)
{
    for (unsigned side = 0; side < 2; side++) {
        for (size_t i = 0; i < unrolling->programs[side]->timers->len; i++) {
            nanos delay = program_timer(unrolling->programs[side], i)->delay;
            g_array_append_vals(
                unrolling->timers,
                &(struct timer_of_side){delay > 0 ? delay : STANDS_FOR_A_VARYING_DELAY, side, i},
                1);
        }
    }
    g_array_sort(unrolling->timers, by_delay);
}

static bool can_begin(const struct search *search, const struct goal *goal, bool goes_on)
{
    if (goal->fault->kind == FAULT_RETENTIVE || !symbolic_can_run(search->program))
        return false;
    if (!goes_on)
        return search_may_start(search) && search->starts->len > 0;
    return plan_has_begun(search->plan) && !is_belief(search->plan->situation.state) &&
           !follower_row_is_lost(search->layout, goal->row);
}

bool unroll_for_path(struct search *search, const struct goal *goal, const struct reach *reach,
                     GArray *path)
{
    const struct situation *here = &search->plan->situation;
    bool goes_on = reach->origins == FROM_HERE;
    if (!can_begin(search, goal, goes_on))
        return false;
    bool keeps_inputs =
        goes_on || (plan_has_begun(search->plan) && !search->settings.starts_at_rest);
    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(struct choice));
    g_autoptr(GArray) timers = g_array_new(FALSE, FALSE, sizeof(struct timer_of_side));
    struct unrolling unrolling = {
        search,
        goal,
        reach,
        workbench_new(search->layout),
        .first_inputs = keeps_inputs ? here->inputs : g_array_index(search->starts, uint32_t, 0),
        .choices = choices,
        .timers = timers};
    g_autoptr(FamilyMutant) mutant = family_mutant_new(&unrolling.bench, goal->family);
    unrolling.mutant = mutant;
    unrolling.programs[0] = search->program;
    unrolling.programs[1] = mutant->program;
    g_autoptr(Symbolic) ours =
        symbolic_new(&unrolling.bench,
                     goes_on ? reference_snapshot(search->planning.reference, here->state) : NULL);
    g_autoptr(Symbolic) theirs = symbolic_new(&unrolling.bench, goes_on ? goal->row : NULL);
    unrolling.states[0] = ours;
    unrolling.states[1] = theirs;
    list_timers(&unrolling);
    set_inputs(&unrolling);
    if (!goes_on)
        add_start(&unrolling);
    bool is_found = deepen(&unrolling, path);
    search->batch->work += WORK_OF_A_SOLVER + circuit_take_work(unrolling.bench.circuit);
    workbench_clear(&unrolling.bench);
    return is_found;
}
