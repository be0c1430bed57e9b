#include "plan/generate/sweep.h"

#include "base/memory.h"
#include "plan/route/cover.h"
#include "plan/states/couple_set.h"

enum {
    COUPLE_TESTED = 1,
    COUPLE_SWEPT = 2, /* all that a round from it could test is tested */
};

enum {
    STATE_QUIET = 1,
    STATE_VISITED = 2,
    STATE_BEHIND_WAIT = 4,
};

/* The couples that can be reached with no timer running. The first is where it all starts. */
struct region {
    struct key_set couples;
    struct table links;
};

bool sweep_begin(struct sweep *sweep, const struct machine *machine, const struct course *course,
                 struct error *error)
{
    *sweep = (struct sweep){machine, course, couple_set_new(machine, error),
                            memory_take(machine_state_count(machine), 1, error),
                            .changes = key_set_new(2 * sizeof(uint32_t))};
    for (uint32_t state = 0; sweep->states && state < machine_state_count(machine); state++)
        sweep->states[state] = machine_running(machine, state) == 0 ? STATE_QUIET : 0;
    return sweep->couples && sweep->states;
}

void sweep_clear(struct sweep *sweep)
{
    g_free(sweep->couples);
    g_free(sweep->states);
    key_set_clear(&sweep->changes);
}

/* A model numbers its states otherwise than a machine. False if a timer may be running. */
static bool find_couple(const struct sweep *sweep, const struct situation *situation,
                        uint32_t *couple)
{
    if (situation->running_count > 0 || is_belief(situation->state))
        return false;
    uint32_t state = key_set_find(&sweep->machine->states,
                                  key_set_key(&sweep->course->model->keys, situation->state));
    *couple = machine_couple(sweep->machine, state, situation->combination);
    return state != NO_KEY;
}

bool sweep_note(struct sweep *sweep, const struct situation *before, struct course_action action,
                const struct situation *after, struct error *error)
{
    const struct machine *machine = sweep->machine;
    uint8_t mark = COUPLE_TESTED | (sweep->is_behind_wait ? 0 : COUPLE_SWEPT);
    uint32_t couple = 0;
    if (find_couple(sweep, after, &couple)) {
        uint8_t *flags = &sweep->states[machine_state_of(machine, couple)];
        if (!(*flags & STATE_VISITED))
            *flags |= STATE_VISITED | (sweep->is_behind_wait ? STATE_BEHIND_WAIT : 0);
        sweep->couples[couple] |= mark;
    }
    if (action.kind != COURSE_APPLY || !find_couple(sweep, before, &couple))
        return true;
    uint32_t state = machine_state_of(machine, couple);
    couple = machine_couple(machine, state, action.combination);
    sweep->couples[couple] |= mark;
    uint32_t change[] = {state, machine_next(machine, couple)};
    uint32_t number = 0;
    return key_set_add(&sweep->changes, change, &number, error);
}

static uint32_t couple_at(const struct region *region, uint32_t node)
{
    return *(const uint32_t *)key_set_key(&region->couples, node);
}

/* Nothing leads back from a couple that is swept, or the region's first would be swept too. */
static bool link_couple(const struct sweep *sweep, struct region *region, uint32_t tail,
                        uint32_t couple, uint32_t cost, struct error *error)
{
    uint32_t next = machine_next(sweep->machine, couple);
    uint32_t node = 0;
    if (!is_state(next) || !(sweep->states[next] & STATE_QUIET) ||
        (sweep->couples[couple] & COUPLE_SWEPT))
        return true;
    return key_set_add(&region->couples, &couple, &node, error) &&
           table_append(&region->links, &(struct link){tail, node | cost}, error);
}

static struct graph *explore(const struct sweep *sweep, struct region *region, uint32_t first,
                             struct error *error)
{
    const struct machine *machine = sweep->machine;
    uint32_t count = 0;
    bool linked = key_set_add(&region->couples, &first, &count, error);
    for (; linked && count < key_set_count(&region->couples); count++) {
        uint32_t couple = couple_at(region, count);
        bool is_stable = machine_is_stable(machine, couple);
        linked = is_stable ||
                 link_couple(sweep, region, count, machine_landing(machine, couple), 0, error);
        for (unsigned i = 0; linked && is_stable && i < machine->input_count; i++)
            linked = link_couple(sweep, region, count, couple ^ (1U << i), ARC_COSTS, error);
    }
    uint32_t source = count;
    uint32_t sink = count + 1;
    for (uint32_t node = 0; linked && node < count; node++)
        linked = !machine_is_stable(machine, couple_at(region, node)) ||
                 table_append(&region->links, &(struct link){node, sink}, error);
    return linked && table_append(&region->links, &(struct link){source, ARC_COSTS}, error)
               ? graph_from_links(count, &region->links, error)
               : NULL;
}

static bool plan_walk(struct sweep *sweep, const struct region *region, struct graph *graph,
                      struct table *combinations, struct error *error)
{
    uint32_t count = 0;
    g_autofree uint32_t *components = graph_components(graph, &count, error);
    if (!components)
        return false;
    for (uint32_t node = 0; node < graph->source; node++) {
        uint8_t *flags = &sweep->couples[couple_at(region, node)];
        if (components[node] != components[0])
            continue;
        graph->required[node] = node == 0 || !(*flags & COUPLE_TESTED);
        *flags |= COUPLE_SWEPT;
    }
    g_auto(Cover) cover = {0};
    bool planned = cover_plan(graph, &cover, error);
    /* One walk is enough for one component, and its first arc only leads here. */
    for (size_t i = 1; planned && i < cover.route.count; i++) {
        uint32_t arc = TABLE_AT(&cover.route, uint32_t, i);
        if (arc_node(arc) == graph->sink)
            break;
        uint32_t combination =
            machine_combination_of(sweep->machine, couple_at(region, arc_node(arc)));
        planned = !arc_cost(arc) || table_append(combinations, &combination, error);
    }
    return planned;
}

bool sweep_plan_round(struct sweep *sweep, const struct situation *here, struct table *combinations,
                      struct error *error)
{
    uint32_t couple = 0;
    if (!find_couple(sweep, here, &couple) || (sweep->couples[couple] & COUPLE_SWEPT))
        return true;
    struct region region = {key_set_new(sizeof(uint32_t)), TABLE_OF(struct link)};
    g_autoptr(Graph) graph = explore(sweep, &region, couple, error);
    bool planned = graph && plan_walk(sweep, &region, graph, combinations, error);
    key_set_clear(&region.couples);
    table_clear(&region.links);
    return planned;
}

static bool find_couple_behind_wait(const struct sweep *sweep, const struct situation *situation,
                                    uint32_t *couple)
{
    return find_couple(sweep, situation, couple) &&
           (sweep->states[machine_state_of(sweep->machine, *couple)] & STATE_BEHIND_WAIT);
}

static bool can_end_with(const struct course *course, struct situation situation,
                         uint32_t combination)
{
    struct passage passage;
    return course_take(course, &situation, (struct course_action){COURSE_APPLY, combination, 0},
                       &passage) &&
           course_can_close(course, situation);
}

bool sweep_find_exit(const struct sweep *sweep, const struct situation *here, uint32_t *combination)
{
    const struct machine *machine = sweep->machine;
    uint32_t couple = 0;
    if (!find_couple_behind_wait(sweep, here, &couple))
        return false;
    for (unsigned i = 0; i < machine->input_count; i++) {
        uint32_t change[] = {machine_state_of(machine, couple),
                             machine_next(machine, couple ^ (1U << i))};
        *combination = here->combination ^ (1U << i);
        if (is_state(change[1]) && change[1] != change[0] &&
            key_set_find(&sweep->changes, change) == NO_KEY &&
            can_end_with(sweep->course, *here, *combination))
            return true;
    }
    return false;
}

bool sweep_is_unfinished(const struct sweep *sweep, const struct situation *here)
{
    uint32_t couple = 0;
    uint32_t combination = 0;
    return find_couple_behind_wait(sweep, here, &couple) &&
           (!(sweep->couples[couple] & COUPLE_SWEPT) || sweep_find_exit(sweep, here, &combination));
}
