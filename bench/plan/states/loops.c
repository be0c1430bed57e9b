#include "plan/states/loops.h"

#include "base/texts.h"
#include "plan/route/graph.h"
#include "plan/states/condition.h"

#include <string.h>

enum {
    MOST_LOOPS = 8
}; /* of each kind; any more are taken together with the last */

/* A loop, before it is put into words. */
struct motion {
    uint8_t *members; /* for each key bit: whether it moves */
    uint64_t *combinations;
};

struct finder {
    const struct machine *machine;
    GArray *loops;
};

static void clear_motion(void *data)
{
    struct motion *loop = data;
    g_free(loop->members);
    g_free(loop->combinations);
}

static void note_loop(const struct finder *finder, const uint8_t *members, uint32_t block,
                      uint64_t lanes)
{
    size_t size = finder->machine->lanes->key_bits;
    size_t index = 0;
    while (index < finder->loops->len &&
           memcmp(g_array_index(finder->loops, struct motion, index).members, members, size) != 0)
        index++;
    if (index == finder->loops->len && index < MOST_LOOPS) {
        struct motion loop = {g_malloc0(size + 1),
                              g_new0(uint64_t, condition_words(finder->machine))};
        g_array_append_val(finder->loops, loop);
    }
    struct motion *loop = &g_array_index(finder->loops, struct motion, MIN(index, MOST_LOOPS - 1));
    for (size_t bit = 0; bit < size; bit++)
        loop->members[bit] |= members[bit];
    loop->combinations[block] |= lanes;
}

static void note_oscillations_after(const struct finder *finder, struct move move, uint64_t wanted)
{
    struct lanes *lanes = finder->machine->lanes;
    g_autofree uint8_t *members = g_malloc0(lanes->key_bits + 1);
    machine_replay_move(finder->machine, move);
    lanes_trace_cycle(lanes);
    for (uint64_t left = lanes->oscillating & wanted; left != 0;) {
        uint64_t alike = left;
        for (size_t bit = 0; bit < lanes->key_bits; bit++) {
            members[bit] = (lanes->moved[bit] >> lowest_bit(left)) & 1;
            alike &= members[bit] ? lanes->moved[bit] : ~lanes->moved[bit];
        }
        note_loop(finder, members, move.combination / LANES, alike);
        left &= ~alike;
    }
}

static void find_oscillations(const struct finder *finder)
{
    const struct machine *machine = finder->machine;
    for (uint32_t first = 0; first < machine->combinations; first += LANES) {
        note_oscillations_after(finder, (struct move){POWER_UP, first, NO_TIMER}, UINT64_MAX);
        for (uint32_t state = 0; state < machine_state_count(machine); state++)
            note_oscillations_after(finder, (struct move){state, first, NO_TIMER}, UINT64_MAX);
    }
    for (size_t i = 0; i < machine->expiries.count; i++) {
        struct expiry expiry = TABLE_AT(&machine->expiries, struct expiry, i);
        struct move move = {machine_state_of(machine, expiry.couple),
                            machine_combination_of(machine, expiry.couple), expiry.timer};
        if (expiry.next == OSCILLATES)
            note_oscillations_after(finder, move, UINT64_C(1) << (move.combination % LANES));
    }
}

static uint32_t expiry_landing(const struct machine *machine, struct expiry expiry)
{
    return machine_couple(machine, expiry.next, machine_combination_of(machine, expiry.couple));
}

/* The components of the graph whose arcs are expiries, with the inputs held. */
static uint32_t *find_expiry_components(const struct machine *machine, struct error *error)
{
    g_auto(Table) links = TABLE_OF(struct link);
    uint32_t source = (uint32_t)machine->next.count;
    uint32_t count = 0;
    for (size_t i = 0; i < machine->expiries.count; i++) {
        struct expiry expiry = TABLE_AT(&machine->expiries, struct expiry, i);
        /* A cycle goes on only through states in which a timer runs. */
        if (!is_state(expiry.next) || machine_running(machine, expiry.next) == 0)
            continue;
        if (!table_append(&links, &(struct link){expiry.couple, expiry_landing(machine, expiry)},
                          error) ||
            !table_append(&links, &(struct link){source, expiry.couple}, error))
            return NULL;
    }
    g_autoptr(Graph) graph = graph_from_links(source, &links, error);
    return graph ? graph_components(graph, &count, error) : NULL;
}

struct cycle {
    uint32_t combination;
    uint8_t members[];
};

static void add_to_cycle(const struct machine *machine, GHashTable *cycles, uint32_t component,
                         struct expiry expiry)
{
    const struct lanes *lanes = machine->lanes;
    struct cycle *cycle = g_hash_table_lookup(cycles, GUINT_TO_POINTER(component));
    if (!cycle) {
        cycle = g_malloc0(sizeof *cycle + lanes->key_bits + 1);
        cycle->combination = machine_combination_of(machine, expiry.couple);
        g_hash_table_insert(cycles, GUINT_TO_POINTER(component), cycle);
    }
    machine_replay_move(machine, (struct move){machine_state_of(machine, expiry.couple),
                                               cycle->combination, expiry.timer});
    for (size_t bit = 0; bit < lanes->key_bits; bit++)
        cycle->members[bit] |= (lanes->moved[bit] >> (cycle->combination % LANES)) & 1;
}

static bool find_timer_cycles(const struct finder *finder, struct error *error)
{
    const struct machine *machine = finder->machine;
    g_autofree uint32_t *component = find_expiry_components(machine, error);
    g_autoptr(GHashTable) cycles = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (size_t i = 0; component && i < machine->expiries.count; i++) {
        struct expiry expiry = TABLE_AT(&machine->expiries, struct expiry, i);
        if (is_state(expiry.next) && component[expiry.couple] != NO_NODE &&
            component[expiry.couple] == component[expiry_landing(machine, expiry)])
            add_to_cycle(machine, cycles, component[expiry.couple], expiry);
    }
    for (size_t i = 0; component && g_hash_table_size(cycles) > 0 && i < machine->next.count; i++) {
        const struct cycle *cycle = g_hash_table_lookup(cycles, GUINT_TO_POINTER(component[i]));
        if (cycle)
            note_loop(finder, cycle->members, cycle->combination / LANES,
                      UINT64_C(1) << (cycle->combination % LANES));
    }
    return component != NULL;
}

static struct loop *put_into_words(const struct machine *machine, const struct motion *motion,
                                   enum loop_kind kind)
{
    g_autofree char *condition = condition_text(machine, motion->combinations, true);
    struct loop *loop = g_new(struct loop, 1);
    loop->kind = kind;
    loop->members = texts_new();
    loop->input_condition = condition_text(machine, motion->combinations, false);
    loop->condition = g_strdup(
        strlen(condition) < strlen(loop->input_condition) ? condition : loop->input_condition);
    for (size_t bit = 0; bit < machine->lanes->key_bits; bit++) {
        const struct variable *variable = NULL;
        const char *name =
            motion->members[bit] ? lanes_bit_name(machine->lanes, bit, &variable) : NULL;
        if (name)
            texts_add(loop->members, "%s", name);
    }
    return loop;
}

static void report(const struct finder *finder, enum loop_kind kind, GPtrArray *loops)
{
    for (size_t i = 0; i < finder->loops->len; i++)
        g_ptr_array_add(
            loops,
            put_into_words(finder->machine, &g_array_index(finder->loops, struct motion, i), kind));
    g_array_set_size(finder->loops, 0);
}

static void free_loop(void *data)
{
    struct loop *loop = data;
    g_ptr_array_unref(loop->members);
    g_free(loop->condition);
    g_free(loop->input_condition);
    g_free(loop);
}

GPtrArray *loops_new(void)
{
    return g_ptr_array_new_with_free_func(free_loop);
}

const struct loop *loops_at(const GPtrArray *loops, size_t index)
{
    return g_ptr_array_index(loops, index);
}

bool loops_find(const struct machine *machine, GPtrArray *loops, struct error *error)
{
    g_autoptr(GArray) found = g_array_new(FALSE, TRUE, sizeof(struct motion));
    g_array_set_clear_func(found, clear_motion);
    struct finder finder = {machine, found};
    if (machine->oscillates)
        find_oscillations(&finder);
    report(&finder, LOOP_OSCILLATION, loops);
    if (machine->expiries.count > 0 && !find_timer_cycles(&finder, error))
        return false;
    report(&finder, LOOP_TIMER_CYCLE, loops);
    return true;
}

char *loop_describe(const struct loop *loop)
{
    g_autofree char *members = texts_join(loop->members, ", ");
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s, in the loop %s, when %s",
                    loop->kind == LOOP_OSCILLATION ? "an oscillation" : "a cycle through a timer",
                    members, loop->condition);
    if (strcmp(loop->condition, loop->input_condition) != 0)
        g_string_append_printf(text, " (that is: %s)", loop->input_condition);
    return g_string_free(text, FALSE);
}
