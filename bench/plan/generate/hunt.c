/*
 * A best-first search. Situations that differ only in how far their timers have got count as one,
 * and those in which the suspect has already gone astray are looked at first.
 */
#include "plan/generate/hunt.h"

#include <string.h>

enum {
    MOST_NODES = 20000,
    STEP_COST = 10,
    LONGEST_WAIT_COST = 50,
    NEW_SEGMENT_COST = 30,

    NOT_ASTRAY_PENALTY = 60,
};

struct key {
    uint32_t state;
    uint32_t suspect_state;
    uint32_t combination;
    uint32_t flags;
    uint64_t astray;
};

struct node {
    uint32_t parent;
    uint32_t cost;
    struct course_action action;
    bool is_goal;
    bool has_dwelt; /* it has let the retentive timer run for a while */
    bool is_expanded;
    struct situation situation;
    struct suspect_state suspect_state;
};

struct search {
    const struct hunt *hunt;
    nanos longest_delay;
    struct key_set keys;
    struct table nodes;
    GPtrArray *waiting; /* for each priority: a GQueue of node numbers, or NULL */
    size_t lowest;
    struct error ignored; /* with no memory left, a search just finds nothing */
};

static struct node *node_at(const struct search *search, uint32_t number)
{
    return &TABLE_AT(&search->nodes, struct node, number);
}

static void enqueue(struct search *search, uint32_t number, size_t priority)
{
    if (priority >= search->waiting->len)
        g_ptr_array_set_size(search->waiting, (int)priority + 1);
    GQueue **queue = (GQueue **)&search->waiting->pdata[priority];
    if (!*queue)
        *queue = g_queue_new();
    g_queue_push_tail(*queue, GUINT_TO_POINTER(number));
    search->lowest = MIN(search->lowest, priority);
}

static uint32_t dequeue(struct search *search)
{
    for (; search->lowest < search->waiting->len; search->lowest++) {
        GQueue *queue = g_ptr_array_index(search->waiting, search->lowest);
        if (queue && !g_queue_is_empty(queue))
            return GPOINTER_TO_UINT(g_queue_pop_head(queue));
    }
    return NO_KEY;
}

static bool states_differ(const struct hunt *hunt, const struct node *node)
{
    const struct model *ours = hunt->course->model;
    const struct model *theirs = hunt->suspect->model;
    return ours->lanes->key_bits == theirs->lanes->key_bits &&
           memcmp(key_set_key(&ours->keys,
                              beliefs_example(hunt->course->beliefs, node->situation.state)),
                  key_set_key(&theirs->keys, node->suspect_state.state),
                  ours->lanes->key_size) != 0;
}

static void offer(struct search *search, const struct node *node)
{
    const struct hunt *hunt = search->hunt;
    bool is_astray = node->is_goal || !hunt->suspect;
    struct key key = {node->situation.state, node->suspect_state.state, node->situation.combination,
                      node->is_goal, 0};
    if (!is_astray) {
        key.astray =
            suspect_timers_astray(&node->suspect_state, &node->situation, hunt->course->tolerance);
        key.flags = (uint32_t)node->has_dwelt << 1 | (uint32_t)(node->suspect_state.retained > 0)
                                                         << 2;
        is_astray = key.astray != 0 || key.flags != 0 || states_differ(hunt, node);
    }
    uint32_t number = 0;
    if ((search->nodes.count >= MOST_NODES && !node->is_goal) ||
        !key_set_add(&search->keys, &key, &number, &search->ignored))
        return;
    if (number < search->nodes.count &&
        (node_at(search, number)->is_expanded || node_at(search, number)->cost <= node->cost))
        return;
    if (!table_extend(&search->nodes, (size_t)number + 1, &search->ignored))
        return;
    *node_at(search, number) = *node;
    enqueue(search, number, node->cost + (is_astray ? 0 : NOT_ASTRAY_PENALTY));
}

static bool is_running(const struct situation *situation, int timer)
{
    for (unsigned i = 0; i < situation->running_count; i++) {
        if ((int)situation->running[i].timer == timer)
            return true;
    }
    return false;
}

static void try_action(struct search *search, uint32_t parent, struct course_action action,
                       bool dwells)
{
    const struct hunt *hunt = search->hunt;
    struct node node = parent == NO_KEY ? (struct node){.cost = hunt->from ? NEW_SEGMENT_COST : 0}
                                        : *node_at(search, parent);
    struct passage passage;
    if (!course_take(hunt->course, &node.situation, action, &passage))
        return;
    nanos waited = MIN(node.situation.now - passage.stretches[0].begin, 4 * search->longest_delay);
    node.parent = parent;
    node.action = action;
    node.is_expanded = false;
    node.cost += (uint32_t)(STEP_COST + LONGEST_WAIT_COST * waited / search->longest_delay);
    if (hunt->suspect) {
        node.is_goal = suspect_follow(hunt->suspect, hunt->course, &node.suspect_state, action,
                                      passage.stretches, passage.count);
        node.has_dwelt = (node.has_dwelt || dwells) &&
                         is_running(&node.situation, hunt->suspect->retentive_timer);
    } else if (hunt->sweep) {
        node.is_goal = sweep_is_unfinished(hunt->sweep, &node.situation);
    } else {
        node.is_goal = node.situation.state == hunt->destination->state &&
                       node.situation.combination == hunt->destination->combination;
    }
    if (node.is_goal ? course_can_close(hunt->course, node.situation)
                     : !hunt->suspect || is_state(node.suspect_state.state))
        offer(search, &node);
}

static void try_wait(struct search *search, uint32_t number, nanos until, bool dwells)
{
    nanos least = 2 * search->hunt->course->tolerance + search->hunt->course->step;
    nanos duration =
        duration_round_up(MAX(until - node_at(search, number)->situation.now, least), MILLISECOND);
    try_action(search, number, (struct course_action){.kind = COURSE_WAIT, .duration = duration},
               dwells);
}

static void expand(struct search *search, uint32_t number)
{
    const struct hunt *hunt = search->hunt;
    node_at(search, number)->is_expanded = true;
    struct node node = *node_at(search, number);
    nanos ours = course_next_expiry(&node.situation);
    nanos theirs = suspect_next_expiry(&node.suspect_state);
    for (size_t i = 0; i < program_input_count(hunt->course->model->program); i++)
        try_action(search, number,
                   (struct course_action){COURSE_APPLY, node.situation.combination ^ (1U << i), 0},
                   false);
    if (ours != FOREVER)
        try_wait(search, number, ours, false);
    if (theirs != FOREVER && theirs < ours)
        try_wait(search, number, theirs + course_resolution(hunt->course), false);
    if (hunt->suspect && !node.has_dwelt && node.suspect_state.retained == 0 &&
        is_running(&node.situation, hunt->suspect->retentive_timer))
        try_wait(search, number, node.situation.now + hunt->suspect->least_retained, true);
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

static bool search_from(const struct hunt *hunt, bool from_here, bool from_starts, GArray *actions)
{
    g_autoptr(GPtrArray) waiting = g_ptr_array_new_with_free_func(free_queue);
    struct search search = {hunt, longest_delay_of(hunt->course->model->program),
                            key_set_new(sizeof(struct key)), TABLE_OF(struct node),
                            .waiting = waiting};
    if (from_here && (!hunt->suspect || is_state(hunt->suspect_state.state)))
        offer(&search, &(struct node){.parent = NO_KEY,
                                      .action.kind = COURSE_WAIT,
                                      .situation = *hunt->from,
                                      .suspect_state = hunt->suspect_state});
    for (size_t i = 0; from_starts && i < hunt->starts->len; i++)
        try_action(
            &search, NO_KEY,
            (struct course_action){COURSE_START, g_array_index(hunt->starts, uint32_t, i), 0},
            false);

    uint32_t number = 0;
    while ((number = dequeue(&search)) != NO_KEY && !node_at(&search, number)->is_goal) {
        if (!node_at(&search, number)->is_expanded)
            expand(&search, number);
    }
    for (uint32_t at = number; at != NO_KEY; at = node_at(&search, at)->parent) {
        const struct node *node = node_at(&search, at);
        if (node->parent != NO_KEY || node->action.kind == COURSE_START)
            g_array_prepend_val(actions, node->action);
    }
    key_set_clear(&search.keys);
    table_clear(&search.nodes);
    return number != NO_KEY;
}

bool hunt_search(const struct hunt *hunt, GArray *actions)
{
    if (!hunt->from || !hunt->avoids_new_segments)
        return search_from(hunt, hunt->from != NULL, true, actions);
    return search_from(hunt, true, false, actions) ||
           (hunt->suspect && !hunt->forbids_new_segments &&
            search_from(hunt, false, true, actions));
}
