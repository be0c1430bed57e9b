/* What the rig does while time passes. */
#include "run/step/rig_parts.h"

#include "base/stop.h"

#define STOP_CHECK_INTERVAL (50 * MILLISECOND)
#define SECOND_LOOK_AT_COUNTER (23 * MILLISECOND)

/* Some watchdogs count only writes, so a device is read only if nothing on it is driven. */
static bool feed(struct rig *rig, struct member *member, struct error *error)
{
    struct values outputs = {0};
    for (size_t i = 0; i < member->driver->writes->len; i++) {
        if (!member_write(rig, member, i, error))
            return false;
    }
    if (member->driver->writes->len > 0)
        return true;
    member->last_fed = rig_now(rig);
    return member == rig->counter ? rig_read_counter(rig, error)
                                  : member_read(member, &outputs, error);
}

bool rig_refresh(struct rig *rig, struct error *error)
{
    struct sample sample;
    for (size_t i = 0; i < rig->member_count; i++) {
        if (!feed(rig, &rig->members[i], error))
            return false;
    }
    return rig_read(rig, &sample, error);
}

bool rig_sleep_until(struct rig *rig, nanos deadline, struct error *error)
{
    while (stop_check(error)) {
        nanos now = rig_now(rig);
        if (now >= deadline)
            return true;
        clock_sleep_until(rig->clock, MIN(deadline, now + STOP_CHECK_INTERVAL));
    }
    return false;
}

void rig_start_ramp(struct rig *rig, struct bits inputs, const struct values *to, nanos hold,
                    nanos answer_time)
{
    rig->ramp = ramp_new(inputs, &rig->levels.inputs, to, rig_now(rig), hold, &rig->bench->timing,
                         answer_time);
    rig->ramp_step = 0;
    rig->ramp_delay = 0;
}

static nanos next_ramp_step(const struct rig *rig)
{
    const struct ramp *ramp = &rig->ramp;
    bool is_moving = bits_any(ramp->inputs) && rig->ramp_step < ramp->last;
    return is_moving ? ramp->start + (rig->ramp_step + 1) * ramp->interval : FOREVER;
}

/* A link that is too slow for every step leaves some out, and so keeps to the slope. */
static bool advance_ramp(struct rig *rig, nanos now, struct error *error)
{
    if (now < next_ramp_step(rig))
        return true;
    nanos due = next_ramp_step(rig);
    rig->ramp_step = ramp_step_at(&rig->ramp, now);
    ramp_apply(&rig->ramp, rig->ramp_step, &rig->bench->signals.numeric_inputs,
               &rig->levels.inputs);
    bool written = rig_write_some(rig, rig->ramp.inputs, error);
    rig->ramp_delay = MAX(rig->ramp_delay, rig_now(rig) - due);
    return written;
}

/*
 * Left alone for long, a counter that has wrapped looks like one that has restarted. One that seems
 * to stand is read more often, in case it only wraps in step with the readings.
 */
static bool is_counter_due(const struct rig *rig, nanos now)
{
    const struct scan_count *count = &rig->scan_count;
    nanos interval = count->repeats > 0 ? SECOND_LOOK_AT_COUNTER : KEEP_ALIVE_INTERVAL;
    return rig->counter && now - count->asked_at >= interval;
}

bool rig_wait_until(struct rig *rig, nanos deadline, struct error *error)
{
    nanos now = rig_now(rig);
    do {
        for (size_t i = 0; i < rig->member_count; i++) {
            struct member *member = &rig->members[i];
            if (now - member->last_fed >= KEEP_ALIVE_INTERVAL && !feed(rig, member, error))
                return false;
        }
        if (is_counter_due(rig, now) && !rig_read_counter(rig, error))
            return false;
        nanos wake = MIN(MIN(deadline, now + STOP_CHECK_INTERVAL), next_ramp_step(rig));
        if (!rig_sleep_until(rig, wake, error))
            return false;
        now = rig_now(rig);
        if (!advance_ramp(rig, now, error))
            return false;
    } while (now < deadline);
    return true;
}
