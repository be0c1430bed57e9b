/* The graph for the couples that only a multiple change can test. */
#include "base/memory.h"
#include "base/terminal.h"
#include "plan/generate/step_graphs.h"

#include <string.h>

enum {
    MOST_CHANGES_TRIED = 2048, /* for each couple, smallest first: all there are, up to 11 inputs */
    WAYS_IN_KEPT = 4,
    WIDEST_ORDER_CHECK = 12,
    MOST_STATES_ON_THE_WAY = 8,
};

struct order_check {
    const struct machine *machine;
    uint32_t from; /* a combination */
    uint32_t changed;
    uint32_t outcome;
    /* For each subset of the changes: the states in which it has been checked. */
    uint8_t counts[1 << WIDEST_ORDER_CHECK];
    uint32_t states[1 << WIDEST_ORDER_CHECK][MOST_STATES_ON_THE_WAY];
};

/* Numbers a subset of `changed` among all such subsets. */
static uint32_t subset_number(uint32_t subset, uint32_t changed)
{
    uint32_t number = 0;
    for (; changed != 0; changed &= changed - 1)
        number = number << 1 | ((subset >> lowest_bit(changed)) & 1);
    return number;
}

/*
 * Whether, with the changes in `seen` behind it, every way of seeing the rest ends in the outcome.
 */
static bool all_ways_agree(struct order_check *check, uint32_t state, uint32_t seen)
{
    uint32_t rest = check->changed & ~seen;
    if (!is_state(state) || rest == 0)
        return state == check->outcome;
    uint32_t number = subset_number(seen, check->changed);
    for (size_t i = 0; i < check->counts[number]; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): set up to the count */
        if (check->states[number][i] == state)
            return true;
    }
    if (check->counts[number] == MOST_STATES_ON_THE_WAY)
        return false;
    check->states[number][check->counts[number]++] = state;
    for (uint32_t more = rest & -rest; more != 0; more = (more - rest) & rest) {
        uint32_t couple = machine_couple(check->machine, state, check->from ^ seen ^ more);
        if (!all_ways_agree(check, machine_next(check->machine, couple), seen | more))
            return false;
    }
    return true;
}

bool change_is_order_free(const struct machine *machine, uint32_t stable, uint32_t changed)
{
    unsigned width = (unsigned)__builtin_popcount(changed);
    if (width <= 1 || width > WIDEST_ORDER_CHECK)
        return width <= 1;
    struct order_check check;
    check.machine = machine;
    check.from = machine_combination_of(machine, stable);
    check.changed = changed;
    check.outcome = machine_next(machine, stable ^ changed);
    memset(check.counts, 0, (size_t)1 << width);
    return all_ways_agree(&check, machine_state_of(machine, stable), 0);
}

struct builder {
    const struct machine *machine;
    uint32_t changes[MOST_CHANGES_TRIED];
    size_t change_count;
    const uint8_t *wanted;
    struct table links; /* the multiple changes */
    size_t sorted_links;
    uint8_t *reached;
    struct table queue; /* stable couples, in the order they were reached */
    size_t followed;
    struct error *error;
};

/* Gosper's method gives the next number with as many bits set. */
static void list_changes(struct builder *builder)
{
    for (unsigned width = 2; width <= builder->machine->input_count; width++) {
        for (uint32_t change = (1U << width) - 1; change < builder->machine->combinations &&
                                                  builder->change_count < MOST_CHANGES_TRIED;) {
            uint32_t carried = change + (change & -change);
            builder->changes[builder->change_count++] = change;
            change = carried | ((change ^ carried) >> 2) >> lowest_bit(change);
        }
    }
}

static bool add_link(struct builder *builder, uint32_t from, uint32_t couple)
{
    return table_append(&builder->links, &(struct link){from, couple | ARC_COSTS}, builder->error);
}

static bool add_order_free_links(struct builder *builder)
{
    const struct machine *machine = builder->machine;
    for (uint32_t couple = 0; couple < machine->next.count; couple++) {
        for (size_t i = 0, kept = 0;
             builder->wanted[couple] && kept < WAYS_IN_KEPT && i < builder->change_count; i++) {
            uint32_t from = couple ^ builder->changes[i];
            if (!machine_is_stable(machine, from) ||
                !change_is_order_free(machine, from, builder->changes[i]))
                continue;
            kept++;
            if (!add_link(builder, from, couple))
                return false;
        }
        if (couple % 1024 == 0)
            terminal_activity("choosing multiple changes: %zu%%",
                              (size_t)couple * 100 / machine->next.count);
    }
    links_sort(&builder->links);
    builder->sorted_links = builder->links.count;
    return true;
}

static bool reach(struct builder *builder, uint32_t couple)
{
    if (!is_state(machine_next(builder->machine, couple)))
        return true;
    uint32_t landing = machine_landing(builder->machine, couple);
    bool is_new = !builder->reached[landing];
    builder->reached[couple] = builder->reached[landing] = true;
    return !is_new || table_append(&builder->queue, &landing, builder->error);
}

static size_t first_link_from(const struct builder *builder, uint32_t tail)
{
    size_t low = 0;
    for (size_t high = builder->sorted_links; low < high;) {
        size_t middle = (low + high) / 2;
        if (TABLE_AT(&builder->links, struct link, middle).tail < tail)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Reaches all that single and order-free changes can. */
static bool spread(struct builder *builder)
{
    bool spreading = true;
    for (; spreading && builder->followed < builder->queue.count; builder->followed++) {
        uint32_t couple = TABLE_AT(&builder->queue, uint32_t, builder->followed);
        for (unsigned i = 0; spreading && i < builder->machine->input_count; i++)
            spreading = reach(builder, couple ^ (1U << i));
        for (size_t i = first_link_from(builder, couple);
             spreading && i < builder->sorted_links &&
             TABLE_AT(&builder->links, struct link, i).tail == couple;
             i++)
            spreading = reach(builder, arc_node(TABLE_AT(&builder->links, struct link, i).arc));
    }
    return spreading;
}

/* `fallback` is some stable couple of the same state that has been reached. */
static bool add_risky_links(struct builder *builder, uint32_t couple, uint32_t fallback)
{
    size_t kept = 0;
    for (size_t i = 0; kept < WAYS_IN_KEPT && i < builder->change_count; i++) {
        uint32_t from = couple ^ builder->changes[i];
        if (!builder->reached[from] || !machine_is_stable(builder->machine, from))
            continue;
        kept++;
        if (!add_link(builder, from, couple))
            return false;
    }
    return (kept > 0 || add_link(builder, fallback, couple)) && reach(builder, couple) &&
           spread(builder);
}

static bool reach_everything(struct builder *builder, uint32_t start)
{
    const struct machine *machine = builder->machine;
    g_autofree bool *completed =
        memory_take(machine_state_count(machine), sizeof(bool), builder->error);
    bool reaching = completed != NULL;
    for (uint32_t combination = 0, couple = 0; reaching && combination < machine->combinations;
         combination++)
        reaching =
            !couple_at_power_up(machine, start, combination, &couple) || reach(builder, couple);
    reaching = reaching && spread(builder);
    for (size_t i = 0; reaching && i < builder->queue.count; i++) {
        uint32_t stable = TABLE_AT(&builder->queue, uint32_t, i);
        uint32_t state = machine_state_of(machine, stable);
        for (uint32_t combination = 0;
             reaching && !completed[state] && combination < machine->combinations; combination++) {
            uint32_t couple = machine_couple(machine, state, combination);
            reaching = !builder->wanted[couple] || builder->reached[couple] ||
                       add_risky_links(builder, couple, stable);
        }
        completed[state] = true;
    }
    links_sort(&builder->links);
    return reaching;
}

static bool add_arcs(const struct builder *builder, struct graph *graph)
{
    size_t next_link = 0;
    for (uint32_t couple = 0; couple < builder->machine->next.count; couple++) {
        if (builder->reached[couple] &&
            !step_graph_add_single_changes(graph, builder->machine, couple, builder->error))
            return false;
        for (; next_link < builder->links.count &&
               TABLE_AT(&builder->links, struct link, next_link).tail == couple;
             next_link++) {
            if (builder->reached[couple] &&
                !graph_add_arc(graph, couple, TABLE_AT(&builder->links, struct link, next_link).arc,
                               builder->error))
                return false;
        }
    }
    return true;
}

struct graph *step_graph_remainder(const struct machine *machine, uint32_t start,
                                   struct error *error)
{
    g_autofree uint8_t *remaining = couple_set_reachable(machine, start, error);
    g_autofree uint8_t *by_single_changes = couple_set_sic_testable(machine, start, error);
    g_autofree uint8_t *reached = couple_set_new(machine, error);
    g_autoptr(Graph) graph =
        remaining && by_single_changes && reached ? graph_new(machine->next.count, error) : NULL;
    if (!graph)
        return NULL;
    for (size_t couple = 0; couple < machine->next.count; couple++)
        remaining[couple] &= !by_single_changes[couple];
    step_graph_require(graph, machine, remaining);

    struct builder builder = {.machine = machine,
                              .wanted = graph->required,
                              .links = TABLE_OF(struct link),
                              .reached = reached,
                              .queue = TABLE_OF(uint32_t),
                              .error = error};
    list_changes(&builder);
    bool built = add_order_free_links(&builder) && reach_everything(&builder, start) &&
                 add_arcs(&builder, graph) && step_graph_finish(graph, machine, start, error);
    table_clear(&builder.links);
    table_clear(&builder.queue);
    return built ? g_steal_pointer(&graph) : NULL;
}
