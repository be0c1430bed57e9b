#include "run/step/slowness.h"

#include "sequence/step_numbers.h"

/* With no sign of slowness, a longer replay is not worth the wait: so many steps would show one. */
#define LONGEST_REPLAY (30 * SECOND)
#define TIME_FOR_USUAL_REPLAYS (5 * SECOND)

enum {
    MOST_USUAL_REPLAYS = 8,
    STEPS_PROBED = 10,
    /* A timer starts up to a scan late and is noticed up to a scan late, and an answer shows
     * only part of a scan. */
    ANSWERS_IN_A_TIMER = 3,
};

struct replay {
    const struct slowness_inquiry *inquiry;
    struct stepper *stepper;
    const struct segment *segment;
    size_t failed_step;
    struct event last; /* the step that it played last */
    struct error *error;
};

static bool post(const struct replay *replay, struct event event)
{
    const struct event_sink *sink = &replay->inquiry->sink;
    event.segment = replay->inquiry->failure->segment;
    return sink->post(sink->context, &event, replay->error);
}

static struct step_shape shape_of(const struct replay *replay, size_t step)
{
    return timeline_shape(replay->inquiry->sequence, replay->segment, step,
                          replay->stepper->timing);
}

static bool went_wrong(const struct replay *replay)
{
    const struct judgement *judgement = &replay->last.record.judgement;
    return judgement_is_mismatch(judgement) || remark_is_restart(judgement->remark);
}

static bool play_step(struct replay *replay, size_t step, bool slowly)
{
    struct step_shape shape = shape_of(replay, step);
    replay->last =
        (struct event){.kind = EVENT_STEP, .step = (uint32_t)step, .purpose = STEP_REPLAY};
    replay->stepper->is_slow = slowly;
    bool played = stepper_play(replay->stepper, &shape, &replay->last.record, replay->error);
    replay->stepper->is_slow = false;
    replay->last.record.start -= replay->inquiry->began;
    bool posted = played && post(replay, replay->last);
    replay->stepper->has_broken_never &= posted;
    return posted && !replay->stepper->has_broken_never;
}

/* Plays up to the step that failed, or to an earlier one that goes wrong. */
static bool play_again(struct replay *replay, bool slowly)
{
    size_t step = replay->segment->first;
    bool playing = stepper_initialise(replay->stepper, step, (struct prompt){0}, replay->error) &&
                   post(replay, (struct event){.kind = EVENT_INITIALISED});
    do
        playing = playing && play_step(replay, step, slowly);
    while (playing && !went_wrong(replay) && step++ < replay->failed_step);
    return playing;
}

/* Gives how long after the failure the outputs came right, or FOREVER. */
static bool await_overdue_change(const struct replay *replay, nanos *overdue)
{
    struct watcher *watcher = &replay->stepper->watcher;
    struct bands bands;
    struct expectation expected =
        step_expectation(replay->inquiry->sequence, replay->failed_step, &bands);
    nanos failed_at = watcher->last.time.begin;
    *overdue = FOREVER;
    while (*overdue == FOREVER &&
           watcher->last.time.begin < failed_at + replay->stepper->timing->grace) {
        if (!watcher_look_again(watcher, replay->error))
            return false;
        if (!bits_any(expectation_failed_by(&expected, &watcher->last.outputs)))
            *overdue = watcher->last.time.begin - failed_at;
    }
    return true;
}

/* A timed change that comes after all leaves the PLC on track, so later steps can be timed. */
static bool explains_overdue_change(struct replay *replay, bool *explains)
{
    struct stepper *stepper = replay->stepper;
    nanos overdue = 0;
    if (!await_overdue_change(replay, &overdue))
        return false;
    nanos give_up = rig_now(stepper->rig) + LONGEST_REPLAY;
    size_t end = MIN(replay->segment->end, replay->failed_step + 1 + STEPS_PROBED);
    for (size_t step = replay->failed_step + 1; overdue != FOREVER; step++) {
        *explains = stepper_saw_slow_answer(stepper) &&
                    overdue <= ANSWERS_IN_A_TIMER * stepper->slowest_answer;
        if (*explains || step == end ||
            rig_now(stepper->rig) + shape_of(replay, step).watched > give_up)
            break;
        if (!play_step(replay, step, true))
            return false;
    }
    return true;
}

static bool is_worth_replaying(const struct replay *replay)
{
    const struct stepper *stepper = replay->stepper;
    if (!bench_resets_by_itself(rig_bench(stepper->rig)))
        return false;
    nanos time = 0;
    for (size_t step = replay->segment->first;
         step <= replay->failed_step && time <= LONGEST_REPLAY; step++) {
        struct step_shape shape = shape_of(replay, step);
        time += shape.watched + (shape.timed ? 0 : stepper->timing->grace);
    }
    return time <= LONGEST_REPLAY || stepper_saw_slow_answer(stepper);
}

/* Whether an input has changed on the way that has never been answered promptly. */
static bool may_have_slow_input(const struct replay *replay)
{
    struct bits changed = {0};
    for (size_t step = replay->segment->first; step < replay->failed_step; step++)
        changed = bits_or(changed, step_changed_inputs(replay->inquiry->sequence, step, step + 1));
    return bits_any(bits_without(changed, replay->stepper->prompt_inputs));
}

/*
 * The slow replay was right, yet no answer was slow. A failure that comes back at the usual pace
 * depends on the pace, as with a slow input. One that does not was a passing fault, and stands.
 * Among timers slow steps can hide a real fault, so there it takes a change that came early,
 * as after a missed interruption, and an input that may be slow.
 */
static bool depends_on_pace(struct replay *replay, bool *explains)
{
    bool can_tell = !replay->segment->has_holds ||
                    (replay->inquiry->failure->record.judgement.remark == REMARK_EARLY &&
                     may_have_slow_input(replay));
    nanos give_up = rig_now(replay->stepper->rig) + TIME_FOR_USUAL_REPLAYS;
    for (int i = 0; i < MOST_USUAL_REPLAYS && !*explains && rig_now(replay->stepper->rig) < give_up;
         i++) {
        if (!play_again(replay, false))
            return false;
        *explains = stepper_saw_slow_answer(replay->stepper) ||
                    (went_wrong(replay) && replay->last.step == replay->failed_step && can_tell);
    }
    return true;
}

/* The steps up to a timer's failure may change no output, and so say nothing of the scan. */
static bool time_later_answers(struct replay *replay)
{
    nanos give_up = rig_now(replay->stepper->rig) + LONGEST_REPLAY;
    for (size_t step = replay->failed_step + 1;
         step < replay->segment->end && !went_wrong(replay) &&
         !stepper_saw_slow_answer(replay->stepper) &&
         rig_now(replay->stepper->rig) + shape_of(replay, step).watched <= give_up;
         step++) {
        if (!play_step(replay, step, true))
            return false;
    }
    return true;
}

static bool explains_by_replay(struct replay *replay, bool *explains)
{
    const struct event *failure = replay->inquiry->failure;
    if (!post(replay, (struct event){.kind = EVENT_SLOW_REPLAY}) || !play_again(replay, true))
        return false;
    if (went_wrong(replay)) {
        /* Slow steps upset timers, so going wrong elsewhere among them proves nothing. */
        *explains = replay->segment->has_holds && replay->last.step != failure->step &&
                    stepper_saw_slow_answer(replay->stepper);
        return true;
    }
    /* A wrong pulse that the long settling time hid has still come back. */
    bool pulsed_again = bits_any(bits_and(replay->last.record.judgement.glitch.outputs,
                                          failure->record.judgement.differing));
    if (replay->segment->has_holds && !time_later_answers(replay))
        return false;
    *explains = stepper_saw_slow_answer(replay->stepper);
    return *explains || pulsed_again || depends_on_pace(replay, explains);
}

bool slowness_explains(const struct slowness_inquiry *inquiry, bool *explains, struct error *error)
{
    struct stepper *stepper = inquiry->stepper;
    const struct judgement *judgement = &inquiry->failure->record.judgement;
    size_t step = inquiry->failure->step;
    struct replay replay = {
        .inquiry = inquiry,
        .stepper = stepper,
        .segment =
            sequence_segment(inquiry->sequence, sequence_segment_of(inquiry->sequence, step)),
        .failed_step = step,
        .error = error,
    };
    *explains = false;
    /* With `on_late: fail`, being slow is no excuse. */
    if (!judgement_is_mismatch(judgement) || stepper->timing->late_fails)
        return true;
    bool by_signs = stepper_saw_slow_answer(stepper) &&
                    (stepper->has_unanswered_step || judgement->outcome == OUTCOME_UNSTABLE);
    if (judgement->remark == REMARK_OVERDUE && !explains_overdue_change(&replay, explains))
        return false;
    if (*explains)
        return true;
    if (is_worth_replaying(&replay))
        return explains_by_replay(&replay, explains);
    *explains = by_signs;
    return true;
}
