#include "plan/states/equivalence.h"

#include <string.h>

struct pair {
    uint32_t states[2];
};

struct checker {
    struct model *models[2];
    uint32_t combinations;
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

/* Once its outputs have been compared, a state is as good as its twin, and there are far fewer of
 * those. */
static bool reduce(struct checker *checker, struct pair *pair, struct move move)
{
    if (!is_state(pair->states[1]) || outputs_differ(checker, *pair)) {
        checker->telling = move;
        checker->result = COMPARISON_DIFFERENT;
        return false;
    }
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

static void follow_block(struct checker *checker, struct pair from, struct move move)
{
    const uint32_t *first =
        model_block(checker->models[0], from.states[0], move.combination / LANES);
    const uint32_t *second =
        model_block(checker->models[1], from.states[1], move.combination / LANES);
    struct pair last = from;
    for (unsigned lane = 0; lane < LANES && checker->result == COMPARISON_SAME; lane++) {
        struct pair to = {{first[lane], second[lane]}};
        struct move taken = {move.from, move.combination + lane, NO_TIMER};
        if (!is_state(to.states[0]) || !reduce(checker, &to, taken))
            continue;
        if (memcmp(&to, &last, sizeof to) != 0)
            arrive(checker, to, taken);
        last = to;
    }
}

static void expand(struct checker *checker, struct pair from, uint32_t number)
{
    for (uint32_t first = 0; first < checker->combinations && checker->result == COMPARISON_SAME;
         first += LANES)
        follow_block(checker, from, (struct move){number, first, NO_TIMER});
}

enum comparison equivalence_check(struct model *reference, struct model *other, size_t most_couples,
                                  GArray *witness)
{
    struct checker checker = {
        .models = {reference, other},
        .combinations = UINT32_C(1) << program_input_count(reference->program),
        .pairs = key_set_new(sizeof(struct pair)),
        .parents = TABLE_OF(struct move),
    };
    if (checker.combinations > most_couples)
        return COMPARISON_UNKNOWN;
    expand(&checker, (struct pair){{POWER_UP, POWER_UP}}, POWER_UP);
    for (uint32_t number = 0;
         checker.result == COMPARISON_SAME && number < key_set_count(&checker.pairs); number++) {
        if (((size_t)number + 1) * MAX(checker.combinations, LANES) > most_couples)
            checker.result = COMPARISON_UNKNOWN;
        else
            expand(&checker, *(const struct pair *)key_set_key(&checker.pairs, number), number);
    }
    if (reference->is_exhausted || other->is_exhausted)
        checker.result = COMPARISON_UNKNOWN;
    for (struct move move = checker.telling; checker.result == COMPARISON_DIFFERENT;
         move = TABLE_AT(&checker.parents, struct move, move.from)) {
        g_array_prepend_val(witness, move);
        if (move.from == POWER_UP)
            break;
    }
    key_set_clear(&checker.pairs);
    table_clear(&checker.parents);
    return checker.result;
}
