#include "run/step/loop_parts.h"

#include "run/step/doubts.h"
#include "run/step/scans.h"
#include "sequence/step_numbers.h"

#include <math.h>

#define SHORTEST_STEP MILLISECOND
#define HARMLESS_HEAD_START (500 * MILLISECOND)

enum {
    MOST_CONFIRMATIONS = 3
};

static nanos step_of(const struct live_loop *loop)
{
    return MAX(stepper_usual_time(loop->stepper), SHORTEST_STEP);
}

struct live_loop *loop_new(const struct plant *plant, struct stepper *stepper,
                           struct event_sink sink, nanos least_duration)
{
    struct live_loop *loop = g_new0(struct live_loop, 1);
    loop->stepper = stepper;
    loop->sink = sink;
    loop->least_duration = least_duration;
    loop->machine = (struct live_plant){.report = loop_report, .context = loop};
    live_plant_init(&loop->machine, plant);
    return loop;
}

void loop_free(struct live_loop *loop)
{
    if (!loop)
        return;
    live_plant_clear(&loop->machine);
    g_free(loop);
}

void loop_report(void *context, struct happening happening)
{
    struct live_loop *loop = context;
    struct event event = {
        .kind = EVENT_HAPPENING, .segment = loop->segment, .happening = happening};
    /* As the log has it, so that a replay comes to the same. */
    event.happening.at -= happening.at % MICROSECOND;
    loop->is_post_lost =
        loop->is_post_lost || !loop->sink.post(loop->sink.context, &event, loop->error);
}

/* Returns those signals. */
static struct bits report_changes(struct live_loop *loop, enum happening_kind kind,
                                  const struct values *before, const struct values *after, nanos at)
{
    const struct signals *signals = plant_signals(loop->machine.plant);
    const struct quantities *numeric =
        kind == HAPPENING_INPUT ? &signals->numeric_inputs : &signals->numeric_outputs;
    struct bits changed = values_differing(before, after, numeric->signals);
    for (struct bits left = changed; bits_any(left);) {
        size_t signal = bits_take_lowest(&left);
        double value = bits_get(numeric->signals, signal)
                           ? after->numbers[quantities_number(numeric, signal)]
                           : bits_get(after->bits, signal);
        loop_report(loop, (struct happening){kind, (uint32_t)signal, at, value});
    }
    return changed;
}

/* Unless there is a weightier one already. */
static void cast_doubt(struct live_loop *loop, enum remark doubt)
{
    if (loop->stepper->doubt == REMARK_NONE || loop->stepper->doubt == REMARK_STARTED_WITHOUT_PLANT)
        loop->stepper->doubt = doubt;
}

/* What the reset has left running, a plant that starts afresh does not expect. */
static void weigh_start(struct live_loop *loop)
{
    struct stepper *stepper = loop->stepper;
    if (stepper->doubt == REMARK_STARTED_ELSEWHERE)
        stepper->doubt = REMARK_STARTED_WITHOUT_PLANT;
    if (stepper->doubt == REMARK_NONE && loop->is_restart && !stepper->start.showed_effect &&
        bits_any(stepper->start.outputs_before.bits))
        stepper->doubt = REMARK_RESET_UNWIRED;
    loop->is_restart = true;
}

/* While the PLC boots, the plant cannot follow it. */
static bool weigh_head_start(struct live_loop *loop)
{
    struct stepper *stepper = loop->stepper;
    const struct plant *plant = loop->machine.plant;
    struct sample sample;
    if (!rig_read(stepper->rig, &sample, loop->error))
        return false;
    struct bits driven = values_differing(&sample.outputs, &(struct values){0},
                                          plant_signals(plant)->numeric_outputs.signals);
    if (bits_any(bits_and(driven, plant->heeded_outputs)) &&
        sample.time.end - stepper->start.not_before > HARMLESS_HEAD_START)
        cast_doubt(loop, REMARK_HEAD_START);
    return true;
}

bool loop_initialise(struct live_loop *loop, size_t step, struct prompt prompt, struct error *error)
{
    struct stepper *stepper = loop->stepper;
    loop->segment = (uint32_t)sequence_segment_of(stepper->sequence, step);
    loop->error = error;
    loop->clock = (struct loop_clock){step_of(loop), .tolerance = stepper->timing->tolerance};
    loop->steps_end = 0;
    loop->has_fallen_behind = loop->has_plc_acted = false;
    loop->sample = (struct sample){0};
    loop->calls = (struct calls){loop->machine.plant, step_of(loop), .takes_new_ones = true};
    step_first_inputs(stepper->sequence, step, &stepper->inputs);
    if (!live_plant_start(&loop->machine, &stepper->inputs, error))
        return false;
    report_changes(loop, HAPPENING_INPUT, &(struct values){0}, &stepper->inputs, 0);
    if (loop->is_post_lost || !stepper_initialise(stepper, step, prompt, error))
        return false;
    weigh_start(loop);
    return weigh_head_start(loop);
}

static bool check_finite(const struct live_loop *loop)
{
    const struct plant *plant = loop->machine.plant;
    const struct quantities *numeric = &plant_signals(plant)->numeric_outputs;
    for (size_t i = 0; i < numeric->count; i++) {
        double value = loop->sample.outputs.numbers[i];
        if (!isfinite(value) &&
            bits_get(bits_or(plant->heeded_outputs, plant->judged_outputs), numeric->of[i].signal))
            return error_set(loop->error, ERROR_BENCH,
                             "the output '%s' reads %s, which the plant cannot follow; check the "
                             "program, and the signal's 'type' and 'order'",
                             names_at(plant_signals(plant)->outputs, numeric->of[i].signal),
                             number_typed(value).text);
    }
    return true;
}

/* `has_moved` says whether a Boolean output differs from the read before. */
static bool take_sample(struct live_loop *loop, bool *has_moved)
{
    struct rig *rig = loop->stepper->rig;
    struct judgement *judgement = &loop->record->judgement;
    struct sample before = loop->sample;
    const char *broken = NULL;
    if (!rig_read(rig, &loop->sample, loop->error) ||
        !rig_check_nevers(rig, &loop->sample, &broken, loop->error))
        return false;
    if (before.time.end > 0)
        loop->record->unobserved =
            MAX(loop->record->unobserved, loop->sample.time.end - before.time.begin);
    judgement->reads++;
    judgement->observed = loop->sample.outputs;
    *has_moved = !bits_equal(before.outputs.bits, loop->sample.outputs.bits) && !broken;
    if (broken) {
        judgement->outcome = OUTCOME_NEVER;
        judgement->remark = REMARK_NONE;
        judgement->never = broken;
        judgement->observed_at = loop->sample.time.end - loop->clock.written_at;
        judgement->moment = rig_describe_moment(rig, broken, 0, &loop->sample.outputs);
        loop->stepper->has_broken_never = true;
    }
    return check_finite(loop);
}

/* A change is read again, since outputs may be read in parts, or be on their way somewhere. */
bool loop_read(struct live_loop *loop)
{
    struct rig *rig = loop->stepper->rig;
    struct values before = loop->sample.outputs;
    bool is_first = loop->sample.time.end == 0;
    bool has_moved = false;
    if (!take_sample(loop, &has_moved))
        return false;
    for (int i = 0; has_moved && i < MOST_CONFIRMATIONS; i++) {
        if (!rig_wait_until(rig, rig_now(rig) + loop->stepper->timing->stable_for, loop->error) ||
            !take_sample(loop, &has_moved))
            return false;
    }
    nanos at = is_first ? 0 : loop_clock_at(&loop->clock, loop->sample.time.begin).plant;
    struct bits changed =
        report_changes(loop, HAPPENING_OUTPUT, &before, &loop->sample.outputs, at);
    loop->has_plc_acted |= bits_any(bits_and(changed, loop->machine.plant->heeded_outputs));
    return true;
}

static void note_write(struct live_loop *loop, const struct write_report *written,
                       struct bits changed)
{
    struct stepper *stepper = loop->stepper;
    struct step_record *record = loop->record;
    nanos lateness = written->time.begin - stepper->next_start;
    bool overruns = lateness > step_of(loop) / 2;
    while (bits_any(changed))
        loop->changed_at[bits_take_lowest(&changed)] = written->time.end;
    record->start = record->wrote ? record->start : written->time.begin;
    record->wrote = true;
    record->lateness = MAX(record->lateness, lateness);
    record->write_time = MAX(record->write_time, written->time.end - written->time.begin);
    record->skew = MAX(record->skew, written->skew);
    record->overran |= overruns;
    /* After an overrun the grid moves on, so that the next period is not hurried. */
    stepper->next_start = (overruns ? written->time.begin : stepper->next_start) + step_of(loop);
}

/* The PLC then meets a slower machine than the plant file says, so neither verdict would be safe.
 */
static void note_falling_behind(struct live_loop *loop)
{
    struct judgement *judgement = &loop->record->judgement;
    if (loop->has_fallen_behind)
        return;
    loop->has_fallen_behind = true;
    cast_doubt(loop, REMARK_PLANT_TOO_FAST);
    if (judgement->outcome == OUTCOME_OK) {
        judgement->outcome = OUTCOME_UNDECIDED;
        judgement->remark = REMARK_PLANT_TOO_FAST;
    }
}

/* A sensor that was kept waiting for a late output may have upset a timer of the PLC. */
static void weigh_lag(struct live_loop *loop, const struct live_turn *turn)
{
    nanos harmless = step_of(loop) + loop->stepper->timing->tolerance;
    /* A plant soon makes up what short hold-ups cost it. One that is too fast never does. */
    nanos passing = loop->clock.was_held_up ? 2 * harmless : harmless;
    if (loop->clock.waited > 0 && turn->next_write - turn->cause > harmless)
        cast_doubt(loop, REMARK_TOO_SLOW);
    else if (turn->lag > passing && loop->stepper->doubt != REMARK_TOO_SLOW)
        note_falling_behind(loop);
}

static bool advance_and_write(struct live_loop *loop, const struct values *operated)
{
    struct stepper *stepper = loop->stepper;
    struct live_turn turn = {loop->clock.written.plant + loop->clock.waited,
                             loop_clock_next(&loop->clock), operated, .cause = FOREVER};
    struct values inputs = stepper->inputs;
    struct write_report written;
    if (loop->clock.has_begun &&
        !live_plant_turn(&loop->machine, &inputs, &loop->sample.outputs, &turn, loop->error))
        return false;
    weigh_lag(loop, &turn);
    struct bits changed =
        report_changes(loop, HAPPENING_INPUT, &stepper->inputs, &inputs, turn.next_write);
    stepper->inputs = inputs;
    stepper->next_start += loop->clock.waited;
    if (!rig_wait_until(stepper->rig, stepper->next_start, loop->error) ||
        !rig_write(stepper->rig, &inputs, &written, loop->error))
        return false;
    note_write(loop, &written, changed);
    loop_clock_note_write(&loop->clock, written.time.end, turn.cause);
    return true;
}

static bool await_settling(struct live_loop *loop)
{
    struct rig *rig = loop->stepper->rig;
    struct scan_wait wait;
    bool is_waiting =
        scans_begin_wait(rig, loop->stepper->timing->scans, &wait, loop->error) &&
        rig_wait_until(rig, loop->clock.written_at + loop->stepper->timing->settle, loop->error);
    while (is_waiting && !wait.is_over)
        is_waiting = scans_poll(rig, &wait, loop->error);
    nanos settled = rig_now(rig) - loop->clock.written_at;
    struct step_record *record = loop->record;
    record->first_read = record->judgement.reads > 0 ? MIN(record->first_read, settled) : settled;
    return is_waiting;
}

static bool play_period(struct live_loop *loop, size_t step)
{
    struct stepper *stepper = loop->stepper;
    struct values inputs = stepper->inputs;
    step_first_inputs(stepper->sequence, step, &inputs);
    bool has_operator_acted = bits_any(values_differing(
        &inputs, &stepper->inputs, plant_signals(loop->machine.plant)->numeric_inputs.signals));
    if (!advance_and_write(loop, has_operator_acted ? &inputs : NULL))
        return false;
    struct truths at_write = loop_judge_write(loop);
    if (!await_settling(loop) || !loop_read(loop))
        return false;
    loop_clock_note_read(&loop->clock, loop->sample.time.end);
    if (loop->clock.was_held_up)
        cast_doubt(loop, REMARK_PLANT_DELAYED);
    return (stepper->has_broken_never || loop_judge_answer(loop, &at_write, has_operator_acted)) &&
           !loop->is_post_lost;
}

static bool is_step_over(struct live_loop *loop, const struct step_shape *shape)
{
    if (loop_has_lost_track(loop) || rig_scan_count(loop->stepper->rig)->has_jumped_back)
        return true;
    if (loop->clock.written.plant + step_of(loop) * 3 / 2 <= loop->steps_end)
        return false;
    loop->calls.takes_new_ones = !shape->is_last;
    return !shape->is_last || !calls_are_awaited(&loop->calls);
}

/* Nothing excuses one of the bench's own `never`s, and the safe state must not wait. */
static bool weigh_doubts(struct live_loop *loop, const struct step_shape *shape)
{
    struct stepper *stepper = loop->stepper;
    struct judgement *judgement = &loop->record->judgement;
    if (stepper->has_broken_never)
        return true;
    if ((loop_has_lost_track(loop) || shape->is_last) && !stepper_confirm_rig(stepper, loop->error))
        return false;
    if (loop->has_plc_acted && stepper->doubt == REMARK_STARTED_WITHOUT_PLANT)
        stepper->doubt = REMARK_NONE;
    doubts_weigh_loop(stepper, judgement);
    stepper->has_broken_never =
        judgement->outcome == OUTCOME_NEVER && !remark_is_doubt(judgement->remark);
    return true;
}

bool loop_play(struct live_loop *loop, const struct step_shape *shape, struct step_record *record,
               struct error *error)
{
    *record = (struct step_record){0};
    loop->record = record;
    loop->error = error;
    nanos start = loop->steps_end;
    loop->steps_end += MAX(shape->step.hold, step_of(loop));
    /* As in any run, a last step is watched for the whole grace. */
    if (shape->is_last)
        loop->steps_end =
            MAX(MAX(loop->steps_end, start + loop->stepper->timing->grace), loop->least_duration);
    do {
        if (!play_period(loop, shape->index))
            return false;
    } while (!is_step_over(loop, shape));
    if (!weigh_doubts(loop, shape))
        return false;
    stepper_count_retries(loop->stepper, record);
    return true;
}
