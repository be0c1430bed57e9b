#include "run/step/doubts.h"

#include "sequence/step_numbers.h"

/*
 * Outputs that a reset left as they were may be stuck, or may never have been reset. The reset is
 * doubted if they are what the segment before rightly left, and no reset has shown any effect.
 */
static void weigh_reset(struct stepper *stepper, struct judgement *judgement)
{
    struct start *start = &stepper->start;
    const struct expectation *left = &stepper->last_right;
    if (rig_bench(stepper->rig)->reset.kind == RESET_NONE)
        return;
    start->showed_effect |=
        reset_moved_outputs(start, stepper->rig, &stepper->watcher.last.outputs);
    stepper->doubts_reset &= !start->showed_effect;
    if (!start->showed_effect && judgement->outcome == OUTCOME_WRONG) {
        struct bits as_left =
            bits_without(left->checked, expectation_failed_by(left, &judgement->observed));
        stepper->doubts_reset |= !bits_any(bits_without(judgement->differing, as_left));
        judgement->remark = REMARK_AS_BEFORE_RESET;
    }
    if (stepper->doubts_reset && stepper->doubt == REMARK_NONE)
        stepper->doubt = REMARK_RESET_UNWIRED;
}

/*
 * A table may count on a timer without giving it a hold. Whether its mismatch showed only after
 * the bench had stayed longer than that table could expect.
 */
static bool has_overstayed(const struct stepper *stepper, const struct step_shape *shape,
                           const struct judge *judge)
{
    const struct judgement *judgement = &judge->judgement;
    /* One that names its states describes a machine with no timers. */
    bool may_hide_timers = stepper->allows_early_moves && shape->step.state == NO_TEXT;
    if (!may_hide_timers || shape->among_timers || stepper->is_slow ||
        !judgement_is_mismatch(judgement) ||
        bits_any(bits_and(judgement->differing, judge->response.glitch.outputs)))
        return false;
    nanos due_end = MAX(stepper->planned_end, judge->criteria.watch_until);
    nanos delay = judge->is_confirmed && !judge->seen_wrong ? judgement->observed_at - due_end
                                                            : stepper->watcher.first_delay;
    nanos usual = stepper->pace.step - stepper->timing->settle;
    return stepper->write_delay + delay > stepper->timing->tolerance + usual;
}

/* Whether an output may change at any time during the step, as long as it has by its end. */
static bool sets_only_a_deadline(const struct stepper *stepper, const struct step_shape *shape)
{
    if (shape->step.hold == 0 || shape->is_last)
        return shape->step.within > 0;
    struct bits checked_next = sequence_step(stepper->sequence, shape->index + 1).expected.checked;
    return bits_any(bits_without(checked_next, shape->step.expected.checked));
}

/* A program that is halted for a while hides a timer that is early, and makes a right one late. */
static bool has_halted(const struct stepper *stepper)
{
    struct scan_count *scans = rig_scan_count(stepper->rig);
    nanos longest = scans->longest_standstill;
    scans->longest_standstill = 0;
    return longest > MAX(stepper->timing->tolerance, LONGEST_BURST) + stepper->pace.step;
}

static void withhold_pass(struct judgement *judgement, enum remark remark)
{
    if (judgement->outcome != OUTCOME_OK)
        return;
    judgement->outcome = OUTCOME_UNDECIDED;
    judgement->remark = remark;
}

/* A noisy link drops anywhere. A PLC that crashes drops it each time that it meets some inputs. */
static bool drops_at_these_inputs(struct stepper *stepper, const struct step_shape *shape)
{
    enum {
        STREAK_IF_ALONE = 2,
        STREAK_AMONG_OTHERS = 4,
    };
    struct drop_streak *streak = &stepper->drop_streak;
    unsigned drops = rig_trouble(stepper->rig).drops;
    bool has_dropped = drops != streak->drops_seen;
    bool is_same = streak->length > 0 &&
                   (shape->index == streak->step ||
                    !bits_any(step_changed_inputs(stepper->sequence, streak->step, shape->index)));
    streak->drops_seen = drops;
    if (!has_dropped) {
        if (is_same && !streak->has_just_dropped)
            streak->length = 0;
        streak->has_just_dropped &= is_same;
        return false;
    }
    streak->step = shape->index;
    streak->length = is_same ? streak->length + 1 : 1;
    streak->has_just_dropped = true;
    streak->steps_with_drops++;
    return streak->length >=
           (streak->length == streak->steps_with_drops ? STREAK_IF_ALONE : STREAK_AMONG_OTHERS);
}

static void weigh_restart(struct stepper *stepper, const struct step_shape *shape,
                          struct judgement *judgement, bool lost_track)
{
    struct scan_count *scans = rig_scan_count(stepper->rig);
    bool keeps_dropping =
        drops_at_these_inputs(stepper, shape) ||
        rig_trouble(stepper->rig).repeated_drops != stepper->trouble_before.repeated_drops;
    if (scans->has_jumped_back || keeps_dropping) {
        judgement->outcome = lost_track ? judgement->outcome : OUTCOME_UNDECIDED;
        judgement->remark = scans->has_jumped_back ? REMARK_RESTARTED : REMARK_LINK_DROPPED;
    }
    scans->has_jumped_back = false;
}

void doubts_weigh(struct stepper *stepper, const struct step_shape *shape,
                  const struct judge *judge, struct judgement *judgement)
{
    bool lost_track = judgement_loses_track(judgement, stepper->timing->late_fails);
    if (shape->is_first)
        weigh_reset(stepper, judgement);
    /* Slow steps upset the timers. */
    if (stepper->is_slow && shape->among_timers)
        stepper->doubt = REMARK_TOO_SLOW;
    if (stepper->doubt == REMARK_NONE && rig_starved_since(stepper->rig, stepper->initialised_at))
        stepper->doubt = REMARK_STARVED;
    if (stepper->doubt == REMARK_NONE && shape->among_timers && stepper->has_other_period)
        stepper->doubt = REMARK_OTHER_PERIOD;
    if (has_halted(stepper) && shape->among_timers) {
        withhold_pass(judgement, REMARK_HALTED);
        if (stepper->doubt == REMARK_NONE)
            stepper->doubt = REMARK_HALTED;
    }
    stepper->was_held_up = false;
    if (stepper->doubt == REMARK_NONE && has_overstayed(stepper, shape, judge)) {
        stepper->doubt = REMARK_BENCH_DELAYED;
        stepper->was_held_up = !bits_any(judge->response.glitch.outputs);
    }
    if (lost_track && stepper->doubt != REMARK_NONE)
        judgement->remark = stepper->doubt;
    if (stepper->timers_had_longer && sets_only_a_deadline(stepper, shape))
        withhold_pass(judgement, REMARK_HAD_LONGER);
    weigh_restart(stepper, shape, judgement, lost_track);
    if (shape->is_last || lost_track)
        stepper->last_right = lost_track ? (struct expectation){0}
                                         : step_expectation(stepper->sequence, shape->index,
                                                            &stepper->last_right_bands);
}

void doubts_weigh_loop(struct stepper *stepper, struct judgement *judgement)
{
    struct scan_count *scans = rig_scan_count(stepper->rig);
    bool lost_track = judgement_loses_track(judgement, stepper->timing->late_fails);
    if (stepper->doubt == REMARK_NONE && rig_starved_since(stepper->rig, stepper->initialised_at))
        stepper->doubt = REMARK_STARVED;
    if (lost_track && stepper->doubt != REMARK_NONE)
        judgement->remark = stepper->doubt;
    else if (lost_track && doubts_may_have_missed_restart(stepper))
        judgement->remark = REMARK_RECONNECTED;
    if (scans->has_jumped_back) {
        judgement->outcome = lost_track ? judgement->outcome : OUTCOME_UNDECIDED;
        judgement->remark = REMARK_RESTARTED;
    }
    scans->has_jumped_back = false;
}

bool doubts_may_have_missed_restart(const struct stepper *stepper)
{
    return rig_trouble(stepper->rig).drops != stepper->trouble_before.drops;
}

bool doubts_may_clear(const struct stepper *stepper, const struct judgement *judgement)
{
    bool has_retried = rig_trouble(stepper->rig).retries != stepper->trouble_before.retries;
    if (judgement->remark == REMARK_PAUSED)
        return true;
    return judgement_is_mismatch(judgement) && (has_retried || stepper->was_held_up) &&
           (judgement->remark == REMARK_STARVED || judgement->remark == REMARK_BENCH_DELAYED);
}

bool doubts_lag_explains(const struct stepper *stepper, const struct judgement *judgement,
                         nanos to_boundary)
{
    nanos into_step =
        judgement->outcome == OUTCOME_UNSTABLE ? judgement->observed_at - stepper->step_offset : 0;
    return stepper->lag > 0 && to_boundary - into_step < stepper->timing->tolerance + stepper->lag;
}
