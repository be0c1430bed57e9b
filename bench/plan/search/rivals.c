#include "plan/search/rivals.h"

#define NOT_TAKEN (UINT64_C(1) << MOST_RIVALS)

enum {
    MOST_RIVALS = 63,
    WORK_OF_A_STRAY = 60,
    MOST_FOLLOWED = 400,
    MOST_STEPS_FOLLOWED = 200,
};

/* What a step is worth, as found best on seeded controllers. */
enum {
    WORTH_OF_RULING_OUT = 10, /* these four are for each stray */
    WORTH_OF_NEARING = 2,
    WORTH_OF_SETTING_OFF = 7,
    WORTH_LOST_BY_REJOINING = 20,
    WORTH_OF_A_TRANSITION = 20, /* that sets any off */
    MOST_STEPS_UNHEEDED = 20,   /* after which the oldest stray decides alone */
};

/* A PLC whose transition led to a rival, and where it would be by now. */
struct stray {
    uint32_t transition;
    uint32_t rival; /* its bit */
    uint32_t landing;
    uint32_t position;
    uint32_t steps;
};

struct rivals {
    const struct positions *positions;
    struct separation *separation;
    uint32_t *transition_of; /* for each position and move: a state with new inputs */
    GArray *remaining;       /* uint64_t, for each transition */
    uint32_t *next_alike;    /* for each position: a ring of those with its inputs and outputs */
    GArray *strays;
};

static uint32_t *transition_at(const struct rivals *rivals, uint32_t from, size_t move)
{
    return &rivals->transition_of[from * positions_wait(rivals->positions) + move];
}

static uint64_t *remaining_of(const struct rivals *rivals, uint32_t transition)
{
    return &g_array_index(rivals->remaining, uint64_t, transition);
}

/* Pairs of numbers, numbered as they come. */
static uint32_t number_pair(GHashTable *numbers, uint32_t a, uint32_t b, uint32_t fresh)
{
    /* GLib hashes only the lower half, so that gets some of both. */
    guint64 key = (guint64)a << 32 | (uint32_t)(b + a * 0x9e3779b1U);
    void *known = NULL;
    if (g_hash_table_lookup_extended(numbers, &key, NULL, &known))
        return GPOINTER_TO_UINT(known);
    g_hash_table_insert(numbers, g_memdup2(&key, sizeof key), GUINT_TO_POINTER(fresh));
    return fresh;
}

static void link_alike(const struct rivals *rivals)
{
    const struct positions *positions = rivals->positions;
    g_autoptr(GHashTable) firsts = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (uint32_t i = 0; i < key_set_count(&positions->all); i++) {
        uint32_t first = number_pair(firsts, positions_at(positions, i).inputs,
                                     positions_outputs(positions, i), i);
        rivals->next_alike[i] = first == i ? i : rivals->next_alike[first];
        rivals->next_alike[first] = i;
    }
}

static uint64_t all_rivals_of(const struct rivals *rivals, uint32_t landing)
{
    unsigned count = 0;
    for (uint32_t other = rivals->next_alike[landing]; other != landing && count < MOST_RIVALS;
         other = rivals->next_alike[other])
        count++;
    return NOT_TAKEN | ((UINT64_C(1) << count) - 1);
}

static void number_transitions(const struct rivals *rivals)
{
    const struct positions *positions = rivals->positions;
    g_autoptr(GHashTable) numbers =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (uint32_t from = 0; from < key_set_count(&positions->all); from++) {
        for (size_t move = 0; move < positions_wait(positions); move++) {
            uint32_t landing = *positions_next(positions, from, move);
            uint32_t *transition = transition_at(rivals, from, move);
            *transition =
                landing == NOWHERE
                    ? NOWHERE
                    : number_pair(numbers, positions_at(positions, from).state,
                                  positions_at(positions, landing).inputs, rivals->remaining->len);
            if (*transition == rivals->remaining->len)
                g_array_append_vals(rivals->remaining, &(uint64_t){all_rivals_of(rivals, landing)},
                                    1);
        }
    }
}

struct rivals *rivals_new(const struct positions *positions)
{
    size_t count = key_set_count(&positions->all);
    struct rivals *rivals = g_new(struct rivals, 1);
    *rivals = (struct rivals){positions,
                              separation_new(positions),
                              g_new(uint32_t, count * positions_wait(positions) + 1),
                              g_array_new(FALSE, FALSE, sizeof(uint64_t)),
                              g_new0(uint32_t, count),
                              g_array_new(FALSE, FALSE, sizeof(struct stray))};
    link_alike(rivals);
    number_transitions(rivals);
    return rivals;
}

void rivals_free(struct rivals *rivals)
{
    if (!rivals)
        return;
    separation_free(rivals->separation);
    g_free(rivals->transition_of);
    g_array_unref(rivals->remaining);
    g_free(rivals->next_alike);
    g_array_unref(rivals->strays);
    g_free(rivals);
}

bool rivals_remain(const struct rivals *rivals, uint32_t from, size_t move)
{
    return *positions_next(rivals->positions, from, move) != NOWHERE &&
           *remaining_of(rivals, *transition_at(rivals, from, move)) != 0;
}

/* False once there is no more to be learnt from it. One that cannot be pinned down is given up. */
static bool move_stray(const struct rivals *rivals, struct stray *stray, size_t move,
                       uint32_t landing)
{
    bool errs_again = *transition_at(rivals, stray->position, move) == stray->transition;
    stray->position =
        errs_again ? stray->landing : *positions_next(rivals->positions, stray->position, move);
    if (stray->position == NOWHERE || stray->position == landing)
        return false;
    bool is_done = separation_is_seen(rivals->separation, landing, stray->position) ||
                   ++stray->steps == MOST_STEPS_FOLLOWED;
    *remaining_of(rivals, stray->transition) &= ~((uint64_t)is_done << stray->rival);
    return !is_done;
}

static void add_strays(const struct rivals *rivals, uint32_t transition, uint32_t landing,
                       uint64_t followed)
{
    uint64_t *remaining = remaining_of(rivals, transition);
    uint32_t other = rivals->next_alike[landing];
    *remaining &= ~NOT_TAKEN;
    for (uint32_t rival = 0; *remaining >> rival != 0; rival++, other = rivals->next_alike[other]) {
        if (!((*remaining & ~followed) >> rival & 1))
            continue;
        if (separation_move(rivals->separation, landing, other) == INSEPARABLE)
            *remaining &= ~(UINT64_C(1) << rival);
        else if (rivals->strays->len < MOST_FOLLOWED)
            g_array_append_vals(rivals->strays, &(struct stray){transition, rival, other, other, 0},
                                1);
    }
}

void rivals_follow(struct rivals *rivals, uint32_t from, size_t move)
{
    uint32_t landing = *positions_next(rivals->positions, from, move);
    uint32_t transition = *transition_at(rivals, from, move);
    uint64_t followed = 0;
    guint kept = 0;
    for (size_t i = 0; i < rivals->strays->len; i++) {
        struct stray stray = g_array_index(rivals->strays, struct stray, i);
        followed |= (uint64_t)(stray.transition == transition) << stray.rival;
        if (move_stray(rivals, &stray, move, landing))
            g_array_index(rivals->strays, struct stray, kept++) = stray;
    }
    g_array_set_size(rivals->strays, kept);
    add_strays(rivals, transition, landing, followed);
}

void rivals_lose_track(struct rivals *rivals)
{
    g_array_set_size(rivals->strays, 0);
}

/* How much nearer a move brings a stray to being ruled out. One that rejoins must be set off again.
 */
static int worth_for(const struct rivals *rivals, const struct stray *stray, uint32_t here,
                     uint32_t move)
{
    uint32_t landing = *positions_next(rivals->positions, here, move);
    uint32_t theirs = *positions_next(rivals->positions, stray->position, move);
    if (theirs == NOWHERE || theirs == landing)
        return -WORTH_LOST_BY_REJOINING;
    if (separation_is_seen(rivals->separation, landing, theirs))
        return WORTH_OF_RULING_OUT;
    return separation_move(rivals->separation, here, stray->position) == move ? WORTH_OF_NEARING
                                                                              : 0;
}

static int worth_of(const struct rivals *rivals, uint32_t here, uint32_t move)
{
    uint32_t transition = *transition_at(rivals, here, move);
    uint64_t unfollowed = *remaining_of(rivals, transition);
    int worth = 0;
    for (size_t i = 0; i < rivals->strays->len; i++) {
        const struct stray *stray = &g_array_index(rivals->strays, struct stray, i);
        unfollowed &= ~((uint64_t)(stray->transition == transition) << stray->rival);
        worth += worth_for(rivals, stray, here, move);
    }
    rivals->positions->search->batch->work += WORK_OF_A_STRAY * (uint64_t)rivals->strays->len;
    return worth + WORTH_OF_SETTING_OFF * __builtin_popcountll(unfollowed) +
           (unfollowed ? WORTH_OF_A_TRANSITION : 0);
}

static uint32_t worthiest_move(const struct rivals *rivals, uint32_t here, uint32_t otherwise)
{
    uint32_t best = otherwise;
    int most = worth_of(rivals, here, otherwise);
    for (uint32_t move = 0; move < positions_wait(rivals->positions); move++) {
        int worth = *positions_next(rivals->positions, here, move) == NOWHERE
                        ? most
                        : worth_of(rivals, here, move);
        best = worth > most ? move : best;
        most = MAX(most, worth);
    }
    return best;
}

uint32_t rivals_next_move(struct rivals *rivals, uint32_t here)
{
    for (; rivals->strays->len > 0; g_array_remove_index(rivals->strays, 0)) {
        const struct stray *oldest = &g_array_index(rivals->strays, struct stray, 0);
        uint32_t move = separation_move(rivals->separation, here, oldest->position);
        if (move != INSEPARABLE && *positions_next(rivals->positions, here, move) != NOWHERE)
            return oldest->steps < MOST_STEPS_UNHEEDED ? worthiest_move(rivals, here, move) : move;
    }
    return INSEPARABLE;
}

void rivals_count(const struct rivals *rivals, const GArray *origins, size_t *listed,
                  size_t *identified)
{
    const struct positions *positions = rivals->positions;
    g_autoptr(GArray) queue = g_array_copy((GArray *)origins);
    g_autofree bool *is_reached = g_new0(bool, key_set_count(&positions->all));
    g_autofree bool *is_counted = g_new0(bool, rivals->remaining->len + 1);
    for (size_t done = 0; done < queue->len; done++) {
        uint32_t from = g_array_index(queue, uint32_t, done);
        for (size_t move = 0; move <= positions_wait(positions); move++) {
            uint32_t next = *positions_next(positions, from, move);
            if (next == NOWHERE)
                continue;
            if (!is_reached[next])
                g_array_append_val(queue, next);
            is_reached[next] = true;
            if (move == positions_wait(positions) || is_counted[*transition_at(rivals, from, move)])
                continue;
            is_counted[*transition_at(rivals, from, move)] = true;
            ++*listed;
            *identified += !rivals_remain(rivals, from, move);
        }
    }
}
