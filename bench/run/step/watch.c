#include "run/step/watch.h"

#include "run/step/scans.h"
#include "sequence/timeline.h"

#include <stdlib.h>

#define WAKING_MARGIN (400 * MICROSECOND)

struct watcher watcher_new(struct rig *rig, nanos read_time)
{
    return (struct watcher){
        .rig = rig,
        .is_whole = rig_bench(rig)->timing.watch == WATCH_WHOLE,
        .read_time = read_time,
        .waking_margin = rig_has_virtual_time(rig) ? 0 : WAKING_MARGIN,
    };
}

void watcher_forget(struct watcher *watcher)
{
    watcher->has_sample = false;
    watcher->reply = JUDGE_DONE;
}

nanos watcher_random(struct watcher *watcher, nanos longest)
{
    return (nanos)((double)longest * rand_r(&watcher->random) / RAND_MAX);
}

/* One read that was held up says little of the next, so it counts for only so much. */
static void learn_read_time(struct watcher *watcher, nanos taken)
{
    nanos credible = MIN(taken, 4 * watcher->read_time + 100 * MICROSECOND);
    watcher->read_time += (credible - watcher->read_time) / 8;
}

static bool take_sample(struct watcher *watcher, struct error *error)
{
    struct sample sample;
    if (!scans_check_running(watcher->rig, error) || !rig_read(watcher->rig, &sample, error))
        return false;
    if (watcher->has_sample)
        watcher->unobserved = MAX(watcher->unobserved, sample.time.end - watcher->last.time.begin);
    learn_read_time(watcher, sample.time.end - sample.time.begin);
    watcher->has_sample = true;
    watcher->last = sample;
    return true;
}

/* Reads at a fixed interval could fall in step with the PLC's scan, and miss every other one. */
static nanos next_look(struct watcher *watcher)
{
    nanos mean = MIN(WATCH_INTERVAL, rig_bench(watcher->rig)->timing.tolerance / 4);
    const struct interval *last = &watcher->last.time;
    if (!watcher->is_whole)
        return last->begin + mean;
    nanos interval = mean / 2 + watcher_random(watcher, mean);
    return MAX(last->begin + interval, last->end + interval / 4);
}

bool watcher_look_again(struct watcher *watcher, struct error *error)
{
    return rig_wait_until(watcher->rig, next_look(watcher), error) && take_sample(watcher, error);
}

/* Twice a read's time, since a device that wants a pause after each request takes it twice. */
static nanos last_chance_before(const struct watcher *watcher, nanos deadline)
{
    return deadline - 2 * watcher->read_time - watcher->waking_margin;
}

/* Waits for a spare read that is due then. `is_taken` stays false if it would miss the deadline. */
static bool try_spare_read(struct watcher *watcher, nanos due, nanos deadline, bool *is_taken,
                           struct error *error)
{
    *is_taken = false;
    if (!watcher->is_whole || due > last_chance_before(watcher, deadline))
        return true;
    if (!rig_wait_until(watcher->rig, due, error))
        return false;
    *is_taken =
        rig_now(watcher->rig) <= last_chance_before(watcher, deadline) + watcher->waking_margin / 2;
    return !*is_taken || take_sample(watcher, error);
}

static bool await_scans(struct watcher *watcher, struct judge *judge, struct scan_wait *wait,
                        nanos look_due, struct error *error)
{
    while (scans_poll(watcher->rig, wait, error)) {
        if (wait->is_over)
            return true;
        if (!watcher->is_whole || rig_now(watcher->rig) < look_due)
            continue;
        if (!take_sample(watcher, error))
            return false;
        judge_unsettled_sample(judge, &watcher->last);
        look_due = next_look(watcher);
    }
    return false;
}

bool watcher_await_settling(struct watcher *watcher, struct judge *judge, nanos settled_at,
                            struct error *error)
{
    struct rig *rig = watcher->rig;
    struct scan_wait wait;
    if (!scans_begin_wait(rig, rig_bench(rig)->timing.scans, &wait, error))
        return false;
    nanos due = rig_now(rig);
    for (bool is_taken = true; is_taken;) {
        if (!try_spare_read(watcher, due, settled_at, &is_taken, error))
            return false;
        if (is_taken) {
            judge_unsettled_sample(judge, &watcher->last);
            due = next_look(watcher);
        }
    }
    return rig_wait_until(rig, settled_at, error) && await_scans(watcher, judge, &wait, due, error);
}

/* When the judge, who has asked for more, is given its next sample. */
static nanos next_needed_read(struct watcher *watcher, const struct judge *judge, nanos confirm_at)
{
    nanos look = next_look(watcher);
    nanos last = watcher->last.time.begin;
    if (!judge->criteria.timed && last < confirm_at)
        return watcher->is_whole && look <= last_chance_before(watcher, confirm_at) ? look
                                                                                    : confirm_at;
    nanos end = judge_watch_end(judge);
    return last < end ? MIN(look, end) : look;
}

static bool judge_last_sample(struct watcher *watcher, struct judge *judge, nanos due,
                              struct error *error)
{
    const char *broken = NULL;
    if (!rig_check_nevers(watcher->rig, &watcher->last, &broken, error))
        return false;
    watcher->worst_delay = MAX(watcher->worst_delay, watcher->last.time.end - due);
    watcher->reply = broken ? judge_broken_never(judge, &watcher->last, broken)
                            : judge_sample(judge, &watcher->last);
    return true;
}

bool watcher_judge(struct watcher *watcher, struct judge *judge, nanos due, struct error *error)
{
    nanos confirm_at = -FOREVER;
    bool is_passed_on = watcher->reply == JUDGE_DONE_PASS_ON;
    watcher->worst_delay = 0;
    do {
        if (!is_passed_on &&
            (!rig_wait_until(watcher->rig, due, error) || !take_sample(watcher, error)))
            return false;
        is_passed_on = false;
        if (judge->judgement.reads == 0) {
            watcher->first_read = watcher->last.time.begin;
            watcher->first_delay = watcher->last.time.end - due;
            if (judge->criteria.stable_for > 0)
                confirm_at = watcher->last.time.end + judge->criteria.stable_for;
        }
        if (!judge_last_sample(watcher, judge, due, error))
            return false;
        due = next_needed_read(watcher, judge, confirm_at);
    } while (watcher->reply == JUDGE_MORE);
    return true;
}

/* The last spare read comes as late as it can, which leaves the least unseen around the write. */
bool watcher_keep_watching(struct watcher *watcher, struct judge *judge, nanos next_write,
                           struct error *error)
{
    for (bool is_taken = true; is_taken && watcher->reply == JUDGE_SATISFIED;) {
        nanos last_chance = last_chance_before(watcher, next_write);
        nanos look = next_look(watcher);
        nanos due = MIN(look, last_chance);
        if (last_chance <= watcher->last.time.end + watcher->waking_margin)
            break;
        if (!try_spare_read(watcher, due, next_write, &is_taken, error))
            return false;
        if (is_taken && !judge_last_sample(watcher, judge, due, error))
            return false;
    }
    return true;
}
