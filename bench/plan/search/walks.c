#include "plan/search/walks.h"

#include "base/terminal.h"
#include "spec/faults/fault.h"

enum {
    MOST_STRETCHES_PLANNED = 5000000,
    MOST_REFUSALS = 200, /* in a row */
    MOST_FRUITLESS_WALKS = 30,
    MOST_STATES_COUNTED = 200000,
    WALKS_FOR_ONE_WITH_EVERY_INPUT = 8,
    FEWEST_NEIGHBOURS = 3,
    MOST_NEIGHBOURS = 12,
    MOST_DISPLACED = 6,
    DRAWS_FOR_A_HEALTHY_MOVE = 16,
};

struct manner {
    GArray *inputs;      /* uint32_t: those that it changes */
    uint32_t home;       /* the inputs that it began with */
    double homing;       /* the chance that it puts one of those back */
    double patience;     /* the chance that it waits, where it could */
    bool seeks_the_rare; /* of two steps, it takes the one whose state it has seen less */
};

struct walker {
    struct search *search;
    nanos budget;
    size_t directed_actions; /* those that were there before */
    nanos may_wait;          /* steps earn it, and waits spend it */
    GArray *visits;          /* uint32_t, for each state */
    struct manner manner;
};

static size_t below(const struct walker *walker, size_t end)
{
    return (size_t)g_rand_int_range(walker->search->chance, 0, (gint32)MAX(end, 1));
}

static bool happens(const struct walker *walker, double chance)
{
    return g_rand_double(walker->search->chance) < chance;
}

static GArray *some_of(const struct walker *walker, GArray *inputs)
{
    double share = g_rand_double_range(walker->search->chance, 0.2, 1);
    for (guint i = inputs->len; i-- > 0 && inputs->len > FEWEST_NEIGHBOURS;) {
        if (!happens(walker, share))
            g_array_remove_index_fast(inputs, i);
    }
    return inputs;
}

/* The inputs about one place, and some about another, which it may wrongly depend on. */
static GArray *neighbourhood(const struct walker *walker)
{
    const struct search *search = walker->search;
    GArray *inputs = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t place = 1; place <= 2; place++) {
        struct fault anywhere = {.instruction =
                                     (uint32_t)below(walker, search->program->instructions->len)};
        g_autoptr(GArray) near = nearness_of_inputs(search->nearness, &anywhere);
        size_t wanted =
            (FEWEST_NEIGHBOURS + below(walker, MOST_NEIGHBOURS - FEWEST_NEIGHBOURS)) / place;
        g_array_append_vals(inputs, near->data, (guint)MIN(near->len, wanted));
    }
    return inputs;
}

static GArray *choose_inputs(const struct walker *walker)
{
    const struct search *search = walker->search;
    size_t kind = below(walker, WALKS_FOR_ONE_WITH_EVERY_INPUT);
    GArray *inputs = kind % 2 && search->program->instructions->len > 0
                         ? neighbourhood(walker)
                         : nearness_of_inputs(search->nearness, NULL);
    if (kind > 0 && inputs->len > 0)
        return kind == 2 ? some_of(walker, inputs) : inputs;
    g_array_set_size(inputs, 0);
    for (uint32_t i = 0; i < program_input_count(search->program); i++)
        g_array_append_val(inputs, i);
    return inputs;
}

static uint32_t changed_at_random(const struct walker *walker, uint32_t inputs)
{
    const struct search *search = walker->search;
    const GArray *own = walker->manner.inputs;
    if (own->len == 0)
        return inputs;
    size_t input = g_array_index(own, uint32_t, below(walker, own->len));
    bool is_number = bits_get(search->settings.signals->numeric_inputs.signals, input);
    return trace_with_input(search->trace, inputs, input,
                            is_number ? stimuli_pick(search->stimuli, input, search->chance)
                                      : trace_input_value(search->trace, inputs, input) == 0);
}

/* Putting inputs back keeps a machine running, where changes at random would soon stop it. */
static uint32_t propose(const struct walker *walker)
{
    struct trace *trace = walker->search->trace;
    const struct manner *manner = &walker->manner;
    uint32_t held = walker->search->plan->situation.inputs;
    size_t first = below(walker, manner->inputs->len);
    for (size_t i = happens(walker, manner->homing) ? 0 : manner->inputs->len;
         i < manner->inputs->len; i++) {
        size_t input = g_array_index(manner->inputs, uint32_t, (first + i) % manner->inputs->len);
        double home = trace_input_value(trace, manner->home, input);
        if (trace_input_value(trace, held, input) != home)
            return trace_with_input(trace, held, input, home);
    }
    return changed_at_random(walker, held);
}

/* A sensor stays broken until the next reset, so few are. */
static struct action propose_move(const struct walker *walker)
{
    const struct search *search = walker->search;
    const struct plant_states *plant = search->planning.plant;
    const struct situation *here = &search->plan->situation;
    const GArray *moves = plant_moves_from(search->moves, here);
    struct action move = action_write(here->inputs);
    for (unsigned draw = 0; moves->len > 0 && draw < DRAWS_FOR_A_HEALTHY_MOVE; draw++) {
        move = g_array_index(moves, struct action, below(walker, moves->len));
        if (plant_states_failure(plant, move.plant) == plant_states_failure(plant, here->plant))
            break;
    }
    return move;
}

static struct action propose_write(const struct walker *walker)
{
    return walker->search->moves ? propose_move(walker) : action_write(propose(walker));
}

static uint32_t *visits_to(const struct walker *walker, uint32_t state)
{
    if (state >= walker->visits->len)
        g_array_set_size(walker->visits, state + 1);
    return &g_array_index(walker->visits, uint32_t, state);
}

static uint32_t visits_after(const struct walker *walker, struct action write)
{
    const struct planning *planning = &walker->search->planning;
    struct situation after;
    struct passage passage;
    situation_copy(&after, &walker->search->plan->situation);
    if (!forecast_take(planning, &after, write, &passage))
        return UINT32_MAX;
    return *visits_to(walker, beliefs_example(planning->beliefs, after.state));
}

static struct action choose_action(const struct walker *walker)
{
    const struct planning *planning = &walker->search->planning;
    const struct situation *here = &walker->search->plan->situation;
    nanos wait = situation_next_event(here) - here->now;
    bool can_afford = wait <= walker->may_wait || walker->manner.inputs->len == 0;
    bool is_urgent = walker->search->moves && plant_moves_are_urgent(walker->search->moves, here);
    if (wait < FOREVER / 2 && can_afford && !is_urgent && happens(walker, walker->manner.patience))
        return forecast_wait_until(planning, here,
                                   here->now + (happens(walker, 0.2) ? wait / 2 : wait));
    struct action write = propose_write(walker);
    if (walker->manner.seeks_the_rare &&
        reference_state_count(planning->reference) < MOST_STATES_COUNTED) {
        struct action other = propose_write(walker);
        write = visits_after(walker, other) < visits_after(walker, write) ? other : write;
    }
    return write;
}

/* An action that leaves no room to end the segment is taken back. */
static bool take(struct walker *walker, struct action action)
{
    struct plan *plan = walker->search->plan;
    nanos began = action.kind == STRETCH_START ? 0 : plan->situation.now;
    if (!plan_add(plan, action, NULL))
        return false;
    if (!plan_commit(plan, walker->budget)) {
        plan_rewind(plan, &plan->committed);
        return false;
    }
    walker->may_wait +=
        action.kind == STRETCH_STAY ? began - plan->situation.now : plan->planning->step;
    ++*visits_to(walker, beliefs_example(plan->planning->beliefs, plan->situation.state));
    return true;
}

/* The search for faults has found its way to states that chance would not. */
static bool retrace(struct walker *walker, nanos longest)
{
    const struct plan *plan = walker->search->plan;
    size_t last = below(walker, walker->directed_actions);
    size_t first = last;
    while (plan_action(plan, first)->action.kind != STRETCH_START)
        first--;
    if (!take(walker, plan_action(plan, first)->action))
        return false;
    for (size_t i = first + 1; i <= last && plan->situation.now < longest; i++) {
        struct action action = plan_action(plan, i)->action;
        if ((action.kind == STRETCH_STAY && action.duration > walker->may_wait) ||
            !take(walker, action))
            break;
    }
    return true;
}

static bool start_anywhere(struct walker *walker)
{
    struct search *search = walker->search;
    uint32_t inputs = g_array_index(search->starts, uint32_t, below(walker, search->starts->len));
    for (size_t i =
             search->settings.starts_at_rest || search->moves ? 0 : below(walker, MOST_DISPLACED);
         i > 0; i--) {
        uint32_t other = changed_at_random(walker, inputs);
        struct effect effect = reference_settle(search->planning.reference, POWER_UP,
                                                &(struct cause){.inputs = other});
        inputs = is_state(effect.next) && !bits_any(effect.started) ? other : inputs;
    }
    return take(walker, action_start(inputs));
}

static void walk(struct walker *walker)
{
    static const double HOMINGS[] = {0, 0, 0.25, 0.45};
    struct search *search = walker->search;
    const struct plan *plan = search->plan;
    nanos length = search->settings.segment_length;
    g_autoptr(GArray) inputs = choose_inputs(walker);
    walker->manner =
        (struct manner){.inputs = inputs, .homing = HOMINGS[below(walker, G_N_ELEMENTS(HOMINGS))]};
    walker->manner.patience = inputs->len == 0 ? 1 : 0.02 + 0.3 * g_rand_double(search->chance);
    walker->manner.seeks_the_rare = happens(walker, 0.5);
    bool retraces = walker->directed_actions > 0 && happens(walker, 0.5);
    if (search_may_start(search) && !(retraces && retrace(walker, length)))
        start_anywhere(walker);
    walker->manner.home = plan->situation.inputs;
    nanos end = plan->situation.now +
                (nanos)((double)length * g_rand_double_range(search->chance, 0.3, 1.5));
    for (unsigned refusals = 0;
         plan_has_begun(plan) && plan->situation.now < end && refusals < MOST_REFUSALS;)
        refusals = take(walker, choose_action(walker)) ? 0 : refusals + 1;
}

void walks_fill(struct search *search, nanos budget)
{
    const struct plan *plan = search->plan;
    g_autoptr(GArray) visits = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    struct walker walker = {search, budget, plan->actions.count, .visits = visits};
    for (unsigned fruitless = 0; fruitless < MOST_FRUITLESS_WALKS && search->starts->len > 0 &&
                                 search->trace->stretches.count < MOST_STRETCHES_PLANNED &&
                                 search_may_work(search, UINT64_MAX);) {
        size_t before = plan->actions.count;
        terminal_activity("planning: walks, up to %s of rack time",
                          duration_rounded(plan->committed.length).text);
        walk(&walker);
        fruitless = plan->actions.count > before ? 0 : fruitless + 1;
    }
}
