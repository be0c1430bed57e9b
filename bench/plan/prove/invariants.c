#include "plan/prove/invariants.h"

#include "plan/simulate/follow.h"

#define MOST_WORK UINT64_C(3000000000)

enum {
    SAMPLE_WORDS = 16, /* 64 states in each */
    MOST_STRETCHES_FOLLOWED = 20000,
    MOST_GUESSES = 4000,
    FARTHEST_PAIR = 400,
    MOST_CONFLICTS = 20000,
    FEWEST_PASSES = 3,
};

/* A memory, and its value in each of the states that were sampled. */
struct history {
    slot_index slot;
    uint64_t levels[SAMPLE_WORDS];
};

static GArray *list_memories(const struct layout *layout)
{
    const struct program *program = layout->program;
    g_autofree bool *is_memory = program_find_memories(program);
    GArray *histories = g_array_new(FALSE, FALSE, sizeof(struct history));
    for (size_t i = 0; i < program->timers->len; i++) {
        is_memory[program_timer(program, i)->slots + TIMER_RUNNING] = true;
        is_memory[program_timer(program, i)->slots + TIMER_ELAPSED] = true;
    }
    for (slot_index slot = FIRST_INPUT_SLOT; slot < program->slot_count; slot++) {
        if (is_memory[slot] && !layout->is_number[slot])
            g_array_append_vals(histories, &(struct history){.slot = slot}, 1);
    }
    return histories;
}

/* Every place for a sample is filled, with the same state several times if need be. */
static void take_samples(const struct layout *layout, const struct trace *trace, GArray *histories)
{
    g_autoptr(Batch) batch = batch_new(layout);
    struct follower follower = {.batch = batch, .trace = trace, .wanted = 1};
    size_t count = MIN(trace->stretches.count, MOST_STRETCHES_FOLLOWED);
    for (size_t sample = 0, at = 0; sample < 64 * (size_t)SAMPLE_WORDS; sample++) {
        for (; at <= sample * count / (64 * (size_t)SAMPLE_WORDS); at++) {
            follower_begin(&follower, trace_stretch(trace, at));
            follower_wait(&follower, trace_stretch(trace, at)->checked_from);
        }
        for (size_t i = 0; i < histories->len; i++) {
            struct history *history = &g_array_index(histories, struct history, i);
            history->levels[sample / 64] |= (batch->slots[history->slot] & 1) << (sample % 64);
        }
    }
}

static bool was_always(const struct history *a, bool a_level, const struct history *b, bool b_level)
{
    for (size_t i = 0; i < SAMPLE_WORDS; i++) {
        if (~((a_level ? a->levels[i] : ~a->levels[i]) | (b_level ? b->levels[i] : ~b->levels[i])))
            return false;
    }
    return true;
}

static void guess_of_pair(const struct history *a, const struct history *b, GArray *guesses)
{
    for (unsigned levels = 0; levels < 4; levels++) {
        struct invariant guess = {{a->slot, b->slot}, {levels & 1, levels >> 1}};
        bool is_new = a != b || guess.levels[0] == guess.levels[1];
        if (is_new && was_always(a, guess.levels[0], b, guess.levels[1]))
            g_array_append_val(guesses, guess);
    }
}

/* Neighbours in the program come first, since they are the likeliest to be related. */
static GArray *guess(const struct layout *layout, const struct trace *trace)
{
    g_autoptr(GArray) histories = list_memories(layout);
    GArray *guesses = g_array_new(FALSE, FALSE, sizeof(struct invariant));
    if (trace->stretches.count == 0)
        return guesses;
    take_samples(layout, trace, histories);
    for (size_t distance = 0; distance < FARTHEST_PAIR; distance++) {
        for (size_t i = 0; i + distance < histories->len && guesses->len < MOST_GUESSES; i++)
            guess_of_pair(&g_array_index(histories, struct history, i),
                          &g_array_index(histories, struct history, i + distance), guesses);
    }
    return guesses;
}

struct sieve {
    struct induction *induction;
    GArray *guesses;
    literal *assumed; /* for each guess: that it holds before the move */
    literal *broken;  /* and that it does not after it */
};

static void drop_broken(const struct sieve *sieve)
{
    guint kept = 0;
    for (size_t i = 0; i < sieve->guesses->len; i++) {
        if (circuit_holds(sieve->induction->bench.circuit, sieve->broken[i]))
            continue;
        sieve->assumed[kept] = sieve->assumed[i];
        sieve->broken[kept] = sieve->broken[i];
        g_array_index(sieve->guesses, struct invariant, kept++) =
            g_array_index(sieve->guesses, struct invariant, i);
    }
    g_array_set_size(sieve->guesses, kept);
}

/* Drops the guesses that some move breaks, until the rest hold each other up. */
static void sift(struct induction *induction, GArray *guesses, uint64_t *work)
{
    struct circuit *circuit = induction->bench.circuit;
    g_autofree literal *assumed = g_new0(literal, guesses->len + 1);
    g_autofree literal *broken = g_new0(literal, guesses->len + 1);
    struct sieve sieve = {induction, guesses, assumed, broken};
    for (size_t i = 0; i < guesses->len; i++) {
        const struct invariant *each = &g_array_index(guesses, struct invariant, i);
        assumed[i] =
            circuit_or(circuit, -induction->has_started, invariant_holds(each, induction->before));
        broken[i] = -invariant_holds(each, induction->after[induction->passes]);
    }
    for (enum answer answer = ANSWER_POSSIBLE; answer == ANSWER_POSSIBLE && guesses->len > 0;) {
        circuit_suppose_any(circuit, broken, guesses->len);
        for (size_t i = 0; i < guesses->len; i++)
            circuit_suppose(circuit, assumed[i]);
        answer = circuit_ask(circuit, MOST_CONFLICTS);
        *work += circuit_take_work(circuit);
        if (answer == ANSWER_POSSIBLE)
            drop_broken(&sieve);
        if (answer == ANSWER_UNKNOWN || (answer == ANSWER_POSSIBLE && *work > MOST_WORK))
            g_array_set_size(guesses, 0);
    }
}

static bool settles(struct induction *induction, const GArray *invariants, uint64_t *work)
{
    struct circuit *circuit = induction->bench.circuit;
    induction_require(induction, invariants);
    circuit_suppose(circuit, induction_may_not_settle(induction));
    enum answer answer = circuit_ask(circuit, MOST_CONFLICTS);
    *work += circuit_take_work(circuit);
    return answer == ANSWER_IMPOSSIBLE;
}

static bool try_passes(struct hypothesis *hypothesis, unsigned passes, const GArray *guesses,
                       uint64_t *work)
{
    hypothesis->passes = passes;
    g_autoptr(Induction) induction = induction_new(hypothesis);
    g_array_append_vals(g_array_set_size(hypothesis->invariants, 0), guesses->data, guesses->len);
    sift(induction, hypothesis->invariants, work);
    return settles(induction, hypothesis->invariants, work);
}

/* What holds after the longest move holds after the shortest that settles, so one sifting does. */
uint64_t invariants_find(struct hypothesis *hypothesis, const struct trace *trace)
{
    g_autoptr(GArray) guesses = guess(hypothesis->layout, trace);
    uint64_t work = 0;
    if (!try_passes(hypothesis, MOST_PASSES_OF_A_MOVE, guesses, &work)) {
        uint64_t more = 0;
        try_passes(hypothesis, 1, guesses, &more);
        return work + more;
    }
    for (hypothesis->passes = FEWEST_PASSES; hypothesis->passes < MOST_PASSES_OF_A_MOVE;
         hypothesis->passes++) {
        g_autoptr(Induction) induction = induction_new(hypothesis);
        if (settles(induction, hypothesis->invariants, &work))
            break;
    }
    return work;
}
