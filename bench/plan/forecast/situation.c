#include "plan/forecast/situation.h"

#include "plan/forecast/milestones.h"

#include <string.h>

size_t situation_size(const struct situation *situation)
{
    return offsetof(struct situation, running) +
           situation->running_count * sizeof(struct running_timer);
}

void situation_copy(struct situation *to, const struct situation *from)
{
    memcpy(to, from, situation_size(from));
}

bool situation_is_quiet(const struct situation *situation)
{
    return situation->running_count == 0 && !is_belief(situation->state);
}

bool situation_depends_on_age(const struct situation *started)
{
    return started->has_used_timers || is_belief(started->state);
}

nanos situation_next_event(const struct situation *situation)
{
    nanos next = situation->has_milestone ? situation->milestone.earliest : FOREVER;
    for (unsigned i = 0; i < situation->running_count; i++)
        next = MIN(next, situation->running[i].expiry.earliest);
    return next;
}

/* A timer expires only when it is told to, so an age stays short of the delay. */
static size_t list_ages(const struct planning *planning, const struct situation *situation,
                        struct window when, struct age *ages)
{
    size_t count = 0;
    for (unsigned i = 0; i < situation->running_count; i++) {
        const struct running_timer *each = &situation->running[i];
        nanos oldest = MAX(each->delay - MILLISECOND, 0);
        if (timer_is_watched(program_timer(planning->reference->layout->program, each->timer)))
            ages[count++] = (struct age){
                each->timer, CLAMP(when.earliest - (each->expiry.latest - each->delay), 0, oldest),
                CLAMP(when.latest - (each->expiry.earliest - each->delay), 0, oldest)};
    }
    return count;
}

static struct window with_leeway(const struct planning *planning, struct window when)
{
    nanos leeway = planning->trace->timing.tolerance / 2;
    return (struct window){when.earliest - leeway, when.latest + leeway};
}

struct effect situation_effect(const struct planning *planning, const struct situation *situation,
                               uint32_t from, struct bits expiring, struct window when)
{
    struct age ages[MOST_RUNNING];
    struct cause cause = {situation->inputs, expiring, ages,
                          list_ages(planning, situation, with_leeway(planning, when), ages)};
    return beliefs_effect(planning->beliefs, from, &cause);
}

/* A delay that has been shortened may be over at once, but no sooner. */
static struct running_timer with_delay(struct running_timer timer, nanos delay, struct window when)
{
    if (delay != timer.delay)
        timer.expiry =
            (struct window){MAX(timer.expiry.earliest + delay - timer.delay, when.earliest),
                            MAX(timer.expiry.latest + delay - timer.delay, when.latest)};
    timer.delay = delay;
    return timer;
}

static bool update_timers(const struct planning *planning, struct situation *situation,
                          struct bits started, struct window when)
{
    struct bits running = beliefs_running(planning->beliefs, situation->state);
    uint32_t example = beliefs_example(planning->beliefs, situation->state);
    unsigned kept = 0;
    for (unsigned i = 0; i < situation->running_count; i++) {
        unsigned timer = situation->running[i].timer;
        if (bits_get(running, timer) && !bits_get(started, timer))
            situation->running[kept++] = with_delay(
                situation->running[i], reference_delay(planning->reference, example, timer), when);
    }
    for (struct bits left = bits_and(running, started); bits_any(left);) {
        unsigned timer = (unsigned)bits_take_lowest(&left);
        nanos delay = reference_delay(planning->reference, example, timer);
        if (kept == MOST_RUNNING)
            return false;
        situation->running[kept++] =
            (struct running_timer){{when.earliest + delay, when.latest + delay}, delay, timer};
    }
    situation->running_count = kept;
    return true;
}

/* Its time is that of the twin with the least ages, and any PLC's is no later. */
static void find_milestone(const struct planning *planning, struct situation *situation, nanos from)
{
    struct age ages[MOST_RUNNING];
    size_t count = list_ages(planning, situation, (struct window){from, from}, ages);
    nanos horizon = FOREVER;
    nanos spread = 0;
    for (unsigned i = 0; count > 0 && i < situation->running_count; i++) {
        const struct running_timer *each = &situation->running[i];
        horizon = MIN(horizon, each->expiry.latest - from);
        if (program_timer(planning->reference->layout->program, each->timer)->age == SLOT_FALSE)
            continue;
        spread = MAX(spread, each->expiry.latest - each->expiry.earliest + MILLISECOND);
        for (size_t j = 0; j < count; j++)
            ages[j].least = ages[j].timer == each->timer
                                ? from - (each->expiry.latest - each->delay)
                                : ages[j].least;
    }
    struct window ahead;
    situation->has_milestone =
        spread > 0 &&
        milestone_find(
            planning->reference, situation->state,
            &(struct cause){.inputs = situation->inputs, .ages = ages, .age_count = count}, horizon,
            &ahead.earliest, &ahead.latest);
    if (situation->has_milestone)
        situation->milestone = (struct window){from + ahead.earliest - spread, from + ahead.latest};
}

static bool enter(const struct planning *planning, struct situation *situation,
                  const struct effect *effect, struct window *when, nanos known_until)
{
    if (!is_state(effect->next))
        return false;
    when->latest += duration_round_up((effect->passes + 1) * planning->scan, MILLISECOND);
    situation->state = effect->next;
    situation->has_used_timers |=
        bits_any(bits_and(effect->started, beliefs_running(planning->beliefs, effect->next)));
    if (!update_timers(planning, situation, effect->started, *when))
        return false;
    find_milestone(planning, situation, known_until);
    return true;
}

bool situation_enter(const struct planning *planning, struct situation *situation,
                     const struct effect *effect, struct window *when)
{
    return enter(planning, situation, effect, when, with_leeway(planning, *when).earliest);
}

bool situation_pass_milestone(const struct planning *planning, struct situation *situation,
                              struct effect *effect, struct window *when)
{
    struct age ages[MOST_RUNNING];
    nanos passed = situation->milestone.latest;
    struct cause cause = {
        .inputs = situation->inputs,
        .ages = ages,
        .age_count = list_ages(planning, situation, (struct window){passed, passed}, ages)};
    *when = situation->milestone;
    *effect = beliefs_effect(planning->beliefs, situation->state, &cause);
    return enter(planning, situation, effect, when, passed);
}

bool situation_forget_blinker(const struct planning *planning, struct situation *situation)
{
    nanos next = situation_next_event(situation);
    for (unsigned i = 0; !situation->has_milestone && i < situation->running_count; i++) {
        if (situation->running[i].expiry.earliest != next)
            continue;
        situation->state = beliefs_loosen(planning->beliefs, situation->state, situation->inputs,
                                          situation->running[i].timer);
        return is_state(situation->state) &&
               update_timers(planning, situation, (struct bits){0}, (struct window){next, next});
    }
    return false;
}
