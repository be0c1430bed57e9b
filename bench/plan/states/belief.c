#include "plan/states/belief.h"

#include <stdlib.h>

#define FIRST_BELIEF (UINT32_C(1) << 31)

enum {
    MOST_MEMBERS = 128,
    MOST_LOOSE = 6, /* timers running in one member */
};

/* It is a key, so what follows its members is zero. */
struct belief {
    uint64_t tight;
    uint64_t count;
    uint32_t members[MOST_MEMBERS]; /* in order */
};

struct question {
    uint32_t from;
    uint32_t combination;
    uint64_t expiring;
};

struct beliefs {
    struct model *model;
    struct key_set known; /* struct belief */
    struct key_set questions;
    struct table answers; /* struct effect, for each question */
};

/* Where the PLC may be, some scans into a move. */
struct front {
    size_t count;
    struct branch {
        uint32_t state;
        uint64_t started; /* the timers that it has started on the way */
    } branches[MOST_MEMBERS];
};

static const struct effect REFUSED = {.next = NOT_ALLOWED};

struct beliefs *beliefs_new(struct model *model)
{
    struct beliefs *beliefs = g_new(struct beliefs, 1);
    *beliefs = (struct beliefs){model, key_set_new(sizeof(struct belief)),
                                key_set_new(sizeof(struct question)), TABLE_OF(struct effect)};
    return beliefs;
}

void beliefs_free(struct beliefs *beliefs)
{
    key_set_clear(&beliefs->known);
    key_set_clear(&beliefs->questions);
    table_clear(&beliefs->answers);
    g_free(beliefs);
}

bool is_belief(uint32_t state)
{
    return is_state(state) && state >= FIRST_BELIEF;
}

static const struct belief *belief_at(const struct beliefs *beliefs, uint32_t number)
{
    return key_set_key(&beliefs->known, number - FIRST_BELIEF);
}

static bool add_branch(struct front *front, struct branch branch)
{
    for (size_t i = 0; i < front->count; i++) {
        if (front->branches[i].state == branch.state &&
            front->branches[i].started == branch.started)
            return true;
    }
    if (!is_state(branch.state) || front->count == MOST_MEMBERS)
        return false;
    front->branches[front->count++] = branch;
    return true;
}

/* Adds where one scan leads, in which `expiring` and any of the `loose` timers expire. */
static bool scan(struct model *model, struct branch from, uint32_t combination, uint64_t expiring,
                 uint64_t loose, struct front *into)
{
    loose &= model_state(model, from.state)->running;
    if (__builtin_popcountll(loose) > MOST_LOOSE)
        return false;
    for (uint64_t some = loose;; some = (some - 1) & loose) {
        struct effect effect = model_scan(model, from.state, combination, expiring | some);
        if (!add_branch(into, (struct branch){effect.next, from.started | effect.started}))
            return false;
        if (some == 0)
            return true;
    }
}

/* Adds all that the loose timers can lead to. A timer that they start or stop is loose too. */
static bool close_front(struct model *model, struct front *front, uint32_t combination,
                        uint64_t *tight)
{
    for (size_t i = 0; i < front->count; i++)
        front->branches[i].started = 0;
    uint64_t before = 0;
    do {
        before = *tight;
        for (size_t i = 0; i < front->count; i++) {
            struct branch branch = front->branches[i];
            struct front next;
            next.count = 0;
            *tight &= model_state(model, branch.state)->running;
            if (!scan(model, branch, combination, 0, ~*tight, &next))
                return false;
            for (size_t j = 0; j < next.count; j++) {
                *tight &= ~next.branches[j].started;
                if (!add_branch(front, (struct branch){next.branches[j].state, 0}))
                    return false;
            }
        }
    } while (*tight != before);
    return true;
}

static int compare_branches(const void *a, const void *b)
{
    const struct branch *first = a;
    const struct branch *second = b;
    return (first->state > second->state) - (first->state < second->state);
}

/* Closes the front, and gives its number as the effect's `next`. */
static struct effect conclude(struct beliefs *beliefs, struct front *front, uint32_t combination,
                              uint64_t tight, struct effect effect)
{
    struct model *model = beliefs->model;
    if (!close_front(model, front, combination, &tight))
        return REFUSED;
    struct belief belief = {.tight = tight};
    qsort(front->branches, front->count, sizeof front->branches[0], compare_branches);
    for (size_t i = 0; i < front->count; i++) {
        if (i == 0 || front->branches[i].state != front->branches[i - 1].state)
            belief.members[belief.count++] = front->branches[i].state;
    }
    effect.started &= tight;
    effect.next = belief.members[0];
    if (belief.count == 1 && model_state(model, effect.next)->running == tight)
        return effect;
    model->is_exhausted |= !key_set_add(&beliefs->known, &belief, &effect.next, &model->exhaustion);
    effect.next += FIRST_BELIEF;
    return model->is_exhausted ? REFUSED : effect;
}

struct effect beliefs_at_any_age(struct beliefs *beliefs, uint32_t combination)
{
    struct effect effect = model_effect(beliefs->model, POWER_UP, combination, 0);
    struct front front = {0};
    return add_branch(&front, (struct branch){effect.next, 0})
               ? conclude(beliefs, &front, combination, 0, effect)
               : REFUSED;
}

/* Scan by scan, since a loose timer may expire while the move is settling. */
static bool follow_move(struct model *model, struct front *front, struct question question,
                        uint64_t tight, unsigned scans)
{
    for (unsigned done = 0; done < scans; done++) {
        struct front before = *front;
        front->count = 0;
        for (size_t i = 0; i < before.count; i++) {
            if (!scan(model, before.branches[i], question.combination,
                      done == 0 ? question.expiring : 0, ~(tight | before.branches[i].started),
                      front))
                return false;
        }
    }
    return true;
}

static struct effect answer(struct beliefs *beliefs, struct question question)
{
    struct model *model = beliefs->model;
    struct belief from = *belief_at(beliefs, question.from);
    struct front front = {.count = from.count};
    struct effect effect = {.started = UINT64_MAX};
    for (size_t i = 0; i < from.count; i++) {
        struct effect own =
            model_effect(model, from.members[i], question.combination, question.expiring);
        if (!is_state(own.next))
            return REFUSED;
        effect.passes = MAX(effect.passes, own.passes);
        effect.glitches |= own.glitches;
        front.branches[i].state = from.members[i];
    }
    if (!follow_move(model, &front, question, from.tight, effect.passes))
        return REFUSED;
    uint64_t untouched = from.tight & ~question.expiring;
    for (size_t i = 0; i < front.count; i++) {
        effect.started &= front.branches[i].started;
        untouched &= ~front.branches[i].started;
    }
    return conclude(beliefs, &front, question.combination, untouched | effect.started, effect);
}

struct effect beliefs_effect(struct beliefs *beliefs, uint32_t from, uint32_t combination,
                             uint64_t expiring)
{
    struct model *model = beliefs->model;
    if (!is_belief(from))
        return model_effect(model, from, combination, expiring);
    struct question question = {from, combination, expiring};
    uint32_t number = 0;
    model->is_exhausted = model->is_exhausted ||
                          !key_set_add(&beliefs->questions, &question, &number, &model->exhaustion);
    if (!model->is_exhausted && number == beliefs->answers.count) {
        struct effect effect = answer(beliefs, question);
        model->is_exhausted |= !table_append(&beliefs->answers, &effect, &model->exhaustion);
    }
    return model->is_exhausted ? REFUSED : TABLE_AT(&beliefs->answers, struct effect, number);
}

struct bits beliefs_glitches(struct beliefs *beliefs, uint32_t from, uint32_t combination,
                             uint64_t expiring)
{
    if (!is_belief(from))
        return model_glitches(beliefs->model, from, combination, expiring);
    const struct belief *belief = belief_at(beliefs, from);
    struct bits outputs = {0};
    for (size_t i = 0; i < belief->count; i++)
        outputs = bits_or(
            outputs, model_glitches(beliefs->model, belief->members[i], combination, expiring));
    return outputs;
}

struct expectation beliefs_outputs(const struct beliefs *beliefs, uint32_t state)
{
    struct expectation agreed =
        model_state(beliefs->model, beliefs_example(beliefs, state))->outputs;
    for (size_t i = 1; is_belief(state) && i < belief_at(beliefs, state)->count; i++) {
        struct expectation other =
            model_state(beliefs->model, belief_at(beliefs, state)->members[i])->outputs;
        agreed.checked = bits_without(bits_and(agreed.checked, other.checked),
                                      bits_xor(agreed.values, other.values));
        agreed.values = bits_and(agreed.values, agreed.checked);
    }
    return agreed;
}

uint64_t beliefs_running(const struct beliefs *beliefs, uint32_t state)
{
    return is_belief(state) ? belief_at(beliefs, state)->tight
                            : model_state(beliefs->model, state)->running;
}

uint32_t beliefs_example(const struct beliefs *beliefs, uint32_t state)
{
    return is_belief(state) ? belief_at(beliefs, state)->members[0] : state;
}
