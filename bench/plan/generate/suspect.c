#include "plan/generate/suspect.h"

/* The bench reads only every few milliseconds. */
#define WATCH_MARGIN (5 * MILLISECOND)

/* A blinker in a long wait is followed no further than this. */
enum {
    MOST_EXPIRIES_FOLLOWED = 256
};

nanos suspect_next_expiry(const struct suspect_state *state)
{
    nanos next = FOREVER;
    for (unsigned i = 0; i < state->running_count; i++)
        next = MIN(next, state->running[i].expiry);
    return next;
}

uint64_t suspect_timers_astray(const struct suspect_state *state, const struct situation *situation,
                               nanos tolerance)
{
    uint64_t astray = 0;
    for (unsigned i = 0; i < state->running_count; i++)
        astray ^= UINT64_C(1) << state->running[i].timer;
    for (unsigned i = 0; i < situation->running_count; i++) {
        const struct running_timer *timer = &situation->running[i];
        astray ^= UINT64_C(1) << timer->timer;
        for (unsigned j = 0; j < state->running_count; j++) {
            nanos expiry = state->running[j].expiry;
            if (state->running[j].timer == timer->timer &&
                (expiry < timer->earliest - tolerance / 2 ||
                 expiry > timer->latest + tolerance / 2))
                astray |= UINT64_C(1) << timer->timer;
        }
    }
    return astray;
}

static nanos delay_of(const struct suspect *suspect, unsigned timer)
{
    return program_timer(suspect->model->program, timer)->delay;
}

static void move(const struct suspect *suspect, struct suspect_state *state, uint64_t expiring,
                 nanos now)
{
    struct effect effect = model_effect(suspect->model, state->state, state->combination, expiring);
    uint64_t running =
        is_state(effect.next) ? model_state(suspect->model, effect.next)->running : 0;
    unsigned kept = 0;
    state->state = effect.next;
    for (unsigned i = 0; i < state->running_count; i++) {
        unsigned timer = state->running[i].timer;
        nanos left = state->running[i].expiry - now;
        if (((running & ~effect.started) >> timer) & 1)
            state->running[kept++] = state->running[i];
        else if ((int)timer == suspect->retentive_timer)
            state->retained = left > 0 && delay_of(suspect, timer) - left >= suspect->least_retained
                                  ? delay_of(suspect, timer) - left
                                  : 0;
    }
    for (uint64_t left = running & effect.started; left != 0 && is_state(state->state);
         left &= left - 1) {
        unsigned timer = lowest_bit(left);
        if (kept == MOST_RUNNING) {
            state->state = NOT_ALLOWED;
            break;
        }
        state->running[kept].timer = timer;
        state->running[kept++].expiry =
            now + delay_of(suspect, timer) -
            ((int)timer == suspect->retentive_timer ? state->retained : 0);
    }
    state->running_count = kept;
}

static void advance(const struct suspect *suspect, struct suspect_state *state, nanos until)
{
    for (int count = 0;
         state->running_count > 0 && is_state(state->state) && suspect_next_expiry(state) <= until;
         count++) {
        nanos now = suspect_next_expiry(state);
        uint64_t expiring = 0;
        for (unsigned i = 0; i < state->running_count; i++)
            expiring |= (uint64_t)(state->running[i].expiry == now) << state->running[i].timer;
        if (count == MOST_EXPIRIES_FOLLOWED)
            state->state = NOT_ALLOWED;
        else
            move(suspect, state, expiring, now);
    }
}

/* Just after one of its own expiries, there is no telling what the bench would see. */
static bool differs_at(const struct suspect *suspect, const struct course *course,
                       struct suspect_state *state, nanos time, const struct expectation *expected)
{
    advance(suspect, state, time - course->settle);
    return is_state(state->state) && time >= state->excused_until &&
           suspect_next_expiry(state) > time + WATCH_MARGIN &&
           bits_any(expectation_mismatch(
               expected, model_state(suspect->model, state->state)->outputs.values));
}

bool suspect_follow(const struct suspect *suspect, const struct course *course,
                    struct suspect_state *state, struct course_action action,
                    const struct stretch *stretches, size_t count)
{
    if (action.kind == COURSE_START)
        *state = (struct suspect_state){.state = POWER_UP};
    if (action.kind != COURSE_WAIT && (action.kind == COURSE_START || is_state(state->state))) {
        state->combination = action.combination;
        move(suspect, state, 0, stretches[0].begin);
        nanos grace_end = stretches[0].begin + course->grace + course->settle;
        bool may_come_right =
            is_state(state->state) && suspect_next_expiry(state) < grace_end &&
            bits_any(expectation_mismatch(
                &stretches[0].expected, model_state(suspect->model, state->state)->outputs.values));
        state->excused_until = may_come_right ? grace_end : 0;
    }
    for (size_t i = 0; i < count; i++) {
        const struct stretch *stretch = &stretches[i];
        if (differs_at(suspect, course, state, stretch->checked_from, &stretch->expected) ||
            (stretch->checked_to > stretch->checked_from &&
             differs_at(suspect, course, state, stretch->checked_to, &stretch->expected)))
            return true;
    }
    advance(suspect, state, stretches[count - 1].end);
    return false;
}
