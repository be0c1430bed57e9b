#include "plan/search/separation.h"

enum {
    MOST_PAIRS_LOOKED_AT = 3000,
    WORK_OF_A_MOVE = 30,
};

struct pair {
    uint32_t right;
    uint32_t wrong;
};

struct arrival {
    uint32_t from;
    uint32_t move;
};

struct separation {
    const struct positions *positions;
    struct key_set known; /* struct pair */
    GArray *moves;        /* uint32_t, for each of those */
    struct error ignored; /* what memory cannot hold is worked out again, or not found */
};

struct separation *separation_new(const struct positions *positions)
{
    struct separation *separation = g_new(struct separation, 1);
    *separation = (struct separation){positions, key_set_new(sizeof(struct pair)),
                                      .moves = g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    return separation;
}

void separation_free(struct separation *separation)
{
    if (!separation)
        return;
    key_set_clear(&separation->known);
    g_array_unref(separation->moves);
    g_free(separation);
}

bool separation_is_seen(const struct separation *separation, uint32_t right, uint32_t wrong)
{
    const struct trace *trace = separation->positions->search->trace;
    uint32_t expected = positions_outputs(separation->positions, right);
    uint32_t shown = positions_outputs(separation->positions, wrong);
    return expected != shown && bits_any(bits_and(trace_differing(trace, expected, shown),
                                                  bits_and(trace_checked(trace, expected),
                                                           trace_checked(trace, shown))));
}

static void remember(struct separation *separation, const struct pair *pair, uint32_t move)
{
    uint32_t number = 0;
    if (key_set_add(&separation->known, pair, &number, &separation->ignored) &&
        number == separation->moves->len)
        g_array_append_val(separation->moves, move);
}

static bool is_known_inseparable(const struct separation *separation, const struct pair *pair)
{
    uint32_t number = key_set_find(&separation->known, pair);
    return pair->right == pair->wrong ||
           (number != NO_KEY && g_array_index(separation->moves, uint32_t, number) == INSEPARABLE);
}

/* Gives the move from the last of the pairs that it has looked at, or INSEPARABLE. */
static struct arrival spread(struct separation *separation, struct key_set *pairs, GArray *arrivals)
{
    const struct positions *positions = separation->positions;
    for (uint32_t done = 0; done < MIN(key_set_count(pairs), MOST_PAIRS_LOOKED_AT); done++) {
        struct pair from = *(const struct pair *)key_set_key(pairs, done);
        positions->search->batch->work += WORK_OF_A_MOVE * positions_wait(positions);
        for (uint32_t move = 0; move < positions_wait(positions); move++) {
            struct pair to = {*positions_next(positions, from.right, move),
                              *positions_next(positions, from.wrong, move)};
            uint32_t number = 0;
            if (to.right == NOWHERE || to.wrong == NOWHERE || is_known_inseparable(separation, &to))
                continue;
            if (separation_is_seen(separation, to.right, to.wrong))
                return (struct arrival){done, move};
            if (key_set_add(pairs, &to, &number, &separation->ignored) && number == arrivals->len)
                g_array_append_vals(arrivals, &(struct arrival){done, move}, 1);
        }
    }
    return (struct arrival){0, INSEPARABLE};
}

uint32_t separation_move(struct separation *separation, uint32_t right, uint32_t wrong)
{
    struct pair pair = {right, wrong};
    uint32_t number = key_set_find(&separation->known, &pair);
    if (number != NO_KEY)
        return g_array_index(separation->moves, uint32_t, number);
    g_auto(KeySet) pairs = key_set_new(sizeof pair);
    g_autoptr(GArray) arrivals =
        g_array_set_size(g_array_new(FALSE, TRUE, sizeof(struct arrival)), 1);
    if (!key_set_add(&pairs, &pair, &number, &separation->ignored))
        return INSEPARABLE;
    struct arrival last = spread(separation, &pairs, arrivals);
    for (uint32_t i = 0; last.move == INSEPARABLE &&
                         key_set_count(&pairs) <= MOST_PAIRS_LOOKED_AT && i < key_set_count(&pairs);
         i++)
        remember(separation, key_set_key(&pairs, i), INSEPARABLE);
    for (; last.from != 0; last = g_array_index(arrivals, struct arrival, last.from))
        remember(separation, key_set_key(&pairs, last.from), last.move);
    remember(separation, &pair, last.move);
    return last.move;
}
