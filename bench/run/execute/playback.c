#include "run/execute/playback.h"

#include <errno.h>
#include <pthread.h>
#include <time.h>

#define REDRAW_INTERVAL (250 * MILLISECOND)
#define KEY_INTERVAL (25 * MILLISECOND)

struct loop {
    struct play_request request;
    bool keeps_time;
    struct ending ending;
};

static bool announce_start(const struct loop *loop, struct realtime_grant grant,
                           struct error *error)
{
    struct event event = {.kind = EVENT_STARTED, .started = {clock_timestamp(), grant}};
    return loop->request.sink.post(loop->request.sink.context, &event, error);
}

static void *run_loop(void *data)
{
    struct loop *loop = data;
    struct realtime_grant grant = loop->keeps_time ? realtime_enter() : (struct realtime_grant){0};
    /* A log that has failed says so again at the player's first event. */
    (void)announce_start(loop, grant, &loop->ending.cause);
    player_run(&loop->request, &loop->ending);
    return NULL;
}

static bool join_within(pthread_t thread, nanos duration)
{
    struct timespec until = duration_timespec(g_get_real_time() * MICROSECOND + duration);
    return pthread_timedjoin_np(thread, NULL, &until) != ETIMEDOUT;
}

static void play_and_show(struct loop *loop, struct progress *progress, struct operator_desk *desk)
{
    pthread_t thread;
    int problem = pthread_create(&thread, NULL, run_loop, loop);
    if (problem != 0) {
        (void)announce_start(loop, (struct realtime_grant){0}, &loop->ending.cause);
        errno = problem;
        error_system(&loop->ending.cause, ERROR_BENCH, "cannot start the step loop's thread");
        loop->ending.is_safe = rig_make_safe(loop->request.rig, &loop->ending.safe_problem);
        return;
    }
    for (nanos shown_at = clock_system_now(); !join_within(thread, KEY_INTERVAL);) {
        progress_tell(progress);
        operator_attend(desk);
        if (clock_system_now() - shown_at >= REDRAW_INTERVAL) {
            progress_show(progress);
            shown_at = clock_system_now();
        }
    }
}

bool playback_play(struct setup *setup, struct record *record, struct play_options options,
                   struct progress_outlet outlet, struct operator_desk *desk, struct error *error)
{
    struct resume_point from = ledger_resume_point(record->ledger, &options);
    const struct sequence *sequence = setup->sequence;
    bool simulated = setup_is_simulated(setup);
    bool has_steps_left = from.segment < sequence->segments->len;
    g_autoptr(Progress) progress = progress_new(
        record,
        has_steps_left ? sequence_segment(sequence, from.segment)->first : sequence->step_count,
        outlet, &desk->controls);
    struct recorder *recorder = recorder_start(
        record, progress_observer(progress), simulated || setup->bench->timing.period == 0, error);
    if (!recorder)
        return false;

    struct loop loop = {
        .request = {setup->rig, sequence, options, .looks_into_slowness = true, from,
                    recorder_sink(recorder), setup->plant, setup->least_duration, &desk->controls},
        .keeps_time = !simulated,
    };
    operator_begin(desk);
    play_and_show(&loop, progress, desk);
    operator_end();
    recorder_finish(recorder, &loop.ending);
    progress_finish(progress);
    return true;
}
