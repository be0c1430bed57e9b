#include "run/step/criteria.h"

static struct criteria common_criteria(const struct stepper *stepper,
                                       const struct step_shape *shape)
{
    struct criteria criteria = {
        .expected = shape->step.expected,
        .before = stepper->watcher.has_sample ? &stepper->watcher.last : NULL,
        .after = shape->after,
        .timed = shape->timed,
    };
    /* An output that the step before left unchecked may still be finishing what it was doing. */
    if (stepper->timing->glitches_fail)
        criteria.glitch_fails = shape->is_first ? criteria.expected.checked : shape->before.checked;
    if (shape->has_exit || (!shape->timed && stepper->allows_early_moves))
        criteria.changing_at_exit = bits_without(
            shape->after.checked, expectation_agrees(&shape->after, &criteria.expected));
    return criteria;
}

static struct wait wait_of(const struct stepper *stepper, const struct step_shape *shape)
{
    const struct expectation *expected = &shape->step.expected;
    return (struct wait){
        .steady = expectation_agrees(expected, &shape->before),
        .switching = bits_without(expectation_conflicts(expected, &shape->before),
                                  stepper->sequence->signals.numeric_outputs.signals),
        .surely_in_time_until = stepper->written.first_change + shape->step.within,
        .over_at = stepper->written.time.end + shape->step.within,
    };
}

static struct criteria untimed_criteria(const struct stepper *stepper,
                                        const struct step_shape *shape)
{
    nanos written_at = stepper->written.time.end;
    struct criteria criteria = common_criteria(stepper, shape);
    criteria.grace_end = written_at + stepper->timing->grace;
    criteria.stable_for = stepper->timing->stable_for;
    criteria.watch_until = shape->is_last ? criteria.grace_end : -FOREVER;
    criteria.rest_until =
        MAX(criteria.grace_end, written_at + 2 * stepper_settle_of(stepper, shape));
    criteria.among_timers = shape->among_timers;
    criteria.waits = shape->step.within > 0;
    if (criteria.waits)
        criteria.wait = wait_of(stepper, shape);
    return criteria;
}

static struct boundary entry_of(const struct stepper *stepper, const struct step_shape *shape)
{
    return (struct boundary){
        .before = shape->before,
        .opens = stepper->origin.end + stepper->offset - shape->entry_margin,
        .surely_open_until = stepper->origin.begin + stepper->offset + shape->entry_margin,
        .closes = stepper->origin.end + stepper->offset + shape->entry_margin,
        .settle = stepper->timing->settle,
    };
}

static struct criteria timed_criteria(const struct stepper *stepper, const struct step_shape *shape)
{
    const struct timing *timing = stepper->timing;
    struct interval origin = stepper->origin;
    struct criteria criteria = common_criteria(stepper, shape);
    nanos end = stepper->offset + shape->watched - shape->exit_margin;
    if (shape->is_last)
        end = MAX(end, timing->grace);
    criteria.grace_end = origin.end + timing->grace;
    criteria.watch_from = stepper->last_look;
    criteria.watch_until = origin.end + end;
    criteria.surely_until = origin.begin + end;
    criteria.longest_gap =
        MAX(MIN(2 * timing->tolerance, shape->watched / 2), 2 * stepper_usual_time(stepper));
    criteria.has_entry = shape->has_entry;
    criteria.entry = entry_of(stepper, shape);
    criteria.has_exit = shape->has_exit;
    criteria.exit_closes = origin.end + end + 2 * shape->exit_margin;
    return criteria;
}

struct criteria criteria_for(const struct stepper *stepper, const struct step_shape *shape)
{
    return shape->timed ? timed_criteria(stepper, shape) : untimed_criteria(stepper, shape);
}
