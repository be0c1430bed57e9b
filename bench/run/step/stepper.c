#include "run/step/stepper.h"

#include "run/step/criteria.h"
#include "run/step/doubts.h"
#include "run/step/scans.h"
#include "sequence/step_numbers.h"

struct stepper stepper_new(struct rig *rig, const struct pace *pace,
                           const struct sequence *sequence)
{
    nanos planned_age = 0;
    nanos planned_period = rig_bench(rig)->timing.period;
    (void)sequence_planned(sequence, PLANNED_AGE, &planned_age);
    (void)sequence_planned(sequence, PLANNED_PERIOD, &planned_period);
    return (struct stepper){
        .planned_age = planned_age,
        .has_other_period = planned_period != rig_bench(rig)->timing.period,
        .rig = rig,
        .timing = &rig_bench(rig)->timing,
        .pace = *pace,
        .sequence = sequence,
        .inputs = bench_safe_inputs(rig_bench(rig)),
        .allows_early_moves = !sequence_is_generated(sequence),
        .watcher = watcher_new(rig, pace->read),
        .slowest_answer = -FOREVER,
    };
}

bool stepper_initialise(struct stepper *stepper, size_t step, struct prompt prompt,
                        struct error *error)
{
    step_first_inputs(stepper->sequence, step, &stepper->inputs);
    if (!reset_plc(stepper->rig, &stepper->pace, &stepper->inputs, prompt, &stepper->start, error))
        return false;
    stepper->doubt = stepper->start.doubt;
    stepper->next_start = rig_now(stepper->rig);
    stepper->planned_end = FOREVER;
    stepper->initialised_at = stepper->next_start;
    stepper->has_unanswered_step = false;
    stepper->timers_had_longer = false;
    stepper->trouble_before = rig_trouble(stepper->rig);
    stepper->drop_streak.drops_seen = stepper->trouble_before.drops;
    stepper->drop_streak.has_just_dropped = false;
    watcher_forget(&stepper->watcher);
    return true;
}

nanos stepper_usual_time(const struct stepper *stepper)
{
    return MAX(stepper->pace.period, stepper->pace.step);
}

nanos stepper_settle_of(const struct stepper *stepper, const struct step_shape *shape)
{
    return stepper->is_slow && !shape->timed ? stepper->timing->grace : stepper->timing->settle;
}

/* A delay beyond the tolerance may have let a timer expire that the sequence meant to interrupt. */
static void note_delay(struct stepper *stepper, nanos delay)
{
    nanos usual = stepper->pace.write + stepper->pace.read;
    if (stepper->doubt == REMARK_NONE && delay > stepper->timing->tolerance + usual)
        stepper->doubt = REMARK_BENCH_DELAYED;
}

/* Slow steps vary in length, so that they meet the PLC's scan at any point of it. */
static nanos period_of(struct stepper *stepper)
{
    nanos added = stepper->timing->grace - stepper->timing->settle;
    if (!stepper->is_slow)
        return stepper->pace.period;
    return stepper_usual_time(stepper) + added + watcher_random(&stepper->watcher, added / 4);
}

static void move_origin(struct stepper *stepper, const struct step_shape *shape,
                        const struct write_report *written)
{
    /*
     * With the first step's inputs in place from the start, timers ran while the PLC booted. A
     * sequence that states an age has allowed for that already.
     */
    bool is_planned_for = shape->is_first && stepper->planned_age > 0;
    bool is_too_old =
        is_planned_for && written->time.end - stepper->start.not_before > stepper->planned_age;
    bool since_boot = shape->is_first && stepper->start.has_inputs && !is_planned_for;
    if (is_too_old && stepper->doubt == REMARK_NONE)
        stepper->doubt = REMARK_SLOW_RESET;
    stepper->origin.begin = since_boot ? stepper->start.not_before : written->first_change;
    stepper->origin.end = written->time.end;
    stepper->offset = 0;
}

/* A hold that follows with the same inputs counts from when the outputs came right. */
static void end_wait(struct stepper *stepper, const struct judge *judge,
                     const struct step_record *record)
{
    nanos right_at = judge->judgement.right_at;
    stepper->origin.begin = MAX(judge->last_awaited, stepper->written.first_change);
    stepper->origin.end = MAX(right_at, stepper->origin.begin);
    stepper->offset = 0;
    stepper->next_start = MAX(rig_now(stepper->rig), record->start + stepper->pace.period);
    stepper->planned_end = stepper->on_schedule = stepper->next_start;
    stepper->was_prolonged = true;
    note_delay(stepper, stepper->origin.end - stepper->origin.begin - stepper->timing->settle);
}

/* After an overrun the grid moves on, so that the next step is not hurried to catch up. */
static void advance_grid(struct stepper *stepper, const struct step_shape *shape,
                         const struct judgement *judgement, struct step_record *record)
{
    nanos now = rig_now(stepper->rig);
    nanos period = period_of(stepper);
    if (shape->timed) {
        stepper->planned_end = stepper->origin.end + stepper->offset + shape->watched;
        stepper->next_start = MAX(now, stepper->planned_end);
    } else {
        stepper->planned_end = record->start + stepper_usual_time(stepper);
        stepper->next_start += period;
        stepper->was_prolonged = shape->is_last || judgement->outcome != OUTCOME_OK ||
                                 bits_any(judgement->glitch.outputs);
        record->overran = period > 0 && now > stepper->next_start && !stepper->was_prolonged;
        if (now > stepper->next_start)
            stepper->next_start = MAX(now, record->start + period);
    }
    stepper->offset += shape->length;
    stepper->on_schedule += shape->watched;
}

bool stepper_confirm_rig(struct stepper *stepper, struct error *error)
{
    return rig_verify_inputs(stepper->rig, error) &&
           rig_check_input_statuses(stepper->rig, error) && scans_pass(stepper->rig, 1, error);
}

static void count_times_from(struct step_record *record, nanos zero)
{
    struct judgement *judgement = &record->judgement;
    record->first_read -= zero;
    judgement->observed_at = MAX(judgement->observed_at - zero, 0);
    judgement->right_at = MAX(judgement->right_at - zero, 0);
    judgement->moved_early_at = MAX(judgement->moved_early_at - zero, 0);
    judgement->glitch.from = MAX(judgement->glitch.from - zero, 0);
    judgement->glitch.until = MAX(judgement->glitch.until - zero, 0);
}

static bool write_inputs(struct stepper *stepper, const struct step_shape *shape,
                         struct error *error)
{
    struct bits before = stepper->inputs.bits;
    step_first_inputs(stepper->sequence, shape->index, &stepper->inputs);
    stepper->just_changed = bits_xor(before, stepper->inputs.bits);
    if (!rig_wait_until(stepper->rig, stepper->next_start, error) ||
        !rig_write(stepper->rig, &stepper->inputs, &stepper->written, error))
        return false;
    if (shape->ramps) {
        step_final_inputs(stepper->sequence, shape->index, &stepper->inputs);
        rig_start_ramp(stepper->rig, step_ramped_inputs(stepper->sequence, shape->index),
                       &stepper->inputs, shape->step.hold, stepper->pace.step);
    }
    return true;
}

/* Gives the completed write that the step's times count from. */
static bool begin_step(struct stepper *stepper, const struct step_shape *shape,
                       struct step_record *record, nanos *zero, struct error *error)
{
    *record = (struct step_record){.wrote = !(shape->timed && shape->keeps_inputs)};
    stepper->step_offset = record->wrote ? 0 : stepper->offset;
    if (!record->wrote) {
        record->start = stepper->origin.end + stepper->offset;
        *zero = stepper->origin.end;
        if (!shape->has_entry)
            stepper->last_look = stepper->watcher.last.time.begin;
        return true;
    }
    if (!write_inputs(stepper, shape, error))
        return false;
    struct write_report written = stepper->written;
    if (shape->among_timers)
        note_delay(stepper, written.time.end - stepper->planned_end);
    nanos due = stepper->was_prolonged ? written.time.begin : stepper->planned_end;
    stepper->write_delay = written.time.end - MIN(due, written.time.begin);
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
    stepper->last_look = written.time.end + stepper_settle_of(stepper, shape);
    return true;
}

static bool watch_step(struct stepper *stepper, const struct step_shape *shape, struct judge *judge,
                       struct step_record *record, struct error *error)
{
    struct watcher *watcher = &stepper->watcher;
    watcher->unobserved = 0;
    watcher->is_whole = stepper->timing->watch == WATCH_WHOLE || stepper->is_slow;
    if ((record->wrote && !watcher_await_settling(watcher, judge, stepper->last_look, error)) ||
        !watcher_judge(watcher, judge, stepper->last_look, error))
        return false;
    if (judge->criteria.waits)
        end_wait(stepper, judge, record);
    else
        advance_grid(stepper, shape, &judge->judgement, record);
    if (!watcher_keep_watching(watcher, judge, stepper->next_start, error))
        return false;
    if (shape->among_timers && !shape->timed && !judge->criteria.waits)
        note_delay(stepper, watcher->worst_delay);
    stepper->last_look = judge->last_look;
    record->judgement = judge->judgement;
    record->first_read = watcher->first_read;
    record->unobserved = watcher->unobserved;
    return true;
}

/* What changes in a first step is the end of booting, and no answer to the write. */
static void note_answer(struct stepper *stepper, const struct step_shape *shape,
                        const struct judge *judge, nanos written_at)
{
    nanos pending = response_last_pending(&judge->response);
    if (judge->judgement.outcome == OUTCOME_LATE)
        pending = MAX(pending, stepper->watcher.first_read);
    else if (shape->is_first || judgement_is_mismatch(&judge->judgement))
        return;
    stepper->slowest_answer = MAX(stepper->slowest_answer, pending - written_at);
    struct bits answering = bits_and(bits_xor(shape->before.values, shape->step.expected.values),
                                     bits_and(shape->before.checked, shape->step.expected.checked));
    if (judge->judgement.outcome == OUTCOME_OK && !stepper->is_slow && bits_any(answering) &&
        bits_count(stepper->just_changed) == 1)
        stepper->prompt_inputs = bits_or(stepper->prompt_inputs, stepper->just_changed);
    stepper->has_unanswered_step |= !shape->timed && pending == -FOREVER;
}

static void note_moment(const struct stepper *stepper, const struct step_shape *shape,
                        struct judgement *judgement)
{
    if (judgement->never || (shape->ramps && judgement_is_mismatch(judgement)))
        judgement->moment = rig_describe_moment(stepper->rig, judgement->never,
                                                judgement->observed_at, &judgement->observed);
}

bool stepper_saw_slow_answer(const struct stepper *stepper)
{
    return stepper->slowest_answer >=
           (rig_has_scan_counter(stepper->rig) ? stepper->pace.step : stepper->timing->settle);
}

void stepper_count_retries(struct stepper *stepper, struct step_record *record)
{
    record->retries = rig_trouble(stepper->rig).retries - stepper->retries_recorded;
    stepper->retries_recorded += record->retries;
}

bool stepper_play(struct stepper *stepper, struct step_shape *shape, struct step_record *record,
                  struct error *error)
{
    nanos zero = 0;
    timeline_add_bands(stepper->sequence, shape, &stepper->bands);
    if (!begin_step(stepper, shape, record, &zero, error))
        return false;
    struct criteria criteria = criteria_for(stepper, shape);
    struct judge judge;
    judge_begin(&judge, &criteria);
    if (!watch_step(stepper, shape, &judge, record, error))
        return false;
    note_moment(stepper, shape, &record->judgement);
    count_times_from(record, zero);
    /* The safe state must not wait for anything, and no doubt excuses this. */
    stepper->has_broken_never = record->judgement.outcome == OUTCOME_NEVER;
    if (stepper->has_broken_never)
        return true;
    if (record->wrote && !criteria.waits)
        note_answer(stepper, shape, &judge, zero);
    if (record->wrote && !shape->is_first && judge.response.answered_at > -FOREVER)
        record->answered = MAX(judge.response.answered_at - zero, MICROSECOND);

    bool lost_track = judgement_loses_track(&record->judgement, stepper->timing->late_fails);
    if ((lost_track || shape->is_last) && !stepper_confirm_rig(stepper, error))
        return false;
    doubts_weigh(stepper, shape, &judge, &record->judgement);
    stepper_count_retries(stepper, record);
    return true;
}
