#include "run/step/player.h"

#include "run/step/doubts.h"
#include "run/step/loop.h"
#include "run/step/slowness.h"
#include "run/step/symptom.h"
#include "sequence/state_graph.h"

/* After so many paths to one step have failed, the next step is aimed at instead. */
enum {
    PATHS_TRIED = 2
};

enum {
    LENGTHS_OF_GOING_ON = 2 /* in those of its segment */
};

/* Of one segment, after mismatches that trouble on the link may explain. */
enum {
    MOST_SECOND_LOOKS = 3
};

enum result {
    RESULT_PASSED,
    RESULT_FAILED,
    RESULT_DOUBTFUL,  /* a mismatch that may not be the PLC's fault */
    RESULT_TOO_SLOW,  /* the same, and worth playing again slowly */
    RESULT_DISTURBED, /* the same, and worth playing again to see whether it recurs */
};

struct player {
    const struct play_request *request;
    const struct sequence *sequence;
    struct stepper stepper;
    struct live_loop *loop; /* with a plant */
    nanos began;
    unsigned retries_before; /* the rig's, when playing began */
    size_t segment;
    size_t previous_step; /* the one before the latest; SIZE_MAX if that was a first step */
    size_t latest_step;
    unsigned second_looks;
    struct symptom disturbed; /* the mismatch that the latest of those is for */
    bool is_last_attempt;
    bool is_pace_settled;
    bool has_sought_graph;
    struct state_graph *graph;
    GArray *path;
    GArray *symptoms;
    struct ending *ending;
    struct error *error;
};

static const struct segment *current_segment(const struct player *player)
{
    return sequence_segment(player->sequence, player->segment);
}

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
    player->latest_step = SIZE_MAX;
    return (player->loop
                ? loop_initialise(player->loop, first_step, prompt, player->error)
                : stepper_initialise(&player->stepper, first_step, prompt, player->error)) &&
           post(player, (struct event){.kind = EVENT_INITIALISED, .doubt = player->stepper.doubt});
}

static bool has_enough_findings(const struct player *player)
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
                          !current_segment(player)->has_holds;
    *result = can_play_again ? RESULT_TOO_SLOW : RESULT_DOUBTFUL;
    return post(player, (struct event){.kind = EVENT_TOO_SLOW});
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
    player->stepper.has_broken_never = post(player, event);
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

static bool play_step(struct player *player, struct step_shape *shape, struct event event,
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
        return post(player, event);
    }

    if (judgement_fails(judgement, timing->late_fails) &&
        doubts_lag_explains(&player->stepper, judgement,
                            timeline_to_next_change(player->sequence, segment, event.step, timing)))
        judgement->remark = REMARK_BENCH_DELAYED;
    *result =
        judgement_loses_track(judgement, timing->late_fails) ? RESULT_DOUBTFUL : RESULT_PASSED;
    if (doubts_may_clear(&player->stepper, judgement))
        *result = look_again_if_possible(player);
    if (!judgement_fails(judgement, timing->late_fails))
        return post(player, event);
    if (needs_second_look(player, &event)) {
        judgement->remark = REMARK_RECONNECTED;
        *result = look_again_if_possible(player);
        return post(player, event);
    }
    *result = RESULT_FAILED;
    count_finding(player, symptom_of(player->sequence, event.step, judgement));
    return post(player, event) && (player->is_pace_settled || !player->is_last_attempt ||
                                   look_into_slowness(player, event, result));
}

/*
 * Plays until the segment ends or a step goes wrong, and leaves `next` after the last step played.
 */
static bool play_onwards(struct player *player, size_t *next, enum result *result)
{
    const struct segment *segment = current_segment(player);
    for (; *next < segment->end && *result == RESULT_PASSED; ++*next) {
        struct step_shape shape =
            timeline_shape(player->sequence, segment, *next, player->stepper.timing);
        if (!play_step(player, &shape, (struct event){.kind = EVENT_STEP, .step = (uint32_t)*next},
                       result))
            return false;
    }
    return true;
}

static bool has_states(const struct player *player)
{
    return !player->loop &&
           (sequence_step_has_state(player->sequence, current_segment(player)->first) ||
            sequence_segment_has_rests(player->sequence, player->segment));
}

/* The graph of a long sequence takes seconds to build, and a faulty PLC is not left driven so long.
 */
static bool rest_before_graph(const struct player *player)
{
    struct rig *rig = player->request->rig;
    struct write_report written;
    struct values safe = bench_safe_inputs(rig_bench(rig));
    return player->has_sought_graph || rig_write(rig, &safe, &written, player->error);
}

static bool has_paths_back(struct player *player)
{
    if (!has_states(player))
        return false;
    if (!player->has_sought_graph)
        player->graph = state_graph_new(player->sequence);
    player->has_sought_graph = true;
    return player->graph && state_graph_covers(player->graph, player->segment);
}

/* Moves `next` on to the first step that can be reached, and finds the path there. */
static bool find_path(struct player *player, size_t *next)
{
    const struct segment *segment = current_segment(player);
    for (; *next < segment->end; ++*next) {
        if (state_graph_find_path(player->graph, POWER_UP_POSITION,
                                  state_graph_position_after(player->graph, *next - 1),
                                  segment->changes_several_inputs, player->path))
            return true;
    }
    return false;
}

static void avoid_latest_couple(struct player *player)
{
    bool was_first = player->previous_step == SIZE_MAX;
    state_graph_avoid_couple(player->graph,
                             was_first
                                 ? POWER_UP_POSITION
                                 : state_graph_position_after(player->graph, player->previous_step),
                             player->latest_step);
}

static struct step_shape shape_on_path(const struct player *player, size_t step, bool is_first)
{
    const struct sequence *sequence = player->sequence;
    size_t segment = sequence_segment_of(sequence, step);
    if (!sequence_segment_has_rests(sequence, segment))
        return (struct step_shape){
            .index = step, .step = sequence_step(sequence, step), .is_first = is_first};
    struct step_shape shape =
        timeline_shape(sequence, sequence_segment(sequence, segment), step, player->stepper.timing);
    shape.is_last = false;
    return shape;
}

static bool walk_path(struct player *player, enum result *result)
{
    const GArray *path = player->path;
    *result = RESULT_PASSED;
    if (!initialise(player, g_array_index(path, uint32_t, 0)))
        return false;
    for (size_t i = 0; i < path->len && *result == RESULT_PASSED; i++) {
        struct event event = {
            .kind = EVENT_STEP, .step = g_array_index(path, uint32_t, i), .purpose = STEP_WAY_BACK};
        struct step_shape shape = shape_on_path(player, event.step, i == 0);
        if (!play_step(player, &shape, event, result))
            return false;
        /*
         * Two different paths into a position have now failed, so the position itself is at fault.
         */
        if (*result == RESULT_FAILED && i + 1 == path->len)
            state_graph_avoid_position(player->graph,
                                       state_graph_position_after(player->graph, event.step));
    }
    return true;
}

/* A test that was made to fit a budget may take only so much longer on a faulty PLC. */
static nanos time_for_going_on(const struct player *player)
{
    const struct bench *bench = rig_bench(player->request->rig);
    nanos length = 0;
    if (!sequence_has_budget(player->sequence))
        return FOREVER;
    for (size_t i = current_segment(player)->first; i < current_segment(player)->end; i++)
        length += timeline_step_duration(player->sequence, i, &bench->timing, &bench->reset);
    return LENGTHS_OF_GOING_ON * length;
}

/* Takes up the segment at `next`, and with `persists` does so again after each failure. */
static bool go_on(struct player *player, size_t next, bool persists, enum result *attempt)
{
    nanos give_up = rig_now(player->request->rig) + time_for_going_on(player);
    for (unsigned failed_paths = 0; !has_enough_findings(player) &&
                                    rig_now(player->request->rig) < give_up &&
                                    find_path(player, &next);) {
        enum result result;
        if (!walk_path(player, &result))
            return false;
        failed_paths = result == RESULT_PASSED ? 0 : failed_paths + 1;
        next += failed_paths > PATHS_TRIED;
        if (!play_onwards(player, &next, &result))
            return false;
        if (*attempt == RESULT_PASSED || result == RESULT_TOO_SLOW)
            *attempt = result;
        if (result != RESULT_FAILED || !persists)
            break;
        avoid_latest_couple(player);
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
    size_t next = current_segment(player)->first;
    *result = from.has_failed ? RESULT_FAILED : RESULT_PASSED;
    if (from.has_failed)
        return !persists || !has_paths_back(player) || go_on(player, from.step, true, result);
    if (from.step > next && !sequence_segment_has_rests(player->sequence, player->segment) &&
        has_paths_back(player))
        return go_on(player, from.step, persists, result);

    if (!post(player, (struct event){.kind = EVENT_ATTEMPT}) || !initialise(player, next) ||
        !play_onwards(player, &next, result))
        return false;
    if (*result != RESULT_FAILED || !persists || !has_states(player))
        return true;
    if (!rest_before_graph(player))
        return false;
    if (!has_paths_back(player))
        return true;
    avoid_latest_couple(player);
    return go_on(player, next, true, result);
}

static bool play_segment(struct player *player, struct resume_point from, bool *has_failed)
{
    player->second_looks = 0;
    while (from.failed_attempts <= player->request->options.retries) {
        enum result result;
        if (!play_attempt(player, from, &result) ||
            !post(player, (struct event){.kind = EVENT_ATTEMPT_END}))
            return false;
        if (result == RESULT_PASSED ||
            (result == RESULT_DOUBTFUL && (from.failed_attempts == 0 || player->stepper.is_slow)))
            break;
        unsigned failed = from.failed_attempts + (result != RESULT_DISTURBED);
        from = (struct resume_point){.failed_attempts = result == RESULT_TOO_SLOW ? 0 : failed};
    }
    *has_failed = from.failed_attempts > player->request->options.retries;
    return post(player, (struct event){.kind = EVENT_SEGMENT_END});
}

/* The rig remembers the scan counter from before the link was lost, and the warm-up has read it. */
static bool report_restart_meanwhile(const struct player *player)
{
    struct scan_count *scans = rig_scan_count(player->request->rig);
    bool has_restarted = scans->has_jumped_back && player->request->from.lost_link;
    scans->has_jumped_back = false;
    return !has_restarted || post(player, (struct event){.kind = EVENT_RESTARTED});
}

static bool play_sequence(struct player *player)
{
    const struct play_request *request = player->request;
    struct event warmed_up = {.kind = EVENT_WARMED_UP};
    if (!pace_measure(request->rig, &warmed_up.pace, player->error) || !post(player, warmed_up))
        return false;
    player->stepper = stepper_new(request->rig, &warmed_up.pace, player->sequence);
    player->stepper.retries_recorded = player->retries_before;
    player->stepper.is_slow = request->from.is_too_slow;
    if (!report_restart_meanwhile(player))
        return false;

    struct resume_point from = request->from;
    for (; player->segment < player->sequence->segments->len; player->segment++) {
        bool has_failed = false;
        if (current_segment(player)->is_left_out)
            continue;
        if (!play_segment(player, from, &has_failed))
            return false;
        if (has_failed && (request->options.fail_fast || has_enough_findings(player)))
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
