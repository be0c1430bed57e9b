#include "plan/simulate/follow.h"

#include "plan/simulate/batch_clocks.h"
#include "plan/simulate/batch_store.h"
#include "spec/arithmetic.h"

/* The bench reads only every few milliseconds. */
#define WATCH_MARGIN (5 * MILLISECOND)
/* How far a PLC's real age may be from the one that is simulated. */
#define AGE_MARGIN (100 * MILLISECOND)

enum {
    USUAL_PASSES = 10,
    MOST_PASSES = 100,
    PASSES_OF_A_CYCLE = 4,
    MOST_EVENTS_IN_A_WAIT = 2000, /* a fast blinker is followed no further */
};

/* After the snapshot in a row; the starts of the timers follow. */
enum {
    ROW_NOW,
    ROW_IS_LOST,
    ROW_RETAINED,
    ROW_EXCUSED_UNTIL,
    ROW_STARTS,
};

size_t follower_row_words(const struct layout *layout)
{
    return layout->words + ROW_STARTS + layout->program->timers->len;
}

bool follower_row_is_lost(const struct layout *layout, const uint64_t *row)
{
    return row[layout->words + ROW_IS_LOST];
}

nanos follower_row_retained(const struct layout *layout, const uint64_t *row)
{
    return (nanos)row[layout->words + ROW_RETAINED];
}

nanos follower_row_start(const struct layout *layout, const uint64_t *row, size_t timer)
{
    return (nanos)row[layout->words + ROW_STARTS + timer];
}

static void lose(struct follower *follower, uint64_t lanes)
{
    follower->lost |= lanes;
    follower->batch->live = follower->wanted & ~follower->lost;
}

void follower_load(struct follower *follower, uint64_t *const *rows, size_t count)
{
    struct batch *batch = follower->batch;
    const struct layout *layout = batch->layout;
    batch->live = follower->wanted = first_lanes(count);
    follower->lost = follower->excused = 0;
    batch_load_each(batch, rows, count);
    batch->now = (nanos)rows[0][layout->words + ROW_NOW];
    for (size_t lane = 0; lane < count; lane++) {
        const uint64_t *rest = rows[lane] + layout->words;
        follower->lost |= rest[ROW_IS_LOST] << lane;
        follower->excused |= (uint64_t)(rest[ROW_EXCUSED_UNTIL] != 0) << lane;
        follower->excused_until[lane] = (nanos)rest[ROW_EXCUSED_UNTIL];
        batch->retained[lane] = (nanos)rest[ROW_RETAINED];
    }
    lose(follower, 0);
    for (size_t timer = 0; timer < layout->program->timers->len; timer++) {
        for (uint64_t left = batch_running(batch, timer); left != 0; left &= left - 1)
            batch->starts[timer][lowest_bit(left)] =
                follower_row_start(layout, rows[lowest_bit(left)], timer);
    }
    follower->next_event = batch_next_event(batch);
}

void follower_save(const struct follower *follower, uint64_t *const *rows, size_t count)
{
    const struct batch *batch = follower->batch;
    const struct layout *layout = batch->layout;
    batch_save_each(batch, rows, count);
    for (size_t lane = 0; lane < count; lane++) {
        uint64_t *rest = rows[lane] + layout->words;
        rest[ROW_NOW] = (uint64_t)batch->now;
        rest[ROW_IS_LOST] = (follower->lost >> lane) & 1;
        rest[ROW_RETAINED] = (uint64_t)batch->retained[lane];
        rest[ROW_EXCUSED_UNTIL] =
            (follower->excused >> lane) & 1 ? (uint64_t)follower->excused_until[lane] : 0;
    }
    for (size_t timer = 0; timer < layout->program->timers->len; timer++) {
        for (uint64_t left = batch_running(batch, timer) & first_lanes(count); left != 0;
             left &= left - 1)
            rows[lowest_bit(left)][layout->words + ROW_STARTS + timer] =
                (uint64_t)batch->starts[timer][lowest_bit(left)];
    }
}

static uint64_t lanes_outside(const struct batch *batch, slot_index slot, struct band band)
{
    enum number_type type = program_slot_type(batch->layout->program, slot);
    bool varies = batch_varies(batch, slot);
    uint64_t outside = 0;
    for (uint64_t left = batch->live; left != 0; left = varies ? left & (left - 1) : 0) {
        double value = number_in_slot(batch_value(batch, slot, lowest_bit(left)), type);
        if (!(value >= band.low && value <= band.high))
            outside |= varies ? left & -left : left;
    }
    return outside;
}

uint64_t follower_mismatches(const struct follower *follower, uint32_t outputs)
{
    const struct batch *batch = follower->batch;
    const struct quantities *numeric = &follower->trace->signals->numeric_outputs;
    slot_index first = program_output_slot(batch->layout->program, 0);
    struct expected_outputs expected;
    uint64_t wrong = 0;
    trace_outputs(follower->trace, outputs, &expected);
    for (size_t word = 0; word < BITS_WORDS; word++) {
        for (uint64_t left = expected.checked.word[word] & ~numeric->signals.word[word]; left != 0;
             left &= left - 1)
            wrong |= batch->slots[first + 64 * word + lowest_bit(left)] ^
                     -((expected.values.word[word] >> lowest_bit(left)) & 1);
    }
    for (size_t i = 0; i < numeric->count; i++) {
        if (bits_get(expected.checked, numeric->of[i].signal))
            wrong |= lanes_outside(batch, first + (slot_index)numeric->of[i].signal,
                                   cell_band(expected.cells[i], &numeric->of[i]));
    }
    return wrong & batch->live;
}

/* Gives the lanes that never come to rest. */
static uint64_t settle(struct follower *follower)
{
    struct batch *batch = follower->batch;
    uint64_t restless = batch_settle(batch, USUAL_PASSES);
    if (restless != 0 && !batch_stopped(batch))
        restless = batch_settle(batch, MOST_PASSES);
    follower->next_event = batch_next_event(batch);
    return restless;
}

/* A bench sees any scan of a cycle. A Grafcet shows only some one pass of each scan. */
static uint64_t seen_in_cycle(struct follower *follower, uint64_t restless, uint32_t outputs)
{
    uint64_t ever = 0;
    uint64_t always = restless;
    for (int pass = 0; restless != 0 && pass < PASSES_OF_A_CYCLE; pass++) {
        uint64_t wrong = follower_mismatches(follower, outputs);
        ever |= wrong & restless;
        always &= wrong;
        batch_pass(follower->batch);
    }
    return follower->batch->layout->program->repeats_until_stable ? always : ever;
}

void follower_wait(struct follower *follower, nanos until)
{
    struct batch *batch = follower->batch;
    for (int events = 0; follower->next_event <= until; events++) {
        if (events == MOST_EVENTS_IN_A_WAIT) {
            lose(follower, batch_expiring_by(batch, until));
            events = 0;
        }
        batch_set_time(batch, follower->next_event);
        lose(follower, settle(follower));
        follower->next_event = MAX(follower->next_event, batch->now + MILLISECOND);
    }
}

static void excuse_latecomers(struct follower *follower, const struct stretch *stretch)
{
    const struct timing *timing = &follower->trace->timing;
    nanos grace_end = stretch->begin + timing->grace + timing->settle;
    follower->excused = follower->next_event < grace_end
                            ? batch_expiring_by(follower->batch, grace_end) &
                                  follower_mismatches(follower, stretch->outputs)
                            : 0;
    for (uint64_t left = follower->excused; left != 0; left &= left - 1)
        follower->excused_until[lowest_bit(left)] = grace_end;
}

static uint64_t catch_lanes(struct follower *follower, uint64_t lanes)
{
    follower->wanted &= ~lanes;
    lose(follower, 0);
    return lanes;
}

uint64_t follower_begin(struct follower *follower, const struct stretch *stretch)
{
    struct batch *batch = follower->batch;
    struct values inputs;
    trace_inputs(follower->trace, stretch->inputs, &inputs);
    if (stretch->kind == STRETCH_START) {
        follower->lost = 0;
        batch->live = follower->wanted;
        batch_power_up(batch);
    } else if (stretch->kind == STRETCH_WRITE) {
        follower_wait(follower, stretch->begin);
    }
    batch_set_inputs(batch, &inputs);
    if (stretch->kind == STRETCH_STAY)
        return 0;
    batch_set_time(batch, stretch->kind == STRETCH_START ? -follower->trace->age : stretch->begin);
    uint64_t restless = settle(follower);
    uint64_t stopped = catch_lanes(follower, batch_stopped(batch));
    uint64_t seen =
        catch_lanes(follower, seen_in_cycle(follower, restless & ~stopped, stretch->outputs));
    lose(follower, restless);
    excuse_latecomers(follower, stretch);
    return stopped | seen;
}

/* Just after one of its own expiries, there is no telling what the bench would see of a lane. */
static uint64_t look(struct follower *follower, nanos time, uint32_t outputs)
{
    follower_wait(follower, time - follower->trace->timing.settle);
    uint64_t wrong = follower_mismatches(follower, outputs);
    if (wrong != 0 && follower->next_event <= time + WATCH_MARGIN)
        wrong &= ~batch_expiring_by(follower->batch, time + WATCH_MARGIN);
    if (wrong != 0)
        wrong &= ~batch_expiring_by_age(follower->batch, wrong, time, AGE_MARGIN);
    for (uint64_t left = wrong & follower->excused; left != 0; left &= left - 1)
        wrong &= time < follower->excused_until[lowest_bit(left)] ? ~(left & -left) : ALL_LANES;
    return catch_lanes(follower, wrong);
}

uint64_t follower_follow(struct follower *follower, const struct stretch *stretch)
{
    nanos settle_time = follower->trace->timing.settle;
    uint64_t caught = follower_begin(follower, stretch);
    caught |= look(follower, stretch->checked_from, stretch->outputs);
    for (int looks = 0;
         looks < MOST_EVENTS_IN_A_WAIT && follower->next_event < stretch->checked_to - settle_time;
         looks++)
        caught |= look(follower, follower->next_event + settle_time, stretch->outputs);
    if (stretch->checked_to > stretch->checked_from)
        caught |= look(follower, stretch->checked_to, stretch->outputs);
    return caught;
}
