#include "plan/forecast/belief.h"

#include <stdlib.h>

#define FIRST_BELIEF (UINT32_C(1) << 31)

enum {
    MOST_MEMBERS = 128,
    MOST_LOOSE = 6, /* timers running in one member */
};

/* It is a key, so what follows its members is zero. */
struct belief {
    struct bits tight;
    uint32_t outputs;
    uint32_t count;
    uint32_t members[MOST_MEMBERS]; /* in order */
};

struct question {
    uint32_t from;
    uint32_t inputs;
    struct bits expiring;
    struct bits loosened;
};

struct beliefs {
    struct reference *reference;
    struct key_set known; /* struct belief */
    struct key_set questions;
    struct table answers; /* struct effect, for each question */
};

/* Where the PLC may be, some scans into a move. */
struct front {
    size_t count;
    struct branch {
        uint32_t state;
        struct bits started; /* the timers that it has started on the way */
    } branches[MOST_MEMBERS];
};

static const struct effect REFUSED = {.next = NOT_ALLOWED};

struct beliefs *beliefs_new(struct reference *reference)
{
    struct beliefs *beliefs = g_new(struct beliefs, 1);
    *beliefs = (struct beliefs){reference, key_set_new(sizeof(struct belief)),
                                key_set_new(sizeof(struct question)), TABLE_OF(struct effect)};
    return beliefs;
}

void beliefs_free(struct beliefs *beliefs)
{
    if (!beliefs)
        return;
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

/* No belief can say how old a timer is, or agree on a delay that varies. */
static bool runs_watched_timer(const struct reference *reference, uint32_t state)
{
    for (struct bits left = reference_running(reference, state); bits_any(left);) {
        if (timer_is_watched(program_timer(reference->layout->program, bits_take_lowest(&left))))
            return true;
    }
    return false;
}

static bool add_branch(const struct reference *reference, struct front *front, struct branch branch)
{
    for (size_t i = 0; i < front->count; i++) {
        if (front->branches[i].state == branch.state &&
            bits_equal(front->branches[i].started, branch.started))
            return true;
    }
    if (!is_state(branch.state) || front->count == MOST_MEMBERS ||
        runs_watched_timer(reference, branch.state))
        return false;
    front->branches[front->count++] = branch;
    return true;
}

/* Adds where one scan leads, in which any timers that are not `tight` may expire as well. */
static bool scan(struct reference *reference, struct branch from, struct cause cause,
                 struct bits tight, struct front *into)
{
    struct bits loose = bits_without(reference_running(reference, from.state), tight);
    struct bits expiring = cause.expiring;
    if (bits_count(loose) > MOST_LOOSE)
        return false;
    for (unsigned subset = 1U << bits_count(loose); subset-- > 0;) {
        cause.expiring = bits_or(expiring, bits_subset(loose, subset));
        struct effect effect = reference_scan(reference, from.state, &cause);
        if (!add_branch(reference, into,
                        (struct branch){effect.next, bits_or(from.started, effect.started)}))
            return false;
    }
    return true;
}

/* Adds all that the loose timers can lead to. A timer that they start or stop is loose too. */
static bool close_front(struct reference *reference, struct front *front, uint32_t inputs,
                        struct bits *tight)
{
    for (size_t i = 0; i < front->count; i++)
        front->branches[i].started = (struct bits){0};
    struct bits before;
    do {
        before = *tight;
        for (size_t i = 0; i < front->count; i++) {
            struct branch branch = front->branches[i];
            struct front next;
            next.count = 0;
            *tight = bits_and(*tight, reference_running(reference, branch.state));
            if (!scan(reference, branch, (struct cause){.inputs = inputs}, *tight, &next))
                return false;
            for (size_t j = 0; j < next.count; j++) {
                *tight = bits_without(*tight, next.branches[j].started);
                if (!add_branch(reference, front, (struct branch){.state = next.branches[j].state}))
                    return false;
            }
        }
    } while (!bits_equal(*tight, before));
    return true;
}

static int compare_branches(const void *a, const void *b)
{
    const struct branch *first = a;
    const struct branch *second = b;
    return (first->state > second->state) - (first->state < second->state);
}

static uint32_t agreed_outputs(const struct reference *reference, const struct belief *belief)
{
    uint32_t agreed = reference_outputs(reference, belief->members[0]);
    for (size_t i = 1; i < belief->count; i++)
        agreed =
            trace_unchecking(reference->trace, agreed,
                             trace_differing(reference->trace, agreed,
                                             reference_outputs(reference, belief->members[i])));
    return agreed;
}

/* Closes the front, and gives its number as the effect's `next`. */
static struct effect conclude(struct beliefs *beliefs, struct front *front, uint32_t inputs,
                              struct bits tight, struct effect effect)
{
    struct reference *reference = beliefs->reference;
    struct trace *trace = reference->trace;
    if (!close_front(reference, front, inputs, &tight))
        return REFUSED;
    struct belief belief = {.tight = tight};
    qsort(front->branches, front->count, sizeof front->branches[0], compare_branches);
    for (size_t i = 0; i < front->count; i++) {
        if (i == 0 || front->branches[i].state != front->branches[i - 1].state)
            belief.members[belief.count++] = front->branches[i].state;
    }
    belief.outputs = agreed_outputs(reference, &belief);
    effect.started = bits_and(effect.started, tight);
    effect.next = belief.members[0];
    if (belief.count == 1 && bits_equal(reference_running(reference, effect.next), tight))
        return effect;
    trace->is_exhausted |= !key_set_add(&beliefs->known, &belief, &effect.next, &trace->exhaustion);
    effect.next += FIRST_BELIEF;
    return trace->is_exhausted ? REFUSED : effect;
}

static struct effect answer_of_power_up(struct beliefs *beliefs, uint32_t inputs)
{
    struct effect effect =
        reference_settle(beliefs->reference, POWER_UP, &(struct cause){.inputs = inputs});
    struct front front;
    front.count = 0;
    return add_branch(beliefs->reference, &front, (struct branch){.state = effect.next})
               ? conclude(beliefs, &front, inputs, (struct bits){0}, effect)
               : REFUSED;
}

/* Scan by scan, since a loose timer may expire while the move is settling. */
static bool follow_move(struct reference *reference, struct front *front, struct cause cause,
                        struct bits tight, unsigned scans)
{
    for (unsigned done = 0; done < scans; done++) {
        struct front before = *front;
        front->count = 0;
        for (size_t i = 0; i < before.count; i++) {
            if (!scan(reference, before.branches[i], cause,
                      bits_or(tight, before.branches[i].started), front))
                return false;
        }
        cause.expiring = (struct bits){0};
    }
    return true;
}

static bool never_rests(const struct beliefs *beliefs, uint32_t state, uint32_t inputs)
{
    const struct belief *belief = is_belief(state) ? belief_at(beliefs, state) : NULL;
    for (size_t i = 0; belief && i < belief->count; i++) {
        uint32_t member = belief->members[i];
        if (bits_equal(reference_running(beliefs->reference, member), belief->tight) &&
            reference_scan(beliefs->reference, member, &(struct cause){.inputs = inputs}).next ==
                member)
            return false;
    }
    return belief != NULL;
}

static struct effect answer_of_loosening(struct beliefs *beliefs, struct question question)
{
    const struct belief alone = {.count = 1, .members = {question.from}};
    const struct belief *from =
        is_belief(question.from) ? belief_at(beliefs, question.from) : &alone;
    struct front front;
    front.count = 0;
    for (size_t i = 0; i < from->count; i++) {
        if (!add_branch(beliefs->reference, &front, (struct branch){.state = from->members[i]}))
            return REFUSED;
    }
    struct effect effect =
        conclude(beliefs, &front, question.inputs,
                 bits_without(beliefs_running(beliefs, question.from), question.loosened),
                 (struct effect){0});
    return never_rests(beliefs, effect.next, question.inputs) ? effect : REFUSED;
}

static struct effect answer(struct beliefs *beliefs, struct question question)
{
    if (bits_any(question.loosened))
        return answer_of_loosening(beliefs, question);
    if (question.from == POWER_UP)
        return answer_of_power_up(beliefs, question.inputs);
    struct reference *reference = beliefs->reference;
    struct cause cause = {.inputs = question.inputs, .expiring = question.expiring};
    struct belief from = *belief_at(beliefs, question.from);
    struct front front = {.count = from.count};
    struct effect effect = {.started = bits_first(MOST_TIMERS_PLANNED)};
    for (size_t i = 0; i < from.count; i++) {
        struct effect own = reference_settle(reference, from.members[i], &cause);
        if (!is_state(own.next))
            return REFUSED;
        effect.passes = MAX(effect.passes, own.passes);
        effect.glitches = bits_or(effect.glitches, own.glitches);
        front.branches[i].state = from.members[i];
    }
    if (!follow_move(reference, &front, cause, from.tight, effect.passes))
        return REFUSED;
    struct bits untouched = bits_without(from.tight, question.expiring);
    for (size_t i = 0; i < front.count; i++) {
        effect.started = bits_and(effect.started, front.branches[i].started);
        untouched = bits_without(untouched, front.branches[i].started);
    }
    return conclude(beliefs, &front, question.inputs, bits_or(untouched, effect.started), effect);
}

static struct effect ask(struct beliefs *beliefs, struct question question)
{
    struct trace *trace = beliefs->reference->trace;
    uint32_t number = 0;
    trace->is_exhausted = trace->is_exhausted ||
                          !key_set_add(&beliefs->questions, &question, &number, &trace->exhaustion);
    if (!trace->is_exhausted && number == beliefs->answers.count) {
        struct effect effect = answer(beliefs, question);
        trace->is_exhausted |= !table_append(&beliefs->answers, &effect, &trace->exhaustion);
    }
    return trace->is_exhausted ? REFUSED : TABLE_AT(&beliefs->answers, struct effect, number);
}

struct effect beliefs_at_any_age(struct beliefs *beliefs, uint32_t inputs)
{
    return ask(beliefs, (struct question){.from = POWER_UP, .inputs = inputs});
}

uint32_t beliefs_loosen(struct beliefs *beliefs, uint32_t from, uint32_t inputs, size_t timer)
{
    struct question question = {.from = from, .inputs = inputs};
    bits_set(&question.loosened, timer, true);
    return ask(beliefs, question).next;
}

struct effect beliefs_effect(struct beliefs *beliefs, uint32_t from, const struct cause *cause)
{
    return is_belief(from)
               ? ask(beliefs, (struct question){from, cause->inputs, .expiring = cause->expiring})
               : reference_settle(beliefs->reference, from, cause);
}

uint32_t beliefs_outputs(const struct beliefs *beliefs, uint32_t state)
{
    return is_belief(state) ? belief_at(beliefs, state)->outputs
                            : reference_outputs(beliefs->reference, state);
}

struct bits beliefs_running(const struct beliefs *beliefs, uint32_t state)
{
    return is_belief(state) ? belief_at(beliefs, state)->tight
                            : reference_running(beliefs->reference, state);
}

uint32_t beliefs_example(const struct beliefs *beliefs, uint32_t state)
{
    return is_belief(state) ? belief_at(beliefs, state)->members[0] : state;
}
