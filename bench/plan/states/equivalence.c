#include "plan/states/equivalence.h"

#include <string.h>

struct pair {
    uint32_t states[2];
    uint64_t in_step; /* the timers that will expire together in both */
};

struct checker {
    struct model *models[2];
    uint32_t combinations;
    uint64_t same_delay;
    struct key_set pairs;
    struct table parents; /* struct move, from a pair */
    struct move telling;
    enum comparison result;
};

static bool outputs_differ(const struct checker *checker, struct pair pair)
{
    const struct expectation *expected = &model_state(checker->models[0], pair.states[0])->outputs;
    const struct expectation *given = &model_state(checker->models[1], pair.states[1])->outputs;
    return bits_any(expectation_mismatch(expected, given->values)) ||
           bits_any(bits_without(expected->checked, given->checked));
}

static uint64_t running_in(const struct checker *checker, struct pair pair, int side)
{
    return model_state(checker->models[side], pair.states[side])->running;
}

/* Once its outputs have been compared, a state is as good as its twin, and there are far fewer of
 * those. */
static bool reduce(struct checker *checker, struct pair *pair, struct move move)
{
    if (!is_state(pair->states[1]) || outputs_differ(checker, *pair)) {
        checker->telling = move;
        checker->result = COMPARISON_DIFFERENT;
        return false;
    }
    pair->in_step &=
        running_in(checker, *pair, 0) & running_in(checker, *pair, 1) & checker->same_delay;
    for (int side = 0; side < 2; side++)
        pair->states[side] = model_state(checker->models[side], pair->states[side])->twin;
    return true;
}

static void arrive(struct checker *checker, struct pair pair, struct move move)
{
    struct error ignored;
    uint32_t number = 0;
    if (!key_set_add(&checker->pairs, &pair, &number, &ignored) ||
        (number == checker->parents.count && !table_append(&checker->parents, &move, &ignored)))
        checker->result = COMPARISON_UNKNOWN;
}

/* Follows some lanes of a block, and returns those in which neither side moves. */
static uint64_t follow(struct checker *checker, struct pair from, struct move move, uint64_t lanes,
                       uint64_t first_expiring, uint64_t second_expiring)
{
    const struct effect *first =
        model_block(checker->models[0], from.states[0], move.combination / LANES, first_expiring);
    const struct effect *second =
        model_block(checker->models[1], from.states[1], move.combination / LANES, second_expiring);
    struct pair last = from;
    uint64_t still = 0;
    for (; lanes != 0 && checker->result == COMPARISON_SAME; lanes &= lanes - 1) {
        unsigned lane = lowest_bit(lanes);
        uint64_t either = first[lane].started | second[lane].started;
        struct pair to = {{first[lane].next, second[lane].next},
                          (from.in_step & ~either) | (first[lane].started & second[lane].started)};
        struct move taken = {move.from, move.combination + lane, move.timer};
        if (!is_state(to.states[0]) || !reduce(checker, &to, taken))
            continue;
        if (to.states[0] == from.states[0] && to.states[1] == from.states[1])
            still |= UINT64_C(1) << lane;
        if (memcmp(&to, &last, sizeof to) != 0)
            arrive(checker, to, taken);
        last = to;
    }
    return still;
}

static void follow_expiries(struct checker *checker, struct pair from, struct move move,
                            uint64_t stable)
{
    uint64_t running[2] = {running_in(checker, from, 0), running_in(checker, from, 1)};
    for (uint64_t left = running[0] | running[1]; left != 0; left &= left - 1) {
        uint64_t timer = left & -left;
        move.timer = (int)lowest_bit(left);
        if (running[0] & timer)
            follow(checker, from, move, stable, timer, timer & from.in_step);
        if (running[1] & timer & ~from.in_step)
            follow(checker, from, move, stable, 0, timer);
    }
    if (from.in_step & (from.in_step - 1))
        follow(checker, from, move, stable, from.in_step, from.in_step);
}

static void expand(struct checker *checker, struct pair from, uint32_t number)
{
    for (uint32_t first = 0; first < checker->combinations && checker->result == COMPARISON_SAME;
         first += LANES) {
        struct move move = {number, first, NO_TIMER};
        uint64_t stable = follow(checker, from, move, UINT64_MAX, 0, 0);
        if (stable != 0 && number != POWER_UP)
            follow_expiries(checker, from, move, stable);
    }
}

static uint64_t timers_of_same_delay(const struct program *a, const struct program *b)
{
    uint64_t same = 0;
    for (size_t i = 0; i < MIN(a->timers->len, b->timers->len); i++)
        same |= (uint64_t)(program_timer(a, i)->delay == program_timer(b, i)->delay) << i;
    return same;
}

enum comparison equivalence_check(struct model *reference, struct model *other, size_t most_couples,
                                  GArray *witness)
{
    struct checker checker = {
        .models = {reference, other},
        .combinations = UINT32_C(1) << program_input_count(reference->program),
        .same_delay = timers_of_same_delay(reference->program, other->program),
        .pairs = key_set_new(sizeof(struct pair)),
        .parents = TABLE_OF(struct move),
    };
    if (checker.combinations > most_couples)
        return COMPARISON_UNKNOWN;
    expand(&checker, (struct pair){{POWER_UP, POWER_UP}, 0}, POWER_UP);
    for (uint32_t number = 0;
         checker.result == COMPARISON_SAME && number < key_set_count(&checker.pairs); number++) {
        if (((size_t)number + 1) * MAX(checker.combinations, LANES) > most_couples)
            checker.result = COMPARISON_UNKNOWN;
        else
            expand(&checker, *(const struct pair *)key_set_key(&checker.pairs, number), number);
    }
    if (reference->is_exhausted || other->is_exhausted)
        checker.result = COMPARISON_UNKNOWN;
    for (struct move move = checker.telling; witness && checker.result == COMPARISON_DIFFERENT;
         move = TABLE_AT(&checker.parents, struct move, move.from)) {
        g_array_prepend_val(witness, move);
        if (move.from == POWER_UP)
            break;
    }
    key_set_clear(&checker.pairs);
    table_clear(&checker.parents);
    return checker.result;
}
