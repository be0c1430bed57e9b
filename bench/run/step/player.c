#include "run/step/player_parts.h"

#include "base/stop.h"
#include "run/step/doubts.h"
#include "run/step/pause.h"
#include "run/step/slowness.h"

/* Of one segment, after mismatches that trouble on the link may explain. */
enum {
    MOST_SECOND_LOOKS = 3
};

const struct segment *player_segment(const struct player *player)
{
    return sequence_segment(player->sequence, player->segment);
}

bool player_post(const struct player *player, struct event event)
{
    const struct event_sink *sink = &player->request->sink;
    event.segment = (uint32_t)player->segment;
    return sink->post(sink->context, &event, player->error);
}

static bool prompt_for_reset(void *player, struct error *error G_GNUC_UNUSED)
{
    return player_post(player, (struct event){.kind = EVENT_MANUAL_RESET});
}

bool player_initialise(struct player *player, size_t first_step)
{
    struct prompt prompt = {.show = prompt_for_reset, .context = player};
    player->latest_step = SIZE_MAX;
    return (player->loop
                ? loop_initialise(player->loop, first_step, prompt, player->error)
                : stepper_initialise(&player->stepper, first_step, prompt, player->error)) &&
           player_post(player,
                       (struct event){.kind = EVENT_INITIALISED, .doubt = player->stepper.doubt});
}

bool player_has_enough_findings(const struct player *player)
{
    unsigned most = player->request->options.max_findings;
    return player->symptoms->len >= (most > 0 ? most : MAX_FINDINGS);
}

static void count_finding(const struct player *player, struct symptom symptom)
{
    for (size_t i = 0; i < player->symptoms->len; i++) {
        if (symptom_equal(&g_array_index(player->symptoms, struct symptom, i), &symptom))
            return;
    }
    g_array_append_val(player->symptoms, symptom);
}

/* A PLC that is too slow can no longer pass, but slow steps can still show its real faults. */
static bool look_into_slowness(struct player *player, struct event failure, enum result *result)
{
    failure.segment = (uint32_t)player->segment;
    struct slowness_inquiry inquiry = {&player->stepper, player->sequence, &failure,
                                       player->request->sink, player->began};
    bool explains = false;
    player->is_pace_settled = true;
    if (!slowness_explains(&inquiry, &explains, player->error))
        return false;
    if (!explains)
        return true;
    player->stepper.is_slow = true;
    g_array_set_size(player->symptoms, 0);
    bool can_play_again = bench_resets_by_itself(rig_bench(player->request->rig)) &&
                          !player_segment(player)->has_holds;
    *result = can_play_again ? RESULT_TOO_SLOW : RESULT_DOUBTFUL;
    return player_post(player, (struct event){.kind = EVENT_TOO_SLOW});
}

/* A failure after the link has dropped counts once it has come twice at the same step. */
static bool needs_second_look(struct player *player, const struct event *event)
{
    struct symptom symptom = symptom_of(player->sequence, event->step, &event->record.judgement);
    symptom.step = event->step;
    if (!doubts_may_have_missed_restart(&player->stepper) ||
        (player->second_looks > 0 && symptom_equal(&symptom, &player->disturbed)))
        return false;
    player->disturbed = symptom;
    return true;
}

/* The run is over. It has come to its end, unless the record cannot take this. */
static bool end_at_never(struct player *player, struct event event)
{
    player->stepper.has_broken_never = player_post(player, event);
    return false;
}

static enum result look_again_if_possible(struct player *player)
{
    return bench_resets_by_itself(rig_bench(player->request->rig)) &&
                   player->second_looks++ < MOST_SECOND_LOOKS
               ? RESULT_DISTURBED
               : RESULT_DOUBTFUL;
}

/* Chance alone may have held the bench up, so what it then saw is looked for again. */
static enum result weigh_loop_step(struct player *player, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    bool late_fails = player->stepper.timing->late_fails;
    if (!judgement_loses_track(judgement, late_fails))
        return RESULT_PASSED;
    if (judgement->remark == REMARK_PLANT_DELAYED || judgement->remark == REMARK_STARVED ||
        judgement->remark == REMARK_RECONNECTED)
        return look_again_if_possible(player);
    if (!judgement_fails(judgement, late_fails))
        return RESULT_DOUBTFUL;
    count_finding(player, symptom_of(player->sequence, event->step, judgement));
    return RESULT_FAILED;
}

bool player_play_step(struct player *player, struct step_shape *shape, struct event event,
                      enum result *result)
{
    const struct timing *timing = player->stepper.timing;
    const struct segment *segment =
        sequence_segment(player->sequence, sequence_segment_of(player->sequence, event.step));
    struct judgement *judgement = &event.record.judgement;
    if (player->loop ? !loop_play(player->loop, shape, &event.record, player->error)
                     : !stepper_play(&player->stepper, shape, &event.record, player->error)) {
        player->ending->step = event.step + 1;
        return error_prefix(player->error, "at step %u: ", event.step + 1);
    }
    event.record.start -= player->began;
    player->previous_step = player->latest_step;
    player->latest_step = event.step;
    if (player->stepper.has_broken_never)
        return end_at_never(player, event);
    if (player->loop) {
        *result = weigh_loop_step(player, &event);
        return player_post(player, event);
    }

    if (judgement_fails(judgement, timing->late_fails) &&
        doubts_lag_explains(&player->stepper, judgement,
                            timeline_to_next_change(player->sequence, segment, event.step, timing)))
        judgement->remark = REMARK_BENCH_DELAYED;
    *result =
        judgement_loses_track(judgement, timing->late_fails) ? RESULT_DOUBTFUL : RESULT_PASSED;
    player->avoids_pauses |= judgement->remark == REMARK_PAUSED;
    if (doubts_may_clear(&player->stepper, judgement))
        *result = look_again_if_possible(player);
    if (!judgement_fails(judgement, timing->late_fails))
        return player_post(player, event);
    if (needs_second_look(player, &event)) {
        judgement->remark = REMARK_RECONNECTED;
        *result = look_again_if_possible(player);
        return player_post(player, event);
    }
    *result = RESULT_FAILED;
    count_finding(player, symptom_of(player->sequence, event.step, judgement));
    return player_post(player, event) && (player->is_pace_settled || !player->is_last_attempt ||
                                          look_into_slowness(player, event, result));
}

/* A second look is played straight through, since it is the pauses that it is to rule out. */
static bool heed_pause(struct player *player, size_t step, enum pause_place place)
{
    struct controls *controls = player->request->controls;
    struct event paused = {.kind = EVENT_PAUSED, .step = (uint32_t)step};
    struct event broken = {
        .kind = EVENT_STEP, .step = (uint32_t)player->latest_step, .purpose = STEP_REPLAY};
    bool upsets_timers = place != PLACE_SAFE && !rig_has_virtual_time(player->request->rig);
    if (!controls || !pause_is_due(controls, place) ||
        (player->avoids_pauses && place != PLACE_SAFE))
        return true;
    paused.doubt = upsets_timers ? REMARK_PAUSED : REMARK_NONE;
    /* Before the first step, the PLC has not been initialised, and nothing is judged. */
    struct step_record *record = player->latest_step == SIZE_MAX ? NULL : &broken.record;
    if (!player_post(player, paused) ||
        !pause_wait(controls, &player->stepper, place, record, player->error))
        return false;
    if (!player->stepper.has_broken_never)
        return player_post(player, (struct event){.kind = EVENT_CONTINUED});
    broken.record.start -= player->began;
    if (step == player_segment(player)->first)
        player->segment = sequence_segment_of(player->sequence, broken.step);
    return end_at_never(player, broken);
}

/* A plant moves on in real time, so a closed loop pauses only between segments. */
static bool may_be_asked_to_pause(const struct player *player)
{
    struct controls *controls = player->request->controls;
    return controls && !player->loop && pause_is_due(controls, PLACE_SAFE);
}

bool player_play_onwards(struct player *player, size_t *next, enum result *result)
{
    const struct segment *segment = player_segment(player);
    for (; *next < segment->end && *result == RESULT_PASSED; ++*next) {
        struct step_shape shape =
            timeline_shape(player->sequence, segment, *next, player->stepper.timing);
        if (may_be_asked_to_pause(player) && !shape.is_first &&
            !heed_pause(player, *next,
                        pause_place_before(&player->stepper, &shape, player->last_timed)))
            return false;
        if (!player_play_step(player, &shape,
                              (struct event){.kind = EVENT_STEP, .step = (uint32_t)*next}, result))
            return false;
    }
    return true;
}

/* Only a segment's last attempt goes on after a failure: an earlier one is about to be replayed. */
static bool play_attempt(struct player *player, struct resume_point from, enum result *result)
{
    const struct play_options *options = &player->request->options;
    player->is_last_attempt = from.failed_attempts == options->retries;
    bool persists = player->is_last_attempt && !options->fail_fast &&
                    bench_resets_by_itself(rig_bench(player->request->rig));
    size_t next = player_segment(player)->first;
    *result = from.has_failed ? RESULT_FAILED : RESULT_PASSED;
    if (from.has_failed)
        return !persists || !way_back_exists(player) ||
               way_back_go_on(player, from.step, true, result);
    if (from.step > next && !sequence_segment_has_rests(player->sequence, player->segment) &&
        way_back_exists(player))
        return way_back_go_on(player, from.step, persists, result);

    if (!heed_pause(player, next, PLACE_SAFE) ||
        !player_post(player, (struct event){.kind = EVENT_ATTEMPT}) ||
        !player_initialise(player, next) || !player_play_onwards(player, &next, result))
        return false;
    if (*result != RESULT_FAILED || !persists || !way_back_has_states(player))
        return true;
    if (!way_back_rest(player))
        return false;
    if (!way_back_exists(player))
        return true;
    way_back_avoid_latest_couple(player);
    return way_back_go_on(player, next, true, result);
}

static bool play_segment(struct player *player, struct resume_point from, bool *has_failed)
{
    player->second_looks = 0;
    player->avoids_pauses = false;
    player->last_timed = pause_last_timed_step(player->sequence, player_segment(player));
    while (from.failed_attempts <= player->request->options.retries) {
        enum result result;
        if (!play_attempt(player, from, &result) ||
            !player_post(player, (struct event){.kind = EVENT_ATTEMPT_END}))
            return false;
        if (result == RESULT_PASSED ||
            (result == RESULT_DOUBTFUL && (from.failed_attempts == 0 || player->stepper.is_slow)))
            break;
        unsigned failed = from.failed_attempts + (result != RESULT_DISTURBED);
        from = (struct resume_point){.failed_attempts = result == RESULT_TOO_SLOW ? 0 : failed};
    }
    *has_failed = from.failed_attempts > player->request->options.retries;
    return player_post(player, (struct event){.kind = EVENT_SEGMENT_END});
}

/* The rig remembers the scan counter from before the link was lost, and the warm-up has read it. */
static bool report_restart_meanwhile(const struct player *player)
{
    struct scan_count *scans = rig_scan_count(player->request->rig);
    bool has_restarted = scans->has_jumped_back && player->request->from.lost_link;
    scans->has_jumped_back = false;
    return !has_restarted || player_post(player, (struct event){.kind = EVENT_RESTARTED});
}

static bool play_sequence(struct player *player)
{
    const struct play_request *request = player->request;
    struct event warmed_up = {.kind = EVENT_WARMED_UP};
    if (!pace_measure(request->rig, &warmed_up.pace, player->error) ||
        !player_post(player, warmed_up))
        return false;
    player->stepper = stepper_new(request->rig, &warmed_up.pace, player->sequence);
    player->stepper.retries_recorded = player->retries_before;
    player->stepper.is_slow = request->from.is_too_slow;
    if (!report_restart_meanwhile(player))
        return false;

    struct resume_point from = request->from;
    for (; player->segment < player->sequence->segments->len; player->segment++) {
        bool has_failed = false;
        if (player_segment(player)->is_left_out)
            continue;
        if (!stop_check(player->error) || !play_segment(player, from, &has_failed))
            return false;
        if (request->controls && request->controls->wants_stop)
            stop_for(STOP_AFTER_SEGMENT);
        if (has_failed && (request->options.fail_fast || player_has_enough_findings(player)))
            break;
        from = (struct resume_point){0};
    }
    return true;
}

void player_run(const struct play_request *request, struct ending *ending)
{
    struct player player = {
        .request = request,
        .sequence = request->sequence,
        .began = rig_now(request->rig),
        .retries_before = rig_trouble(request->rig).retries,
        .segment = request->from.segment,
        .latest_step = SIZE_MAX,
        .path = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
        .symptoms = g_array_sized_new(FALSE, FALSE, sizeof(struct symptom), DEFAULT_MAX_FINDINGS),
        .is_pace_settled = request->from.is_pace_settled || !request->looks_into_slowness,
        .ending = ending,
        .error = &ending->cause,
    };
    if (request->plant)
        player.loop =
            loop_new(request->plant, &player.stepper, request->sink, request->least_duration);
    ending->step = 0;
    ending->finished = play_sequence(&player) || player.stepper.has_broken_never;
    ending->is_safe = rig_make_safe(request->rig, &ending->safe_problem);
    ending->retries = rig_trouble(request->rig).retries -
                      MAX(player.stepper.retries_recorded, player.retries_before);
    loop_free(player.loop);
    state_graph_free(player.graph);
    g_array_unref(player.path);
    g_array_unref(player.symptoms);
}
