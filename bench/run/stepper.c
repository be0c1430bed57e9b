#include "run/stepper.h"

#include "run/scans.h"

struct stepper stepper_new(struct rig *rig, const struct pace *pace, size_t named_inputs)
{
    return (struct stepper){
        .rig = rig,
        .timing = &rig_bench(rig)->timing,
        .pace = *pace,
        .unnamed_inputs = bench_safe_inputs_after(rig_bench(rig), named_inputs),
    };
}

bool stepper_initialise(struct stepper *stepper, struct bits inputs, struct prompt prompt,
                        struct error *error)
{
    if (!reset_plc(stepper->rig, &stepper->pace, bits_or(inputs, stepper->unnamed_inputs), prompt,
                   &stepper->start, error))
        return false;
    stepper->doubt = stepper->start.doubt;
    stepper->next_start = rig_now(stepper->rig);
    stepper->planned_end = FOREVER;
    stepper->has_passed_on = false;
    stepper->initialised_at = stepper->next_start;
    return true;
}

static nanos usual_step_time(const struct stepper *stepper)
{
    return MAX(stepper->pace.period, stepper->pace.step);
}

/* A delay beyond the tolerance may have let a timer expire that the sequence meant to interrupt. */
static void note_delay(struct stepper *stepper, nanos delay)
{
    nanos usual = stepper->pace.write + stepper->pace.read;
    if (stepper->doubt == REMARK_NONE && delay > stepper->timing->tolerance + usual)
        stepper->doubt = REMARK_BENCH_DELAYED;
}

/* Writes the inputs on the grid, and returns once the outputs may be read. */
static bool apply_inputs(struct stepper *stepper, const struct step_shape *shape,
                         struct write_report *written, struct error *error)
{
    struct rig *rig = stepper->rig;
    uint16_t mark = 0;
    return rig_wait_until(rig, stepper->next_start, error) &&
           rig_write(rig, bits_or(shape->step.inputs, stepper->unnamed_inputs), written, error) &&
           scans_mark(rig, &mark, error) &&
           rig_wait_until(rig, written->time.end + stepper->timing->settle, error) &&
           scans_await(rig, mark, stepper->timing->scans, error);
}

static void move_origin(struct stepper *stepper, const struct step_shape *shape,
                        const struct write_report *written)
{
    /* With the first step's inputs in place from the start, timers ran while the PLC booted. */
    bool since_boot = shape->is_first && stepper->start.has_inputs;
    stepper->origin.begin = since_boot ? stepper->start.not_before : written->first_change;
    stepper->origin.end = written->time.end;
    stepper->offset = 0;
}

static struct criteria untimed_criteria(const struct stepper *stepper,
                                        const struct step_shape *shape, nanos written_at)
{
    nanos grace_end = written_at + stepper->timing->grace;
    return (struct criteria){
        .expected = shape->step.expected,
        .grace_end = grace_end,
        .confirmations = stepper->timing->stable_for > 0 ? 2 : 1,
        .watch_until = shape->is_last ? grace_end : -FOREVER,
    };
}

static struct criteria timed_criteria(const struct stepper *stepper, const struct step_shape *shape)
{
    const struct timing *timing = stepper->timing;
    struct interval origin = stepper->origin;
    nanos end = stepper->offset + shape->watched - shape->exit_margin;
    if (shape->is_last)
        end = MAX(end, timing->grace);
    return (struct criteria){
        .expected = shape->step.expected,
        .grace_end = origin.end + timing->grace,
        .timed = true,
        .watch_from = stepper->last_look,
        .watch_until = origin.end + end,
        .surely_until = origin.begin + end,
        .longest_gap =
            MAX(MIN(2 * timing->tolerance, shape->watched / 2), 2 * usual_step_time(stepper)),
        .has_entry = shape->has_entry,
        .entry =
            {
                .before = shape->before,
                .opens = origin.end + stepper->offset - shape->entry_margin,
                .surely_open_until = origin.begin + stepper->offset + shape->entry_margin,
                .closes = origin.end + stepper->offset + shape->entry_margin,
            },
        .has_exit = shape->has_exit,
        .exit_closes = origin.end + end + 2 * shape->exit_margin,
        .changing_at_exit = expectation_mismatch(&shape->after, shape->step.expected.values),
    };
}

static nanos next_read(const struct stepper *stepper, const struct judge *judge,
                       const struct sample *last)
{
    const struct criteria *criteria = &judge->criteria;
    if (!criteria->timed && judge->judgement.reads == 1 && criteria->confirmations > 1)
        return last->time.end + stepper->timing->stable_for;
    nanos interval = MIN(WATCH_INTERVAL, stepper->timing->tolerance / 4);
    nanos end = criteria->timed ? criteria->watch_until : criteria->grace_end;
    nanos next = last->time.begin + interval;
    return last->time.begin < end ? MIN(next, end) : next;
}

/* Reads until the judge is satisfied. Gives the longest that a read came after it was due. */
static bool watch(struct stepper *stepper, struct judge *judge, nanos due,
                  struct step_record *record, nanos *worst_delay, struct error *error)
{
    struct sample sample = stepper->passed_on;
    enum judge_reply reply = JUDGE_MORE;
    while (reply == JUDGE_MORE) {
        if (!stepper->has_passed_on &&
            (!rig_wait_until(stepper->rig, due, error) || !rig_read(stepper->rig, &sample, error)))
            return false;
        stepper->has_passed_on = false;
        if (judge->judgement.reads == 0)
            record->first_read = sample.time.begin;
        *worst_delay = MAX(*worst_delay, sample.time.end - due);
        reply = judge_sample(judge, &sample);
        due = next_read(stepper, judge, &sample);
    }
    stepper->has_passed_on = reply == JUDGE_DONE_PASS_ON;
    stepper->passed_on = sample;
    stepper->last_look = judge->last_look;
    return true;
}

/* After an overrun the grid moves on, so that the next step is not hurried to catch up. */
static void advance_grid(struct stepper *stepper, const struct step_shape *shape,
                         struct step_record *record)
{
    nanos now = rig_now(stepper->rig);
    nanos period = stepper->pace.period;
    if (shape->timed) {
        stepper->planned_end = stepper->origin.end + stepper->offset + shape->watched;
        stepper->next_start = MAX(now, stepper->planned_end);
    } else {
        stepper->planned_end = record->start + usual_step_time(stepper);
        stepper->next_start += period;
        bool was_watched = shape->is_last || record->judgement.outcome != OUTCOME_OK;
        record->overran = period > 0 && now > stepper->next_start && !was_watched;
        if (now > stepper->next_start)
            stepper->next_start = MAX(now, record->start + period);
    }
    stepper->offset += shape->length;
    stepper->on_schedule += shape->watched;
}

/* Neither a failure nor a segment's pass is believed of a stopped PLC, or with inputs astray. */
static bool confirm_rig(struct stepper *stepper, struct error *error)
{
    return rig_verify_inputs(stepper->rig, error) && scans_pass(stepper->rig, 1, error);
}

static void count_times_from(struct step_record *record, nanos zero)
{
    struct judgement *judgement = &record->judgement;
    record->first_read -= zero;
    judgement->observed_at = MAX(judgement->observed_at - zero, 0);
    judgement->right_at = MAX(judgement->right_at - zero, 0);
}

/* Gives the completed write that the step's times count from. */
static bool begin_step(struct stepper *stepper, const struct step_shape *shape, bool among_timers,
                       struct step_record *record, nanos *zero, struct error *error)
{
    *record = (struct step_record){.wrote = !(shape->timed && shape->keeps_inputs)};
    stepper->step_offset = record->wrote ? 0 : stepper->offset;
    if (!record->wrote) {
        record->start = stepper->origin.end + stepper->offset;
        *zero = stepper->origin.end;
        if (!shape->has_entry)
            stepper->last_look = stepper->passed_on.time.begin;
        return true;
    }
    struct write_report written;
    if (!apply_inputs(stepper, shape, &written, error))
        return false;
    if (among_timers)
        note_delay(stepper, written.time.end - stepper->planned_end);
    if (shape->is_first)
        stepper->on_schedule = written.time.end;
    stepper->lag = written.time.end - stepper->on_schedule;
    if (!shape->keeps_inputs)
        move_origin(stepper, shape, &written);
    record->start = written.time.begin;
    record->lateness = written.time.begin - stepper->next_start;
    record->write_time = written.time.end - written.time.begin;
    record->skew = written.skew;
    *zero = written.time.end;
    stepper->last_look = written.time.end + stepper->timing->settle;
    return true;
}

bool stepper_play(struct stepper *stepper, const struct step_shape *shape, bool among_timers,
                  struct step_record *record, struct error *error)
{
    nanos zero = 0;
    nanos worst_delay = 0;
    if (!begin_step(stepper, shape, among_timers, record, &zero, error))
        return false;
    struct criteria criteria =
        shape->timed ? timed_criteria(stepper, shape) : untimed_criteria(stepper, shape, zero);
    struct judge judge = judge_begin(&criteria);
    if (!watch(stepper, &judge, stepper->last_look, record, &worst_delay, error))
        return false;
    if (among_timers && !shape->timed)
        note_delay(stepper, worst_delay);

    record->judgement = judge.judgement;
    advance_grid(stepper, shape, record);
    count_times_from(record, zero);
    bool lost_track = judgement_loses_track(&record->judgement, stepper->timing->late_fails);
    if (stepper->doubt == REMARK_NONE && rig_starved_since(stepper->rig, stepper->initialised_at))
        stepper->doubt = REMARK_STARVED;
    if (lost_track && stepper->doubt != REMARK_NONE)
        record->judgement.remark = stepper->doubt;
    return !(lost_track || shape->is_last) || confirm_rig(stepper, error);
}

bool stepper_lag_explains(const struct stepper *stepper, const struct judgement *judgement,
                          nanos to_boundary)
{
    nanos into_step =
        judgement->outcome == OUTCOME_UNSTABLE ? judgement->observed_at - stepper->step_offset : 0;
    return stepper->lag > 0 && to_boundary - into_step < stepper->timing->tolerance + stepper->lag;
}
