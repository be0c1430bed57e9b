#include "plan/search/trial.h"

#include <string.h>

enum {
    WORK_OF_AN_ACTION = 700 /* beside the passes */
};

struct trial *trial_new(struct search *search, const struct goal *goal, const struct reach *reach)
{
    size_t words = follower_row_words(search->layout);
    struct trial *trial = g_new(struct trial, 1);
    trial->search = search;
    trial->goal = goal;
    trial->reach = reach;
    trial->row =
        goal->row ? g_memdup2(goal->row, words * sizeof *goal->row) : g_new0(uint64_t, words);
    situation_copy(&trial->situation, &search->plan->situation);
    if (goal->fault)
        batch_set_faults(search->batch, &(struct lane_fault){goal->fault, 1}, 1);
    return trial;
}

void trial_free(struct trial *trial)
{
    if (!trial)
        return;
    g_free(trial->row);
    g_free(trial);
}

bool trial_can_go_on(const struct trial *trial)
{
    return plan_has_begun(trial->search->plan) &&
           !follower_row_is_lost(trial->search->layout, trial->row);
}

static bool shows_fault(struct trial *trial, const struct passage *passage)
{
    struct follower follower = {.batch = trial->search->batch, .trace = trial->search->trace};
    uint64_t caught = 0;
    follower_load(&follower, &trial->row, 1);
    for (size_t i = 0; i < passage->count && !caught; i++)
        caught = follower_follow(&follower, &passage->stretches[i]);
    follower_save(&follower, &trial->row, 1);
    return caught != 0;
}

enum trial_result trial_take(struct trial *trial, struct action action)
{
    const struct planning *planning = &trial->search->planning;
    const struct goal *goal = trial->goal;
    struct passage passage;
    trial->search->batch->work += WORK_OF_AN_ACTION;
    if (!forecast_take(planning, &trial->situation, action, &passage) ||
        (action.kind == STRETCH_START && situation_depends_on_age(&trial->situation) &&
         !trial->reach->may_start_timers))
        return TRIAL_REFUSED;
    if (goal->fault ? shows_fault(trial, &passage)
                    : goal->is_reached(&trial->situation, goal->context))
        return forecast_closed_length(planning, &trial->situation) < FOREVER ? TRIAL_SUCCEEDS
                                                                             : TRIAL_REFUSED;
    return follower_row_is_lost(trial->search->layout, trial->row) ? TRIAL_REFUSED : TRIAL_GOES_ON;
}

/* FOREVER if the mutant's timer is not running. */
static nanos their_expiry(const struct trial *trial, size_t timer)
{
    const struct layout *layout = trial->search->layout;
    const struct fault *fault = trial->goal->fault;
    if (!fault || !snapshot_is_running(layout, trial->row, timer))
        return FOREVER;
    bool has_other_delay =
        fault->kind == FAULT_OTHER_DELAY && fault_timer(layout->program, fault) == timer;
    return follower_row_start(layout, trial->row, timer) +
           (has_other_delay ? fault->amount : snapshot_delay(layout, trial->row, timer));
}

/* When a retentive timer that is running will have run long enough; else FOREVER. */
static nanos end_of_dwelling(const struct trial *trial)
{
    const struct layout *layout = trial->search->layout;
    const struct fault *fault = trial->goal->fault;
    if (!fault || fault->kind != FAULT_RETENTIVE ||
        their_expiry(trial, fault_timer(layout->program, fault)) == FOREVER)
        return FOREVER;
    return follower_row_start(layout, trial->row, fault_timer(layout->program, fault)) +
           fault->amount;
}

bool trial_has_dwelt(const struct trial *trial)
{
    return end_of_dwelling(trial) <= trial->situation.now;
}

/* A wait for the last timer, if it is so far off that the first could be a blinker; else FOREVER.
 */
static nanos beyond_the_blinkers(const struct situation *situation)
{
    nanos shortest = FOREVER;
    nanos last = 0;
    for (unsigned i = 0; i < situation->running_count; i++) {
        shortest = MIN(shortest, situation->running[i].delay);
        last = MAX(last, situation->running[i].expiry.earliest);
    }
    return (last - situation->now) / 2 > shortest ? last : FOREVER;
}

size_t trial_list_waits(const struct trial *trial, struct action waits[MOST_WAITS])
{
    const struct planning *planning = &trial->search->planning;
    nanos now = trial->situation.now;
    nanos ours = situation_next_event(&trial->situation);
    nanos theirs = FOREVER;
    for (size_t i = 0; i < trial->search->program->timers->len; i++) {
        nanos expiry = their_expiry(trial, i);
        theirs = MIN(theirs, expiry);
    }
    const nanos ends[MOST_WAITS] = {
        trial_has_dwelt(trial) ? FOREVER : end_of_dwelling(trial),
        theirs < ours ? theirs + forecast_resolution(planning) : FOREVER,
        ours,
        beyond_the_blinkers(&trial->situation),
    };
    size_t count = 0;
    for (size_t i = 0; i < MOST_WAITS; i++) {
        if (ends[i] < FOREVER && ends[i] - now <= trial->reach->longest_wait)
            waits[count++] = forecast_wait_until(planning, &trial->situation, ends[i]);
    }
    return count;
}

static uint64_t mix(uint64_t hash, uint64_t position, uint64_t word)
{
    return word == 0 ? hash
                     : ((hash ^ (hash >> 29) ^ word) * UINT64_C(0x9e3779b97f4a7c15) + position) | 1;
}

uint64_t trial_divergence(const struct trial *trial)
{
    const struct search *search = trial->search;
    const struct situation *situation = &trial->situation;
    nanos leeway = search->trace->timing.tolerance / 2;
    if (!trial->goal->fault)
        return 0;
    const uint64_t *ours = reference_snapshot(
        search->planning.reference, beliefs_example(search->planning.beliefs, situation->state));
    uint64_t hash = 0;
    for (size_t i = 0; i < search->layout->words; i++)
        hash = mix(hash, 2 * i, ours[i] ^ trial->row[i]);
    uint64_t astray = 0;
    for (unsigned i = 0; i < situation->running_count; i++) {
        struct running_timer timer = situation->running[i];
        nanos expiry = their_expiry(trial, timer.timer);
        astray +=
            mix(0, 2,
                expiry < timer.expiry.earliest - leeway || expiry > timer.expiry.latest + leeway
                    ? timer.timer + 1
                    : 0);
    }
    return mix(mix(hash, 2, astray), 4, follower_row_retained(search->layout, trial->row) > 0);
}
