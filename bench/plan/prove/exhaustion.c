#include "plan/prove/exhaustion.h"

#include "base/key_set.h"
#include "plan/prove/influence.h"
#include "plan/simulate/batch_clocks.h"
#include "plan/simulate/batch_store.h"

#include <string.h>

/* The specification has the lower lanes, and the mutant the upper. */
#define OUR_LANES UINT64_C(0xffffffff)
#define MOST_WORK UINT64_C(300000000)

enum {
    MOVES_AT_ONCE = LANES / 2,
    MOST_INPUTS = 14,
    MOST_TIMERS = 10,
    MOST_PASSES = 100,
    WORK_OF_A_MOVE = 60,
};

/* A key: these words, and then a snapshot of each side. */
enum {
    KEY_COMBINATION,
    KEY_IN_STEP,
    KEY_SNAPSHOTS,
};

struct pair_move {
    uint32_t combination;
    uint32_t expiring[2]; /* of the timers that matter, on each side */
};

struct prover {
    struct batch *batch;
    struct influence *influence;
    bool single_changes;
    uint32_t mistimed; /* the timer whose delay the fault changes, if it does */
    uint64_t *mask;    /* of a snapshot: what matters */
    struct key_set pairs;
    size_t key_words;
    uint64_t *keys; /* one for each move, and last the pair that they start from */
};

static uint64_t *key_at(const struct prover *prover, size_t index)
{
    return prover->keys + index * prover->key_words;
}

static uint64_t *snapshot_in(const struct prover *prover, uint64_t *key, size_t side)
{
    return key + KEY_SNAPSHOTS + side * prover->batch->layout->words;
}

static size_t timer_at(const struct prover *prover, size_t position)
{
    return g_array_index(prover->influence->timers, uint32_t, position);
}

static void apply_moves(const struct prover *prover, const struct pair_move *moves, size_t count)
{
    const GArray *inputs = prover->influence->inputs;
    for (size_t i = 0; i < inputs->len; i++) {
        uint64_t high = 0;
        for (size_t move = 0; move < count; move++)
            high |= (uint64_t)((moves[move].combination >> i) & 1) << move;
        prover->batch->slots[program_input_slot(g_array_index(inputs, uint32_t, i))] =
            high | high << MOVES_AT_ONCE;
    }
    for (size_t i = 0; i < prover->influence->timers->len; i++) {
        uint64_t expiring = 0;
        for (size_t move = 0; move < count; move++)
            expiring |= ((uint64_t)((moves[move].expiring[0] >> i) & 1) |
                         (uint64_t)((moves[move].expiring[1] >> i) & 1) << MOVES_AT_ONCE)
                        << move;
        batch_expire(prover->batch, timer_at(prover, i), expiring);
        prover->batch->started[timer_at(prover, i)] = 0;
    }
}

static uint64_t allowed_moves(const struct prover *prover)
{
    const GArray *assumptions = prover->influence->assumptions;
    uint64_t allowed = prover->batch->live & OUR_LANES;
    for (size_t i = 0; i < assumptions->len; i++)
        allowed &= prover->batch->slots[layout_slot(assumptions, i)];
    return allowed;
}

static bool shows_difference(const struct prover *prover, unsigned move)
{
    const GArray *results = prover->influence->results;
    for (size_t i = 0; i < results->len; i++) {
        if (batch_value(prover->batch, layout_slot(results, i), move) !=
            batch_value(prover->batch, layout_slot(results, i), move + MOVES_AT_ONCE))
            return true;
    }
    return false;
}

static uint64_t still_in_step(const struct prover *prover, uint64_t in_step, unsigned move)
{
    uint64_t both = (UINT64_C(1) | UINT64_C(1) << MOVES_AT_ONCE) << move;
    uint64_t after = 0;
    for (size_t i = 0; i < prover->influence->timers->len; i++) {
        uint64_t started = prover->batch->started[timer_at(prover, i)] & both;
        bool is_in_step = started == both || (started == 0 && (in_step >> i) & 1);
        after |= (uint64_t)(is_in_step &&
                            (batch_running(prover->batch, timer_at(prover, i)) & both) == both)
                 << i;
    }
    return after & ~(uint64_t)prover->mistimed;
}

static bool arrive(struct prover *prover, unsigned move, uint32_t combination)
{
    uint64_t *key = key_at(prover, move);
    size_t words = prover->batch->layout->words;
    struct error ignored;
    uint32_t number = 0;
    key[KEY_COMBINATION] = combination;
    key[KEY_IN_STEP] = still_in_step(prover, key_at(prover, MOVES_AT_ONCE)[KEY_IN_STEP], move);
    for (size_t i = 0; i < 2 * words; i++)
        key[KEY_SNAPSHOTS + i] &= prover->mask[i % words];
    return !shows_difference(prover, move) && key_set_add(&prover->pairs, key, &number, &ignored);
}

/* False if there is no proof to be had. */
static bool follow_some(struct prover *prover, const struct pair_move *moves, size_t count)
{
    struct batch *batch = prover->batch;
    uint64_t *snapshots[LANES];
    batch->live = first_lanes(count) | first_lanes(count) << MOVES_AT_ONCE;
    batch_load(batch, ALL_LANES, snapshot_in(prover, key_at(prover, MOVES_AT_ONCE), 0));
    batch_load(batch, ~OUR_LANES, snapshot_in(prover, key_at(prover, MOVES_AT_ONCE), 1));
    apply_moves(prover, moves, count);
    uint64_t restless = batch_settle(batch, MOST_PASSES);
    uint64_t allowed = allowed_moves(prover);
    for (size_t lane = 0; lane < LANES; lane++)
        snapshots[lane] =
            snapshot_in(prover, key_at(prover, lane % MOVES_AT_ONCE), lane / MOVES_AT_ONCE);
    batch_save_each(batch, snapshots, LANES);
    batch->work += WORK_OF_A_MOVE * count + 600 * batch->layout->bit_words;
    bool holds = ((restless | restless >> MOVES_AT_ONCE) & allowed) == 0;
    for (; holds && allowed != 0; allowed &= allowed - 1)
        holds = arrive(prover, lowest_bit(allowed), moves[lowest_bit(allowed)].combination);
    return holds;
}

static void list_expiries(const struct prover *prover, GArray *moves)
{
    uint64_t *from = key_at(prover, MOVES_AT_ONCE);
    uint32_t combination = (uint32_t)from[KEY_COMBINATION];
    uint32_t in_step = (uint32_t)from[KEY_IN_STEP];
    for (size_t i = 0; i < prover->influence->timers->len; i++) {
        uint32_t timer = 1U << i;
        if (snapshot_is_running(prover->batch->layout, snapshot_in(prover, from, 0),
                                timer_at(prover, i)))
            g_array_append_vals(moves, &(struct pair_move){combination, {timer, timer & in_step}},
                                1);
        if (snapshot_is_running(prover->batch->layout, snapshot_in(prover, from, 1),
                                timer_at(prover, i)) &&
            !(timer & in_step))
            g_array_append_vals(moves, &(struct pair_move){combination, {0, timer}}, 1);
    }
    if (in_step & (in_step - 1))
        g_array_append_vals(moves, &(struct pair_move){combination, {in_step, in_step}}, 1);
}

static bool expand(struct prover *prover, bool changes_freely, GArray *moves)
{
    size_t inputs = prover->influence->inputs->len;
    uint32_t combination = (uint32_t)key_at(prover, MOVES_AT_ONCE)[KEY_COMBINATION];
    g_array_set_size(moves, 0);
    for (uint32_t i = 0; i < (changes_freely ? 1U << inputs : inputs); i++)
        g_array_append_vals(
            moves, &(struct pair_move){.combination = changes_freely ? i : combination ^ (1U << i)},
            1);
    list_expiries(prover, moves);
    bool holds = true;
    for (size_t done = 0; holds && done < moves->len; done += MOVES_AT_ONCE)
        holds = follow_some(prover, &g_array_index(moves, struct pair_move, done),
                            MIN(moves->len - done, MOVES_AT_ONCE));
    return holds;
}

static bool explore(struct prover *prover)
{
    g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(struct pair_move));
    uint64_t most_work = prover->batch->work + MOST_WORK;
    bool holds = expand(prover, true, moves);
    for (uint32_t done = 0; holds && done < key_set_count(&prover->pairs); done++) {
        memcpy(key_at(prover, MOVES_AT_ONCE), key_set_key(&prover->pairs, done),
               prover->key_words * sizeof(uint64_t));
        holds = prover->batch->work < most_work && expand(prover, !prover->single_changes, moves);
    }
    return holds;
}

static uint64_t *mask_of(const struct layout *layout, const bool *matters)
{
    uint64_t *mask = g_new0(uint64_t, layout->words);
    for (size_t i = 0; i < layout->booleans->len; i++)
        mask[i / 64] |= (uint64_t)matters[layout_slot(layout->booleans, i)] << (i % 64);
    for (size_t i = 0; i < layout->numbers->len; i++)
        mask[layout->bit_words + i] = -(uint64_t)matters[layout_slot(layout->numbers, i)];
    return mask;
}

static bool is_within_reach(const struct layout *layout, const struct influence *influence)
{
    bool is_plain = influence->inputs->len <= MOST_INPUTS && influence->timers->len <= MOST_TIMERS;
    for (size_t i = 0; i < influence->inputs->len; i++)
        is_plain &=
            !layout->is_number[program_input_slot(g_array_index(influence->inputs, uint32_t, i))];
    for (size_t i = 0; i < influence->timers->len; i++)
        is_plain &= !timer_is_watched(
            program_timer(layout->program, g_array_index(influence->timers, uint32_t, i)));
    return is_plain;
}

bool exhaustion_proves(struct batch *batch, const struct fault *fault, bool single_changes)
{
    const struct layout *layout = batch->layout;
    g_autoptr(Influence) influence = influence_of(layout->program, fault);
    batch->work += 40 * (uint64_t)layout->program->instructions->len;
    if (influence->results->len == 0 || !is_within_reach(layout, influence))
        return influence->results->len == 0;
    size_t key_words = KEY_SNAPSHOTS + 2 * layout->words;
    g_autofree uint64_t *mask = mask_of(layout, influence->matters);
    g_autofree uint64_t *keys = g_new0(uint64_t, (MOVES_AT_ONCE + 1) * key_words);
    struct prover prover = {batch,     influence, single_changes,
                            0,         mask,      key_set_new(key_words * sizeof *keys),
                            key_words, keys};
    for (size_t i = 0; fault_is_of_time(fault) && i < influence->timers->len; i++)
        prover.mistimed |= (uint32_t)(timer_at(&prover, i) == fault_timer(layout->program, fault))
                           << i;
    batch->live = ALL_LANES;
    batch_set_faults(batch, &(struct lane_fault){fault, ~OUR_LANES}, 1);
    batch_set_inputs(batch, &(struct values){0});
    bool is_proved = explore(&prover);
    key_set_clear(&prover.pairs);
    return is_proved;
}
