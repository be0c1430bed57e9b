#include "sequence/state_graph.h"

#include "base/key_set.h"
#include "base/memory.h"
#include "sequence/legs.h"

#include <string.h>

#define NO_STEP UINT32_MAX
/* In a key, in place of a state: these count from here. */
#define FIRST_LEG (UINT32_C(1) << 31)

enum {
    NO_JUMP = 0
};

/* A position is the stable couple of its state and inputs, and has that couple's number. */
struct couple {
    uint32_t step;       /* one that shows where it leads, or NO_STEP */
    uint32_t first_step; /* of a leg; otherwise the same */
    uint32_t landing;
    uint32_t first_jump;
    bool is_avoided;
};

/* A leg, or a multiple change, that the sequence makes from some position. */
struct jump {
    uint32_t couple;
    uint32_t next;
};

struct visit {
    uint32_t search; /* the latest that reached this position */
    uint32_t from;
    uint32_t couple;
};

struct state_graph {
    const struct sequence *sequence;
    struct key_set keys; /* a state, or NO_TEXT for power-up, and then the inputs */
    struct table couples;
    struct table jumps;
    struct key_set known_jumps;
    struct table starts; /* uint32_t couples */
    struct legs *legs;
    bool *is_covered;
    struct error trouble;

    /* The latest breadth-first search, which later questions carry on. */
    struct visit *visits;
    uint32_t *queue;
    size_t queue_length;
    size_t expanded;
    uint32_t search;
    uint32_t root;
    bool allows_several;
};

struct key {
    uint32_t state;
    uint8_t inputs[MAX_SIGNALS / 8];
};

static struct couple *couple_at(const struct state_graph *graph, uint32_t number)
{
    return &TABLE_AT(&graph->couples, struct couple, number);
}

static struct key key_for(uint32_t state, struct bits inputs)
{
    struct key key = {.state = state};
    for (size_t i = 0; i < sizeof key.inputs; i++)
        key.inputs[i] = (uint8_t)(inputs.word[i / 8] >> (i % 8 * 8));
    return key;
}

/* False if the step contradicts an earlier one, or memory runs out. */
static bool learn_couple(struct state_graph *graph, uint32_t from_state, size_t index,
                         uint32_t landing, uint32_t *number)
{
    struct step step = sequence_step(graph->sequence, index);
    struct key key = key_for(from_state, step.inputs);
    if (!key_set_add(&graph->keys, &key, number, &graph->trouble))
        return false;
    struct couple couple = {.step = (uint32_t)index,
                            .first_step = (uint32_t)index,
                            .landing = landing == NO_KEY ? *number : landing};
    if (*number == graph->couples.count)
        return table_append(&graph->couples, &couple, &graph->trouble) &&
               (from_state != NO_TEXT || table_append(&graph->starts, number, &graph->trouble));
    if (couple_at(graph, *number)->step == NO_STEP)
        couple_at(graph, *number)->step = couple_at(graph, *number)->first_step = couple.step;
    struct step earlier = sequence_step(graph->sequence, couple_at(graph, *number)->step);
    return couple_at(graph, *number)->landing == couple.landing &&
           !bits_any(bits_and(expectation_mismatch(&earlier.expected, step.expected.values),
                              step.expected.checked));
}

static bool learn_jump(struct state_graph *graph, uint32_t position, uint32_t couple)
{
    uint32_t ends[] = {position, couple};
    uint32_t number = 0;
    if (!key_set_add(&graph->known_jumps, ends, &number, &graph->trouble))
        return false;
    if (number < graph->jumps.count)
        return true;
    struct jump jump = {couple, couple_at(graph, position)->first_jump};
    couple_at(graph, position)->first_jump = number + 1;
    return table_append(&graph->jumps, &jump, &graph->trouble);
}

static bool learn_segment(struct state_graph *graph, const struct segment *segment)
{
    struct step previous = {.state = NO_TEXT};
    uint32_t position = POWER_UP_POSITION;
    for (size_t i = segment->first; i < segment->end; i++) {
        struct step step = sequence_step(graph->sequence, i);
        uint32_t landing = 0;
        uint32_t couple = 0;
        if (!learn_couple(graph, step.state, i, NO_KEY, &landing) ||
            !learn_couple(graph, previous.state, i, landing, &couple))
            return false;
        if (i > segment->first && bits_count(bits_xor(step.inputs, previous.inputs)) > 1 &&
            !learn_jump(graph, position, couple))
            return false;
        previous = step;
        position = landing;
    }
    return true;
}

/* Adds a couple unless it is known. */
static bool learn_as(struct state_graph *graph, struct key key, struct couple couple,
                     uint32_t *number)
{
    if (!key_set_add(&graph->keys, &key, number, &graph->trouble))
        return false;
    couple.landing = couple.landing == NO_KEY ? *number : couple.landing;
    return *number < graph->couples.count ||
           table_append(&graph->couples, &couple, &graph->trouble);
}

static struct key key_of_leg(const struct state_graph *graph, size_t step)
{
    return (struct key){.state = FIRST_LEG + legs_leg_of(graph->legs, step)};
}

static struct key key_after(const struct state_graph *graph, size_t step)
{
    return key_for(legs_state_after(graph->legs, step),
                   sequence_step(graph->sequence, step).inputs);
}

static bool learn_legs(struct state_graph *graph, const struct segment *segment)
{
    uint32_t position = POWER_UP_POSITION;
    for (uint32_t first = (uint32_t)segment->first, last = first; last < segment->end; last++) {
        struct couple leg = {last, first, .landing = 0};
        uint32_t number = 0;
        if (sequence_step(graph->sequence, last).state == NO_TEXT)
            continue;
        if (!learn_as(graph, key_after(graph, last),
                      (struct couple){NO_STEP, NO_STEP, .landing = NO_KEY}, &leg.landing) ||
            !learn_as(graph, key_of_leg(graph, last), leg, &number) ||
            !(position == POWER_UP_POSITION ? table_append(&graph->starts, &number, &graph->trouble)
                                            : learn_jump(graph, position, number)))
            return false;
        position = leg.landing;
        first = last + 1;
    }
    return true;
}

static bool is_labelled(const struct sequence *sequence, const struct segment *segment)
{
    bool labelled = true;
    for (size_t i = segment->first; labelled && i < segment->end; i++)
        labelled = sequence_step_has_state(sequence, i);
    return labelled;
}

static void forget(struct state_graph *graph)
{
    key_set_clear(&graph->keys);
    key_set_clear(&graph->known_jumps);
    table_clear(&graph->couples);
    table_clear(&graph->jumps);
    table_clear(&graph->starts);
}

/* A segment that contradicts itself or others leaves false lessons, so learning starts over without
 * it. */
static void learn(struct state_graph *graph)
{
    enum {
        MOST_FRESH_STARTS = 8
    };
    const struct sequence *sequence = graph->sequence;
    size_t count = sequence->segments->len;
    for (size_t i = 0; i < count; i++)
        graph->is_covered[i] = sequence_segment_has_rests(sequence, i) ||
                               is_labelled(sequence, sequence_segment(sequence, i));
    for (size_t i = 0, fresh_starts = 0; i < count;) {
        if (!graph->is_covered[i] || (sequence_segment_has_rests(sequence, i)
                                          ? learn_legs
                                          : learn_segment)(graph, sequence_segment(sequence, i))) {
            i++;
            continue;
        }
        memset(graph->is_covered + i, 0, ++fresh_starts < MOST_FRESH_STARTS ? 1 : count - i);
        forget(graph);
        i = 0;
    }
}

struct state_graph *state_graph_new(const struct sequence *sequence)
{
    struct state_graph *graph = g_new0(struct state_graph, 1);
    graph->sequence = sequence;
    graph->keys = key_set_new(sizeof(uint32_t) + (sequence_input_count(sequence) + 7) / 8);
    graph->known_jumps = key_set_new(2 * sizeof(uint32_t));
    graph->couples = TABLE_OF(struct couple);
    graph->jumps = TABLE_OF(struct jump);
    graph->starts = TABLE_OF(uint32_t);
    graph->is_covered = g_new0(bool, sequence->segments->len);
    graph->legs = legs_find(sequence);
    if (graph->legs)
        learn(graph);
    graph->visits = memory_take(graph->couples.count, sizeof(struct visit), &graph->trouble);
    graph->queue = memory_take(graph->couples.count + 1, sizeof(uint32_t), &graph->trouble);
    if (!graph->legs || !graph->visits || !graph->queue)
        g_clear_pointer(&graph, state_graph_free);
    return graph;
}

void state_graph_free(struct state_graph *graph)
{
    if (!graph)
        return;
    forget(graph);
    legs_free(graph->legs);
    g_free(graph->is_covered);
    g_free(graph->visits);
    g_free(graph->queue);
    g_free(graph);
}

bool state_graph_covers(const struct state_graph *graph, size_t segment)
{
    return graph->is_covered[segment];
}

uint32_t state_graph_position_after(const struct state_graph *graph, size_t step)
{
    struct key key = key_after(graph, step);
    return sequence_step(graph->sequence, step).state == NO_TEXT ? NO_POSITION
                                                                 : key_set_find(&graph->keys, &key);
}

static struct key key_at(const struct state_graph *graph, uint32_t number)
{
    struct key key = {0};
    memcpy(&key, key_set_key(&graph->keys, number), graph->keys.keys.row_size);
    return key;
}

void state_graph_avoid_couple(struct state_graph *graph, uint32_t from, size_t step)
{
    struct key key = key_of_leg(graph, step);
    if (legs_leg_of(graph->legs, step) == NO_LEG) {
        if (from == NO_POSITION)
            return;
        key = key_for(from == POWER_UP_POSITION ? NO_TEXT : key_at(graph, from).state,
                      sequence_step(graph->sequence, step).inputs);
    }
    uint32_t couple = key_set_find(&graph->keys, &key);
    if (couple != NO_KEY)
        state_graph_avoid_position(graph, couple);
}

void state_graph_avoid_position(struct state_graph *graph, uint32_t position)
{
    if (position == NO_POSITION)
        return;
    struct couple *couple = couple_at(graph, position);
    const struct visit *visit = &graph->visits[couple->landing];
    /* The search so far stands, unless it went this way. */
    if (visit->search == graph->search &&
        (visit->couple == position || couple->landing == position))
        graph->queue_length = 0;
    couple->is_avoided = true;
}

static void reach(struct state_graph *graph, uint32_t from, uint32_t number)
{
    if (number == NO_KEY || couple_at(graph, number)->is_avoided ||
        couple_at(graph, number)->step == NO_STEP)
        return;
    uint32_t landing = couple_at(graph, number)->landing;
    if (graph->visits[landing].search == graph->search || couple_at(graph, landing)->is_avoided)
        return;
    graph->visits[landing] = (struct visit){graph->search, from, number};
    graph->queue[graph->queue_length++] = landing;
}

static void expand(struct state_graph *graph, uint32_t position)
{
    if (position == POWER_UP_POSITION) {
        for (size_t i = 0; i < graph->starts.count; i++)
            reach(graph, position, TABLE_AT(&graph->starts, uint32_t, i));
        return;
    }
    struct key key = key_at(graph, position);
    for (size_t i = sequence_input_count(graph->sequence); i-- > 0;) {
        key.inputs[i / 8] ^= 1U << (i % 8);
        reach(graph, position, key_set_find(&graph->keys, &key));
        key.inputs[i / 8] ^= 1U << (i % 8);
    }
    for (uint32_t next = couple_at(graph, position)->first_jump; next != NO_JUMP;) {
        struct jump jump = TABLE_AT(&graph->jumps, struct jump, next - 1);
        if (graph->allows_several || key_at(graph, jump.couple).state >= FIRST_LEG)
            reach(graph, position, jump.couple);
        next = jump.next;
    }
}

static void begin_search(struct state_graph *graph, uint32_t from, bool allows_several)
{
    graph->search++;
    graph->root = graph->queue[0] = from;
    graph->allows_several = allows_several;
    graph->queue_length = 1;
    graph->expanded = 0;
    if (from != POWER_UP_POSITION)
        graph->visits[from] = (struct visit){graph->search, from, from};
}

bool state_graph_find_path(struct state_graph *graph, uint32_t from, uint32_t to,
                           bool allows_several, GArray *path)
{
    g_array_set_size(path, 0);
    if (from == NO_POSITION || to == NO_POSITION)
        return false;
    if (to == from || to == POWER_UP_POSITION || couple_at(graph, to)->is_avoided)
        return to == from;
    if (graph->queue_length == 0 || graph->root != from || graph->allows_several != allows_several)
        begin_search(graph, from, allows_several);
    while (graph->visits[to].search != graph->search && graph->expanded < graph->queue_length)
        expand(graph, graph->queue[graph->expanded++]);
    if (graph->visits[to].search != graph->search)
        return false;

    guint length = 0;
    for (uint32_t at = to; at != from; at = graph->visits[at].from)
        length += couple_at(graph, graph->visits[at].couple)->step -
                  couple_at(graph, graph->visits[at].couple)->first_step + 1;
    g_array_set_size(path, length);
    for (uint32_t at = to; at != from; at = graph->visits[at].from) {
        const struct couple *couple = couple_at(graph, graph->visits[at].couple);
        for (uint32_t step = couple->step + 1; step > couple->first_step;)
            g_array_index(path, uint32_t, --length) = --step;
    }
    return true;
}
