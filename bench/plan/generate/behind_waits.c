#include "plan/generate/behind_waits.h"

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

bool behind_waits_begin(struct behind_waits *behind, const struct machine *machine,
                        const struct plan *plan, struct error *error)
{
    *behind = (struct behind_waits){machine,
                                    plan,
                                    0,
                                    couple_set_new(machine, error),
                                    memory_take(machine_state_count(machine), 1, error),
                                    .changes = key_set_new(2 * sizeof(uint32_t))};
    for (uint32_t state = 0; behind->states && state < machine_state_count(machine); state++)
        behind->states[state] = machine_running(machine, state) == 0 ? STATE_QUIET : 0;
    return behind->couples && behind->states;
}

void behind_waits_clear(struct behind_waits *behind)
{
    g_free(behind->couples);
    g_free(behind->states);
    key_set_clear(&behind->changes);
}

static uint32_t combination_of(const struct behind_waits *behind, uint32_t inputs)
{
    struct values values;
    trace_inputs(behind->plan->planning->trace, inputs, &values);
    return (uint32_t)values.bits.word[0];
}

/* A reference numbers its states otherwise than a machine. False for NO_STATE. */
static bool couple_of(const struct behind_waits *behind, uint32_t quiet_state, uint32_t inputs,
                      uint32_t *couple)
{
    const struct reference *reference = behind->plan->planning->reference;
    const struct lanes *lanes = behind->machine->lanes;
    if (quiet_state == NO_STATE)
        return false;
    g_autofree uint8_t *key = g_malloc0(lanes->key_size);
    for (size_t i = 0; i < lanes->key_bits; i++)
        key[i / 8] |=
            (uint8_t)(snapshot_bit(reference->layout, reference_snapshot(reference, quiet_state),
                                   lanes->key_slots[i])
                      << (i % 8));
    uint32_t state = key_set_find(&behind->machine->states, key);
    *couple = machine_couple(behind->machine, state, combination_of(behind, inputs));
    return state != NO_KEY;
}

/* False if a timer may be running. */
static bool find_couple(const struct behind_waits *behind, const struct situation *situation,
                        uint32_t *couple)
{
    return couple_of(behind, situation_is_quiet(situation) ? situation->state : NO_STATE,
                     situation->inputs, couple);
}

static bool note_action(struct behind_waits *behind, const struct planned_action *planned,
                        struct error *error)
{
    const struct machine *machine = behind->machine;
    uint32_t inputs = trace_stretch(behind->plan->planning->trace, planned->first_stretch)->inputs;
    uint8_t mark = COUPLE_TESTED | (behind->has_begun ? 0 : COUPLE_SWEPT);
    uint32_t couple = 0;
    if (couple_of(behind, planned->quiet_state, inputs, &couple)) {
        uint8_t *flags = &behind->states[machine_state_of(machine, couple)];
        if (!(*flags & STATE_VISITED))
            *flags |= STATE_VISITED | (behind->has_begun ? STATE_BEHIND_WAIT : 0);
        behind->couples[couple] |= mark;
    }
    if (planned->action.kind != STRETCH_WRITE ||
        !couple_of(behind, planned[-1].quiet_state, inputs, &couple))
        return true;
    behind->couples[couple] |= mark;
    uint32_t change[] = {machine_state_of(machine, couple), machine_next(machine, couple)};
    uint32_t number = 0;
    return key_set_add(&behind->changes, change, &number, error);
}

bool behind_waits_catch_up(struct behind_waits *behind, struct error *error)
{
    bool is_noted = true;
    while (is_noted && behind->actions_noted < behind->plan->actions.count)
        is_noted = note_action(behind, plan_action(behind->plan, behind->actions_noted++), error);
    return is_noted;
}

static uint32_t couple_at(const struct region *region, uint32_t node)
{
    return *(const uint32_t *)key_set_key(&region->couples, node);
}

/* Nothing leads back from a couple that is swept, or the region's first would be swept too. */
static bool link_couple(const struct behind_waits *behind, struct region *region, uint32_t tail,
                        uint32_t couple, uint32_t cost, struct error *error)
{
    uint32_t next = machine_next(behind->machine, couple);
    uint32_t node = 0;
    if (!is_state(next) || !(behind->states[next] & STATE_QUIET) ||
        (behind->couples[couple] & COUPLE_SWEPT))
        return true;
    return key_set_add(&region->couples, &couple, &node, error) &&
           table_append(&region->links, &(struct link){tail, node | cost}, error);
}

static struct graph *explore(const struct behind_waits *behind, struct region *region,
                             uint32_t first, struct error *error)
{
    const struct machine *machine = behind->machine;
    uint32_t count = 0;
    bool linked = key_set_add(&region->couples, &first, &count, error);
    for (; linked && count < key_set_count(&region->couples); count++) {
        uint32_t couple = couple_at(region, count);
        bool is_stable = machine_is_stable(machine, couple);
        linked = is_stable ||
                 link_couple(behind, region, count, machine_landing(machine, couple), 0, error);
        for (unsigned i = 0; linked && is_stable && i < machine->input_count; i++)
            linked = link_couple(behind, region, count, couple ^ (1U << i), ARC_COSTS, error);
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

static bool plan_walk(struct behind_waits *behind, const struct region *region, struct graph *graph,
                      struct table *combinations, struct error *error)
{
    uint32_t count = 0;
    g_autofree uint32_t *components = graph_components(graph, &count, error);
    if (!components)
        return false;
    for (uint32_t node = 0; node < graph->source; node++) {
        uint8_t *flags = &behind->couples[couple_at(region, node)];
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
            machine_combination_of(behind->machine, couple_at(region, arc_node(arc)));
        planned = !arc_cost(arc) || table_append(combinations, &combination, error);
    }
    return planned;
}

bool behind_waits_plan_round(struct behind_waits *behind, struct table *combinations,
                             struct error *error)
{
    uint32_t couple = 0;
    if (!find_couple(behind, &behind->plan->situation, &couple) ||
        (behind->couples[couple] & COUPLE_SWEPT))
        return true;
    struct region region = {key_set_new(sizeof(uint32_t)), TABLE_OF(struct link)};
    g_autoptr(Graph) graph = explore(behind, &region, couple, error);
    bool planned = graph && plan_walk(behind, &region, graph, combinations, error);
    key_set_clear(&region.couples);
    table_clear(&region.links);
    return planned;
}

static bool find_couple_behind_wait(const struct behind_waits *behind,
                                    const struct situation *situation, uint32_t *couple)
{
    return find_couple(behind, situation, couple) &&
           (behind->states[machine_state_of(behind->machine, *couple)] & STATE_BEHIND_WAIT);
}

static bool can_end_with(const struct planning *planning, const struct situation *here,
                         uint32_t inputs)
{
    struct situation situation;
    struct passage passage;
    situation_copy(&situation, here);
    return forecast_take(planning, &situation, (struct action){STRETCH_WRITE, .inputs = inputs},
                         &passage) &&
           forecast_closed_length(planning, &situation) < FOREVER;
}

bool behind_waits_find_exit(const struct behind_waits *behind, const struct situation *here,
                            uint32_t *inputs)
{
    const struct machine *machine = behind->machine;
    const struct planning *planning = behind->plan->planning;
    uint32_t couple = 0;
    if (!find_couple_behind_wait(behind, here, &couple))
        return false;
    for (unsigned i = 0; i < machine->input_count; i++) {
        uint32_t change[] = {machine_state_of(machine, couple),
                             machine_next(machine, couple ^ (1U << i))};
        if (!is_state(change[1]) || change[1] == change[0] ||
            key_set_find(&behind->changes, change) != NO_KEY)
            continue;
        *inputs = trace_with_input(planning->trace, here->inputs, i, !((couple >> i) & 1));
        if (can_end_with(planning, here, *inputs))
            return true;
    }
    return false;
}

bool behind_waits_is_unfinished(const struct behind_waits *behind, const struct situation *here)
{
    uint32_t couple = 0;
    uint32_t inputs = 0;
    return find_couple_behind_wait(behind, here, &couple) &&
           (!(behind->couples[couple] & COUPLE_SWEPT) ||
            behind_waits_find_exit(behind, here, &inputs));
}
