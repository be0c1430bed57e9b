#include "plan/forecast/expiry.h"

enum {
    MOST_RACERS = 7 /* in one part */
};

/* Where some of the timers of a race have led, in whatever order. */
struct lap {
    bool is_reached;
    uint32_t state;
    struct bits started; /* since the race began, and still running */
};

struct race {
    const struct planning *planning;
    const struct situation *situation;
    struct bits racers;
    struct change *change;
    struct lap laps[1 << MOST_RACERS]; /* for each subset of the racers */
};

/* The timers that may expire first, with those that a PLC within tolerance could put before them.
 */
static struct bits next_group(const struct situation *situation, nanos tolerance,
                              struct window *when)
{
    struct bits group = {0};
    struct bits before;
    when->earliest = when->latest = situation_next_event(situation);
    if (situation->has_milestone && situation->milestone.earliest == when->earliest)
        when->latest = situation->milestone.latest;
    do {
        before = group;
        for (unsigned i = 0; i < situation->running_count; i++) {
            const struct running_timer *each = &situation->running[i];
            if (each->expiry.earliest > when->latest + tolerance)
                continue;
            bits_set(&group, each->timer, true);
            when->latest = MAX(when->latest, each->expiry.latest);
        }
    } while (!bits_equal(group, before));
    return group;
}

static void note_unsure(const struct planning *planning, uint32_t from, const struct effect *effect,
                        struct change *change)
{
    struct bits differing =
        trace_differing(planning->trace, beliefs_outputs(planning->beliefs, from),
                        beliefs_outputs(planning->beliefs, effect->next));
    change->unsure = bits_or(change->unsure, bits_or(differing, effect->glitches));
}

/* A timer that the race starts would be one more runner, if it could expire before the last. */
static bool may_join_race(const struct race *race, struct lap lap)
{
    const struct planning *planning = race->planning;
    struct window when = race->change->when;
    while (bits_any(lap.started)) {
        nanos delay =
            reference_delay(planning->reference, beliefs_example(planning->beliefs, lap.state),
                            bits_take_lowest(&lap.started));
        if (when.earliest + delay <= when.latest + planning->trace->timing.tolerance)
            return true;
    }
    return false;
}

/* After the subset `done`, lets the subset `next` expire in one scan. */
static bool run_lap(struct race *race, unsigned done, unsigned next)
{
    const struct beliefs *beliefs = race->planning->beliefs;
    struct lap lap = race->laps[done];
    struct bits timers =
        bits_without(bits_and(bits_subset(race->racers, next), beliefs_running(beliefs, lap.state)),
                     lap.started);
    if (bits_any(timers)) {
        struct effect effect = situation_effect(race->planning, race->situation, lap.state, timers,
                                                race->change->when);
        if (!is_state(effect.next))
            return false;
        note_unsure(race->planning, lap.state, &effect, race->change);
        lap.state = effect.next;
        lap.started =
            bits_and(bits_or(lap.started, effect.started), beliefs_running(beliefs, lap.state));
    }
    struct lap *end = &race->laps[done | next];
    if (end->is_reached)
        return end->state == lap.state && bits_equal(end->started, lap.started);
    *end = lap;
    return !may_join_race(race, lap);
}

/* Timers that race must lead to the same state in every order, one by one or several at once. */
static bool race_is_harmless(const struct planning *planning, const struct situation *situation,
                             struct bits racers, struct change *change)
{
    if (bits_count(racers) > MOST_RACERS)
        return false;
    struct race race = {planning, situation, racers, change,
                        .laps[0] = {.is_reached = true, .state = situation->state}};
    unsigned all = (1U << bits_count(racers)) - 1;
    for (unsigned done = 0; done < all; done++) {
        for (unsigned next = all & ~done; next != 0; next = (next - 1) & all & ~done) {
            if (!run_lap(&race, done, next))
                return false;
        }
    }
    return true;
}

/* Timers of different parts cannot affect each other. */
static bool races_are_harmless(const struct planning *planning, const struct situation *situation,
                               struct bits group, struct change *change)
{
    while (bits_any(group)) {
        struct bits left = group;
        struct bits racers = {0};
        uint32_t part = reference_timer_part(planning->reference, bits_take_lowest(&left));
        for (left = group; bits_any(left);) {
            size_t timer = bits_take_lowest(&left);
            bits_set(&racers, timer, reference_timer_part(planning->reference, timer) == part);
        }
        if (!race_is_harmless(planning, situation, racers, change))
            return false;
        group = bits_without(group, racers);
    }
    return true;
}

static bool expire(const struct planning *planning, struct situation *situation, struct bits group,
                   struct effect *effect, struct change *change)
{
    *effect = situation_effect(planning, situation, situation->state, group, change->when);
    if (!is_state(effect->next) ||
        (bits_count(group) > 1 && !races_are_harmless(planning, situation, group, change)))
        return false;
    /* A window already allows for the scan that notices the expiry. */
    change->when.latest -= planning->scan;
    return situation_enter(planning, situation, effect, &change->when);
}

bool expiry_pass(const struct planning *planning, struct situation *situation,
                 struct change *change)
{
    const struct trace *trace = planning->trace;
    uint32_t from = situation->state;
    struct effect effect;
    *change = (struct change){0};
    struct bits group = next_group(situation, trace->timing.tolerance, &change->when);
    bool is_milestone =
        situation->has_milestone &&
        situation->milestone.earliest <= change->when.latest + trace->timing.tolerance;
    if (is_milestone ? bits_any(group) ||
                           !situation_pass_milestone(planning, situation, &effect, &change->when)
                     : !expire(planning, situation, group, &effect, change))
        return false;
    uint32_t before = beliefs_outputs(planning->beliefs, from);
    note_unsure(planning, from, &effect, change);
    change->after = beliefs_outputs(planning->beliefs, situation->state);
    change->is_sharp =
        situation->has_changed_inputs && !bits_any(effect.glitches) &&
        bits_equal(trace_checked(trace, before), trace_checked(trace, change->after)) &&
        bits_equal(change->unsure, trace_differing(trace, before, change->after));
    return true;
}
