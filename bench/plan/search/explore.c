#include "plan/search/explore.h"

#include <string.h>

enum {
    STEP_COST = 10,
    LONGEST_WAIT_COST = 50,
    NEW_SEGMENT_COST = 30,
    NOT_ASTRAY_PENALTY = 60,
    OLD_COST_DIVISOR = 16, /* newest first, the way to the last novelty hardly counts */
    MOST_NODES_FOR_ONE_KEPT = 8,
};

struct node_key {
    uint32_t state;
    uint32_t inputs;
    uint64_t divergence;
    uint32_t plant;
    uint16_t is_goal;
    uint16_t has_dwelt;
};

struct node {
    uint32_t parent;
    uint32_t cost;
    uint32_t cost_when_new; /* of the latest node on the way here that had something new */
    struct action action;
    bool is_goal;
    bool is_expanded;
    struct situation *situation; /* only the part that is in use */
    uint64_t *row;
};

struct explorer {
    struct trial *trial;
    enum explore_order order;
    nanos longest_delay;
    struct key_set keys;
    struct table nodes;
    GPtrArray *waiting; /* for each priority: a GQueue of node numbers, or NULL */
    size_t lowest;
    size_t tries;
    struct key_set seen;  /* each value that a bit or a number has had */
    uint64_t *seen_bits;  /* for each word of a snapshot: ones, zeros, and differences */
    struct error ignored; /* with no memory left, a search just finds nothing */
};

static struct node *node_at(const struct explorer *explorer, uint32_t number)
{
    return &TABLE_AT(&explorer->nodes, struct node, number);
}

static void enqueue(struct explorer *explorer, uint32_t number, size_t priority)
{
    if (priority >= explorer->waiting->len)
        g_ptr_array_set_size(explorer->waiting, (int)priority + 1);
    GQueue **queue = (GQueue **)&explorer->waiting->pdata[priority];
    if (!*queue)
        *queue = g_queue_new();
    g_queue_push_tail(*queue, GUINT_TO_POINTER(number));
    explorer->lowest = MIN(explorer->lowest, priority);
}

static uint32_t dequeue(struct explorer *explorer)
{
    for (; explorer->lowest < explorer->waiting->len; explorer->lowest++) {
        GQueue *queue = g_ptr_array_index(explorer->waiting, explorer->lowest);
        if (queue && !g_queue_is_empty(queue))
            return GPOINTER_TO_UINT(g_queue_pop_head(queue));
    }
    return NO_KEY;
}

static bool has_something_new(struct explorer *explorer)
{
    const struct trial *trial = explorer->trial;
    const struct planning *planning = &trial->search->planning;
    const struct layout *layout = trial->search->layout;
    const uint64_t *ours = reference_snapshot(
        planning->reference, beliefs_example(planning->beliefs, trial->situation.state));
    size_t numbers_seen = key_set_count(&explorer->seen);
    uint64_t unseen = 0;
    for (size_t i = 0; i < layout->bit_words; i++) {
        const uint64_t kinds[] = {ours[i], ~ours[i],
                                  trial->goal->fault ? ours[i] ^ trial->row[i] : 0};
        for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++) {
            unseen |= kinds[kind] & ~explorer->seen_bits[3 * i + kind];
            explorer->seen_bits[3 * i + kind] |= kinds[kind];
        }
    }
    for (uint64_t i = layout->bit_words; i < layout->words; i++) {
        uint32_t number = 0;
        key_set_add(&explorer->seen, (uint64_t[]){i, ours[i]}, &number, &explorer->ignored);
    }
    return unseen != 0 || key_set_count(&explorer->seen) > numbers_seen;
}

static size_t priority_of(const struct explorer *explorer, const struct node *node, bool is_astray)
{
    if (explorer->order == SHORTEST_FIRST)
        return node->cost + (is_astray ? 0 : NOT_ASTRAY_PENALTY);
    return node->is_goal ? 0
                         : node->cost - node->cost_when_new +
                               node->cost_when_new / OLD_COST_DIVISOR + (is_astray ? 0 : STEP_COST);
}

/* The node is where the trial stands. */
static void offer(struct explorer *explorer, struct node node)
{
    const struct trial *trial = explorer->trial;
    struct node_key key = {trial->situation.state,
                           trial->situation.inputs,
                           node.is_goal ? 0 : trial_divergence(trial),
                           trial->situation.plant,
                           node.is_goal,
                           trial_has_dwelt(trial)};
    uint32_t number = 0;
    if (!key_set_add(&explorer->keys, &key, &number, &explorer->ignored) ||
        (number < explorer->nodes.count && (node_at(explorer, number)->is_expanded ||
                                            node_at(explorer, number)->cost <= node.cost)) ||
        !table_extend(&explorer->nodes, (size_t)number + 1, &explorer->ignored))
        return;
    if (explorer->order == NEWEST_FIRST && has_something_new(explorer))
        node.cost_when_new = node.cost;
    node.situation = g_memdup2(&trial->situation, situation_size(&trial->situation));
    node.row =
        g_memdup2(trial->row, follower_row_words(trial->search->layout) * sizeof *trial->row);
    g_free(node_at(explorer, number)->situation);
    g_free(node_at(explorer, number)->row);
    *node_at(explorer, number) = node;
    enqueue(
        explorer, number,
        priority_of(explorer, &node,
                    node.is_goal || !trial->goal->fault || key.divergence != 0 || key.has_dwelt));
}

static void stand_at(const struct explorer *explorer, uint32_t number)
{
    struct trial *trial = explorer->trial;
    const struct node *node = node_at(explorer, number);
    memcpy(&trial->situation, node->situation, offsetof(struct situation, running));
    memcpy(&trial->situation, node->situation, situation_size(&trial->situation));
    memcpy(trial->row, node->row, follower_row_words(trial->search->layout) * sizeof *trial->row);
}

/* A start takes the place of `from`, if that is one too. */
static void try_action(struct explorer *explorer, uint32_t from, struct action action)
{
    struct trial *trial = explorer->trial;
    bool starts = action.kind == STRETCH_START;
    struct node node = {starts ? NO_KEY : from,
                        plan_has_begun(trial->search->plan) ? NEW_SEGMENT_COST : 0,
                        .action = action};
    if (from != NO_KEY) {
        stand_at(explorer, from);
        node.cost = node_at(explorer, from)->cost;
        node.cost_when_new = node_at(explorer, from)->cost_when_new;
    }
    nanos began = starts ? 0 : trial->situation.now;
    enum trial_result result = trial_take(trial, action);
    explorer->tries++;
    if (result == TRIAL_REFUSED)
        return;
    nanos waited = MIN(trial->situation.now - began, 4 * explorer->longest_delay);
    node.cost += (uint32_t)((starts && from != NO_KEY ? STEP_COST / 2 : STEP_COST) +
                            LONGEST_WAIT_COST * waited / explorer->longest_delay);
    node.is_goal = result == TRIAL_SUCCEEDS;
    offer(explorer, node);
}

static void try_write(struct explorer *explorer, uint32_t from, struct action write)
{
    bool may_start_otherwise = node_at(explorer, from)->action.kind == STRETCH_START &&
                               !explorer->trial->search->settings.starts_at_rest;
    try_action(explorer, from, write);
    if (may_start_otherwise)
        try_action(explorer, from, action_start(write.inputs));
}

static void try_each_input(struct explorer *explorer, uint32_t from, uint32_t held)
{
    const struct search *search = explorer->trial->search;
    const GArray *inputs = explorer->trial->reach->inputs;
    for (size_t i = 0; i < inputs->len; i++) {
        size_t input = g_array_index(inputs, uint32_t, i);
        const GArray *values = stimuli_values(search->stimuli, input);
        for (size_t j = 0; j < values->len; j++) {
            uint32_t changed =
                trace_with_input(search->trace, held, input, g_array_index(values, double, j));
            if (changed != held)
                try_write(explorer, from, action_write(changed));
        }
    }
}

static void expand(struct explorer *explorer, uint32_t number)
{
    struct plant_moves *plant = explorer->trial->search->moves;
    const struct situation *here = &explorer->trial->situation;
    struct action waits[MOST_WAITS];
    node_at(explorer, number)->is_expanded = true;
    stand_at(explorer, number);
    uint32_t held = here->inputs;
    const GArray *moves = plant ? plant_moves_from(plant, here) : NULL;
    size_t count =
        plant && plant_moves_are_urgent(plant, here) ? 0 : trial_list_waits(explorer->trial, waits);
    for (size_t i = 0; i < count; i++)
        try_action(explorer, number, waits[i]);
    for (size_t i = 0; moves && i < moves->len; i++)
        try_write(explorer, number, g_array_index(moves, struct action, i));
    if (!moves)
        try_each_input(explorer, number, held);
}

static void offer_origins(struct explorer *explorer)
{
    const struct search *search = explorer->trial->search;
    enum origins origins = explorer->trial->reach->origins;
    if (origins & FROM_HERE && trial_can_go_on(explorer->trial))
        offer(explorer, (struct node){.parent = NO_KEY, .action.kind = STRETCH_STAY});
    if (!(origins & FROM_POWER_UP) || !search_may_start(search))
        return;
    for (size_t i = 0; i < search->starts->len; i++)
        try_action(explorer, NO_KEY, action_start(g_array_index(search->starts, uint32_t, i)));
    if (plan_has_begun(search->plan) && !search->settings.starts_at_rest)
        try_action(explorer, NO_KEY, action_start(search->plan->situation.inputs));
}

/* Once its extent is used up, it still takes any goal that it has met. */
static uint32_t find_goal(struct explorer *explorer)
{
    size_t extent = explorer->trial->reach->extent;
    uint32_t number = 0;
    offer_origins(explorer);
    while ((number = dequeue(explorer)) != NO_KEY && !node_at(explorer, number)->is_goal) {
        if (!node_at(explorer, number)->is_expanded && explorer->nodes.count < extent &&
            explorer->tries < MOST_NODES_FOR_ONE_KEPT * extent)
            expand(explorer, number);
    }
    return number;
}

static void free_queue(void *queue)
{
    if (queue)
        g_queue_free(queue);
}

static nanos longest_delay_of(const struct program *program)
{
    nanos longest = SECOND;
    for (size_t i = 0; i < program->timers->len; i++)
        longest = MAX(longest, program_timer(program, i)->delay);
    return longest;
}

bool explore_for_path(struct search *search, const struct goal *goal, const struct reach *reach,
                      enum explore_order order, GArray *path)
{
    g_autoptr(Trial) trial = trial_new(search, goal, reach);
    g_autoptr(GPtrArray) waiting = g_ptr_array_new_with_free_func(free_queue);
    g_autofree uint64_t *seen_bits = g_new0(uint64_t, 3 * search->layout->bit_words);
    struct explorer explorer = {trial,
                                order,
                                longest_delay_of(search->program),
                                key_set_new(sizeof(struct node_key)),
                                TABLE_OF(struct node),
                                waiting,
                                .seen = key_set_new(2 * sizeof(uint64_t)),
                                .seen_bits = seen_bits};
    uint32_t found = find_goal(&explorer);
    for (uint32_t at = found; at != NO_KEY; at = node_at(&explorer, at)->parent) {
        const struct node *node = node_at(&explorer, at);
        if (node->parent != NO_KEY || node->action.kind == STRETCH_START)
            g_array_prepend_val(path, node->action);
    }
    for (uint32_t i = 0; i < explorer.nodes.count; i++) {
        g_free(node_at(&explorer, i)->situation);
        g_free(node_at(&explorer, i)->row);
    }
    key_set_clear(&explorer.keys);
    key_set_clear(&explorer.seen);
    table_clear(&explorer.nodes);
    return found != NO_KEY;
}
