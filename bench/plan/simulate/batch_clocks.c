#include "plan/simulate/batch_clocks.h"

/* A time that is read is brought up to date so often, or so many times in a long delay. */
#define SHORTEST_TICK (20 * MILLISECOND)
enum {
    TICKS_IN_A_DELAY = 200
};

static const struct timer *timer_of(const struct batch *batch, size_t index)
{
    return &g_array_index(batch->layout->program->timers, struct timer, index);
}

static size_t timer_count(const struct batch *batch)
{
    return batch->layout->program->timers->len;
}

/* NULL unless this lane's timer has a fault of that kind. */
static const struct fault *fault_of(const struct batch *batch, size_t timer, unsigned lane,
                                    enum fault_kind kind)
{
    const struct fault *fault = &batch->timer_faults[lane];
    bool has_it = (batch->mistimed >> lane) & 1 && fault->kind == kind &&
                  fault_timer(batch->layout->program, fault) == timer;
    return has_it ? fault : NULL;
}

static nanos delay_in(const struct batch *batch, size_t index, unsigned lane)
{
    const struct timer *timer = timer_of(batch, index);
    if (timer->preset != SLOT_FALSE)
        return CLAMP((nanos)batch_value(batch, timer->preset, lane), 0, LONGEST_DURATION);
    const struct fault *fault = fault_of(batch, index, lane, FAULT_OTHER_DELAY);
    return fault ? fault->amount : timer->delay;
}

uint64_t batch_running(const struct batch *batch, size_t timer)
{
    return batch->slots[timer_of(batch, timer)->slots + TIMER_RUNNING] & batch->live;
}

void batch_expire(struct batch *batch, size_t timer, uint64_t lanes)
{
    const struct timer *own = timer_of(batch, timer);
    lanes &= batch_running(batch, timer);
    batch->slots[own->slots + TIMER_RUNNING] &= ~lanes;
    batch->slots[own->slots + TIMER_ELAPSED] |= lanes;
    for (uint64_t left = own->age != SLOT_FALSE ? lanes : 0; left != 0; left &= left - 1)
        batch_set_value(batch, own->age, left & -left,
                        (uint64_t)delay_in(batch, timer, lowest_bit(left)));
    for (uint64_t left = lanes & batch->mistimed; left != 0; left &= left - 1) {
        if (fault_of(batch, timer, lowest_bit(left), FAULT_RETENTIVE))
            batch->retained[lowest_bit(left)] = 0;
    }
}

static void age_timer(struct batch *batch, size_t timer)
{
    slot_index age_slot = timer_of(batch, timer)->age;
    uint64_t due = 0;
    for (uint64_t left = batch_running(batch, timer); left != 0; left &= left - 1) {
        unsigned lane = lowest_bit(left);
        nanos age = batch->now - batch->starts[timer][lane];
        if (age >= delay_in(batch, timer, lane))
            due |= left & -left;
        else if (age_slot != SLOT_FALSE)
            batch_set_value(batch, age_slot, left & -left, (uint64_t)age);
    }
    batch_expire(batch, timer, due);
}

void batch_set_time(struct batch *batch, nanos now)
{
    batch->now = now;
    for (size_t i = 0; i < timer_count(batch); i++) {
        if (batch_running(batch, i))
            age_timer(batch, i);
    }
}

nanos batch_next_event(const struct batch *batch)
{
    nanos next = FOREVER;
    for (size_t i = 0; i < timer_count(batch); i++) {
        bool ticks = timer_of(batch, i)->age != SLOT_FALSE;
        for (uint64_t left = batch_running(batch, i); left != 0; left &= left - 1) {
            nanos delay = delay_in(batch, i, lowest_bit(left));
            next = MIN(next, batch->starts[i][lowest_bit(left)] + delay);
            if (ticks)
                next = MIN(next, batch->now + MAX(delay / TICKS_IN_A_DELAY, SHORTEST_TICK));
        }
    }
    return next;
}

uint64_t batch_expiring_by_age(const struct batch *batch, uint64_t lanes, nanos time, nanos margin)
{
    uint64_t expiring = 0;
    for (size_t i = 0; i < timer_count(batch); i++) {
        for (uint64_t left = lanes; left != 0; left &= left - 1) {
            unsigned lane = lowest_bit(left);
            nanos start = batch->starts[i][lane];
            if (start < 0 && ABS(start + delay_in(batch, i, lane) - time) <= margin)
                expiring |= left & -left;
        }
    }
    return expiring;
}

uint64_t batch_expiring_by(const struct batch *batch, nanos time)
{
    uint64_t expiring = 0;
    for (size_t i = 0; i < timer_count(batch); i++) {
        for (uint64_t left = batch_running(batch, i) & ~expiring; left != 0; left &= left - 1) {
            unsigned lane = lowest_bit(left);
            expiring |=
                batch->starts[i][lane] + delay_in(batch, i, lane) <= time ? left & -left : 0;
        }
    }
    return expiring;
}

/* What it would keep if this pass were to stop it. Shorter runs are taken to be forgotten. */
static void note_retained_time(struct batch *batch, unsigned lane)
{
    const struct fault *fault = &batch->timer_faults[lane];
    size_t timer = fault_timer(batch->layout->program, fault);
    nanos age = batch->now - batch->starts[timer][lane];
    if (fault->kind == FAULT_RETENTIVE && (batch_running(batch, timer) >> lane) & 1)
        batch->retained[lane] = age >= fault->amount ? age : 0;
}

void batch_clocks_before_pass(struct batch *batch)
{
    for (size_t i = 0; i < timer_count(batch); i++) {
        const struct timer *timer = timer_of(batch, i);
        batch->slots[timer->slots + TIMER_JUST_STARTED] = 0;
        if (timer_is_watched(timer))
            age_timer(batch, i);
    }
    for (uint64_t left = batch->mistimed & batch->live; left != 0; left &= left - 1)
        note_retained_time(batch, lowest_bit(left));
}

uint64_t batch_clocks_after_pass(struct batch *batch)
{
    uint64_t any = 0;
    for (size_t i = 0; i < timer_count(batch); i++) {
        const struct timer *timer = timer_of(batch, i);
        uint64_t started = batch->slots[timer->slots + TIMER_JUST_STARTED] & batch->live;
        if (started == 0)
            continue;
        any |= started;
        batch->started[i] |= started;
        if (timer->age != SLOT_FALSE)
            batch_set_value(batch, timer->age, started, 0);
        for (; started != 0; started &= started - 1) {
            unsigned lane = lowest_bit(started);
            bool retains = fault_of(batch, i, lane, FAULT_RETENTIVE) != NULL;
            batch->starts[i][lane] = batch->now - (retains ? batch->retained[lane] : 0);
        }
    }
    return any;
}
