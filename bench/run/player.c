#include "run/player.h"

enum attempt_result {
    ATTEMPT_PASSED,
    ATTEMPT_DOUBTFUL, /* it stopped at a mismatch that may not be the PLC's fault */
    ATTEMPT_FAILED,
};

struct player {
    const struct play_request *request;
    const struct sequence *sequence;
    struct stepper stepper;
    nanos began;
    size_t segment;
    struct error *error;
};

static bool post(const struct player *player, struct event event)
{
    const struct event_sink *sink = &player->request->sink;
    event.segment = (uint32_t)player->segment;
    return sink->post(sink->context, &event, player->error);
}

static bool prompt_for_reset(void *player, struct error *error G_GNUC_UNUSED)
{
    return post(player, (struct event){.kind = EVENT_MANUAL_RESET});
}

static bool initialise(struct player *player, size_t first_step)
{
    struct prompt prompt = {.show = prompt_for_reset, .context = player};
    return stepper_initialise(&player->stepper, sequence_step(player->sequence, first_step).inputs,
                              prompt, player->error) &&
           post(player, (struct event){.kind = EVENT_INITIALISED, .doubt = player->stepper.doubt});
}

static bool play_step(struct player *player, size_t index, enum attempt_result *result)
{
    const struct timing *timing = player->stepper.timing;
    const struct segment *segment = sequence_segment(player->sequence, player->segment);
    struct step_shape shape = timeline_shape(player->sequence, segment, index, timing);
    struct event event = {.kind = EVENT_STEP, .step = (uint32_t)index};
    if (!stepper_play(&player->stepper, &shape, segment->has_holds, &event.record, player->error))
        return error_prefix(player->error, "at step %zu: ", index + 1);

    event.record.start -= player->began;
    struct judgement *judgement = &event.record.judgement;
    if (judgement_fails(judgement, timing->late_fails) &&
        stepper_lag_explains(&player->stepper, judgement,
                             timeline_to_next_change(player->sequence, segment, index, timing)))
        judgement->remark = REMARK_BENCH_DELAYED;
    if (judgement_fails(judgement, timing->late_fails))
        *result = ATTEMPT_FAILED;
    else if (judgement_loses_track(judgement, timing->late_fails))
        *result = ATTEMPT_DOUBTFUL;
    return post(player, event);
}

static bool play_attempt(struct player *player, enum attempt_result *result)
{
    const struct segment *segment = sequence_segment(player->sequence, player->segment);
    *result = ATTEMPT_PASSED;
    if (!post(player, (struct event){.kind = EVENT_ATTEMPT}) || !initialise(player, segment->first))
        return false;
    for (size_t i = segment->first; i < segment->end && *result == ATTEMPT_PASSED; i++) {
        if (!play_step(player, i, result))
            return false;
    }
    return post(player, (struct event){.kind = EVENT_ATTEMPT_END});
}

/* `failures` counts the attempts that went wrong before an interruption too. */
static bool play_segment(struct player *player, unsigned failures, bool *has_failed)
{
    while (failures <= player->request->options.retries) {
        enum attempt_result result;
        if (!play_attempt(player, &result))
            return false;
        if (result == ATTEMPT_PASSED || (result == ATTEMPT_DOUBTFUL && failures == 0))
            break;
        failures++;
    }
    *has_failed = failures > player->request->options.retries;
    return post(player, (struct event){.kind = EVENT_SEGMENT_END});
}

static bool play_sequence(struct player *player)
{
    const struct play_request *request = player->request;
    struct event warmed_up = {.kind = EVENT_WARMED_UP};
    if (!pace_measure(request->rig, &warmed_up.pace, player->error) || !post(player, warmed_up))
        return false;
    player->stepper =
        stepper_new(request->rig, &warmed_up.pace, sequence_input_count(player->sequence));

    unsigned earlier_failures = request->from.failed_attempts;
    for (; player->segment < player->sequence->segments->len; player->segment++) {
        bool has_failed = false;
        if (!play_segment(player, earlier_failures, &has_failed))
            return false;
        if (has_failed && request->options.fail_fast)
            break;
        earlier_failures = 0;
    }
    return true;
}

void player_run(const struct play_request *request, struct ending *ending)
{
    struct player player = {
        .request = request,
        .sequence = request->sequence,
        .began = rig_now(request->rig),
        .segment = request->from.segment,
        .error = &ending->cause,
    };
    ending->finished = play_sequence(&player);
    ending->is_safe = rig_make_safe(request->rig, &ending->safe_problem);
}
