#include "plan/generate/course.h"

/* How much later than planned a real step may come, each time. */
#define DRIFT_PER_STEP (2 * MILLISECOND)
/* What a hold must have beyond its tolerance windows. */
#define SPARE (10 * MILLISECOND)

/* Changes of the outputs that are too close together to be checked one by one. */
struct cluster {
    nanos earliest;
    nanos latest;
    struct bits unsure;
    bool is_sharp; /* one clean change */
    struct expectation after;
};

struct course course_new(struct model *model, struct beliefs *beliefs,
                         const struct generation_options *options)
{
    const struct timing *timing = &options->timing;
    return (struct course){
        .model = model,
        .beliefs = beliefs,
        .period = timing->period,
        .step = MAX(timing->period, timing->settle + timing->stable_for + MILLISECOND),
        .settle = timing->settle,
        .tolerance = timing->tolerance,
        .grace = timing->grace,
        .scan = options->scan,
        .oldest = options->oldest,
    };
}

struct course_action course_closing(const struct course *course)
{
    return (struct course_action){.kind = COURSE_WAIT,
                                  .duration = MAX(course->grace, 2 * course->tolerance + SPARE)};
}

nanos course_resolution(const struct course *course)
{
    return course->tolerance + course->settle + SPARE;
}

nanos course_next_expiry(const struct situation *situation)
{
    nanos next = FOREVER;
    for (unsigned i = 0; i < situation->running_count; i++)
        next = MIN(next, situation->running[i].earliest);
    return next;
}

static struct expectation outputs_of(const struct course *course, uint32_t state)
{
    return beliefs_outputs(course->beliefs, state);
}

/* The cause came between the two times; the second is moved on to when its effect is surely
 * complete. */
static bool take_effect(const struct course *course, struct situation *situation,
                        struct effect effect, nanos earliest, nanos *latest)
{
    if (!is_state(effect.next))
        return false;
    uint64_t running = beliefs_running(course->beliefs, effect.next);
    unsigned kept = 0;
    *latest += duration_round_up((effect.passes + 1) * course->scan, MILLISECOND);
    situation->state = effect.next;
    situation->has_used_timers |= effect.started != 0;
    for (unsigned i = 0; i < situation->running_count; i++) {
        if (((running & ~effect.started) >> situation->running[i].timer) & 1)
            situation->running[kept++] = situation->running[i];
    }
    for (uint64_t left = running & effect.started; left != 0; left &= left - 1) {
        nanos delay = program_timer(course->model->program, lowest_bit(left))->delay;
        if (kept == MOST_RUNNING)
            return false;
        situation->running[kept++] =
            (struct running_timer){earliest + delay, *latest + delay, lowest_bit(left)};
    }
    situation->running_count = kept;
    return true;
}

/*
 * The timers that may expire first, with those that a PLC within tolerance could put before them.
 */
static uint64_t next_group(const struct course *course, const struct situation *situation,
                           struct cluster *change)
{
    uint64_t group = 0;
    change->earliest = change->latest = course_next_expiry(situation);
    uint64_t before = 0;
    do {
        before = group;
        for (unsigned i = 0; i < situation->running_count; i++) {
            const struct running_timer *timer = &situation->running[i];
            if (timer->earliest > change->latest + course->tolerance)
                continue;
            group |= UINT64_C(1) << timer->timer;
            change->latest = MAX(change->latest, timer->latest);
        }
    } while (group != before);
    return group;
}

static struct effect expire(const struct course *course, const struct situation *situation,
                            uint32_t from, uint64_t timers, struct bits *unsure)
{
    struct effect effect = beliefs_effect(course->beliefs, from, situation->combination, timers);
    if (!is_state(effect.next))
        return effect;
    struct expectation before = outputs_of(course, from);
    struct expectation after = outputs_of(course, effect.next);
    *unsure = bits_or(*unsure, bits_or(bits_xor(before.values, after.values),
                                       bits_xor(before.checked, after.checked)));
    if (effect.glitches)
        *unsure = bits_or(*unsure,
                          beliefs_glitches(course->beliefs, from, situation->combination, timers));
    return effect;
}

/* Where some of the timers of a race have led, in whatever order. */
struct lap {
    bool is_reached;
    uint32_t state;
    uint64_t started; /* since the race began, and still running */
};

struct race {
    const struct situation *situation;
    uint64_t group;
    struct cluster *change;
    struct lap laps[1 << MOST_RUNNING]; /* for each subset of the group */
};

/* The timers of a group that a subset stands for: its bit n is the group's n-th timer. */
static uint64_t members_of(uint64_t group, unsigned subset)
{
    uint64_t members = 0;
    for (; subset != 0; subset >>= 1, group &= group - 1)
        members |= subset & 1 ? group & -group : 0;
    return members;
}

/* A timer that the race starts would be one more runner, if it could expire before the last. */
static bool may_join_race(const struct course *course, const struct cluster *change,
                          uint64_t started)
{
    for (uint64_t left = started; left != 0; left &= left - 1) {
        nanos delay = program_timer(course->model->program, lowest_bit(left))->delay;
        if (change->earliest + delay <= change->latest + course->tolerance)
            return true;
    }
    return false;
}

/* After the subset `done`, lets the subset `next` expire in one scan. */
static bool run_lap(const struct course *course, struct race *race, unsigned done, unsigned next)
{
    struct lap lap = race->laps[done];
    uint64_t timers =
        members_of(race->group, next) & beliefs_running(course->beliefs, lap.state) & ~lap.started;
    if (timers != 0) {
        struct effect effect =
            expire(course, race->situation, lap.state, timers, &race->change->unsure);
        if (!is_state(effect.next))
            return false;
        lap.state = effect.next;
        lap.started = (lap.started | effect.started) & beliefs_running(course->beliefs, lap.state);
    }
    struct lap *end = &race->laps[done | next];
    if (end->is_reached)
        return end->state == lap.state && end->started == lap.started;
    *end = lap;
    return !may_join_race(course, race->change, lap.started);
}

/* Timers that race must lead to the same state in every order, one by one or several at once. */
static bool race_is_harmless(const struct course *course, const struct situation *situation,
                             uint64_t group, struct cluster *change)
{
    struct race race = {situation, group, change, .laps[0] = {true, situation->state, 0}};
    unsigned all = (1U << __builtin_popcountll(group)) - 1;
    for (unsigned done = 0; done < all; done++) {
        for (unsigned next = all & ~done; next != 0; next = (next - 1) & all & ~done) {
            if (!run_lap(course, &race, done, next))
                return false;
        }
    }
    return true;
}

static bool pass_expiry(const struct course *course, struct situation *situation,
                        struct cluster *change)
{
    *change = (struct cluster){0};
    uint64_t group = next_group(course, situation, change);
    struct expectation before = outputs_of(course, situation->state);
    struct effect effect = expire(course, situation, situation->state, group, &change->unsure);
    bool is_race = (group & (group - 1)) != 0;
    if (!is_state(effect.next) || (is_race && !race_is_harmless(course, situation, group, change)))
        return false;
    /* An interval already allows for the scan that notices the expiry. */
    change->latest -= course->scan;
    if (!take_effect(course, situation, effect, change->earliest, &change->latest))
        return false;
    change->after = outputs_of(course, situation->state);
    change->is_sharp = situation->has_changed_inputs && !effect.glitches &&
                       bits_equal(before.checked, change->after.checked) &&
                       bits_equal(change->unsure, bits_xor(before.values, change->after.values));
    return true;
}

static void unchecked(struct expectation *expected, struct bits outputs)
{
    expected->checked = bits_without(expected->checked, outputs);
    expected->values = bits_without(expected->values, outputs);
}

static void begin_stretch(const struct course *course, struct passage *passage, nanos time,
                          struct expectation expected)
{
    struct stretch *last = &passage->stretches[passage->count - 1];
    last->end = time;
    last->checked_to = time - course->tolerance;
    passage->stretches[passage->count++] = (struct stretch){
        .begin = time, .checked_from = time + course->tolerance, .expected = expected};
}

/* With no boundary to bring a tolerance, the gap itself goes on for that long. */
static void end_gap(const struct course *course, const struct situation *situation,
                    struct passage *passage, nanos time, struct expectation expected)
{
    if (situation->has_changed_inputs) {
        begin_stretch(course, passage, time, expected);
        return;
    }
    begin_stretch(course, passage, time + MAX(course->tolerance, course->period), expected);
    struct stretch *next = &passage->stretches[passage->count - 1];
    next->checked_from = next->begin;
    next->is_unplaced = true;
}

/*
 * A sharp change is one boundary. Any other is a gap in which the outputs concerned go unchecked.
 */
static void add_cluster(const struct course *course, const struct situation *situation,
                        struct passage *passage, const struct cluster *cluster, bool follows_write)
{
    struct stretch *last = &passage->stretches[passage->count - 1];
    nanos spread = cluster->latest - cluster->earliest;
    nanos middle = duration_round_up(cluster->earliest + spread / 2, MILLISECOND);
    /* A segment's first step is a row of its own. */
    nanos opening = situation->has_changed_inputs ? 0 : course->step;
    nanos soonest = follows_write && passage->count == 1
                        ? last->checked_from + opening + course->tolerance + SPARE
                        : last->begin;
    nanos boundary = spread <= course->tolerance / 2 ? cluster->earliest : middle;
    if (cluster->is_sharp && spread <= course->tolerance && boundary >= soonest) {
        begin_stretch(course, passage, boundary, cluster->after);
        return;
    }
    nanos half = duration_round_up(MAX(spread, 2 * course->tolerance + SPARE) / 2, MILLISECOND);
    struct expectation gap = last->expected;
    unchecked(&gap, cluster->unsure);
    if (middle - half >= soonest) {
        begin_stretch(course, passage, middle - half, gap);
        end_gap(course, situation, passage, middle + half, cluster->after);
    } else {
        last->expected = gap;
        end_gap(course, situation, passage, MAX(cluster->latest, soonest), cluster->after);
    }
}

/*
 * Lets time pass until `until`, and beyond it for as long as a timer is too near for another step.
 */
static bool let_time_pass(const struct course *course, struct situation *situation, nanos until,
                          struct passage *passage, bool follows_write)
{
    nanos clearance = 2 * course->tolerance + course->step;
    struct cluster cluster = {.latest = -FOREVER};
    for (int expiries = 0; course_next_expiry(situation) < until + clearance; expiries++) {
        struct cluster change;
        if (expiries == MOST_EXPIRIES || !pass_expiry(course, situation, &change))
            return false;
        until =
            MAX(until, duration_round_up(change.latest, MILLISECOND) + clearance + course->step);
        if (!bits_any(change.unsure))
            continue;
        if (change.earliest - cluster.latest < 2 * clearance) {
            change = (struct cluster){cluster.earliest, MAX(change.latest, cluster.latest),
                                      bits_or(cluster.unsure, change.unsure), false, change.after};
        } else if (bits_any(cluster.unsure)) {
            add_cluster(course, situation, passage, &cluster, follows_write);
        }
        cluster = change;
    }
    if (bits_any(cluster.unsure))
        add_cluster(course, situation, passage, &cluster, follows_write);
    struct stretch *last = &passage->stretches[passage->count - 1];
    situation->now = last->end = until;
    last->checked_to = MAX(last->checked_from, until - course->step);
    return true;
}

/* Goes on from a write, whose cause came between the two times. */
static bool follow_write(const struct course *course, struct situation *situation,
                         struct effect effect, nanos earliest, nanos latest,
                         struct passage *passage)
{
    nanos now = situation->now;
    if (!take_effect(course, situation, effect, earliest, &latest))
        return false;
    passage->count = 1;
    passage->stretches[0] = (struct stretch){.begin = now,
                                             .checked_from = now + course->settle,
                                             .expected = outputs_of(course, situation->state)};
    return let_time_pass(course, situation, now + course->step, passage, true);
}

static bool take_start(const struct course *course, struct situation *situation,
                       uint32_t combination, struct passage *passage)
{
    struct situation fresh = {.state = POWER_UP, .combination = combination};
    *situation = fresh;
    if (follow_write(course, situation, model_effect(course->model, POWER_UP, combination, 0),
                     -course->oldest, BOOT_UNCERTAINTY, passage))
        return true;
    *situation = fresh;
    return follow_write(course, situation, beliefs_at_any_age(course->beliefs, combination), 0, 0,
                        passage);
}

static bool take_change(const struct course *course, struct situation *situation,
                        uint32_t combination, struct passage *passage)
{
    for (unsigned i = 0; i < situation->running_count; i++)
        situation->running[i].earliest -= DRIFT_PER_STEP;
    situation->has_changed_inputs |= combination != situation->combination;
    situation->combination = combination;
    return follow_write(course, situation,
                        beliefs_effect(course->beliefs, situation->state, combination, 0),
                        situation->now, situation->now, passage);
}

bool course_take(const struct course *course, struct situation *situation,
                 struct course_action action, struct passage *passage)
{
    if (action.kind == COURSE_START)
        return take_start(course, situation, action.combination, passage);
    if (action.kind == COURSE_APPLY)
        return take_change(course, situation, action.combination, passage);
    nanos now = situation->now;
    passage->count = 1;
    passage->stretches[0] = (struct stretch){
        .begin = now, .checked_from = now, .expected = outputs_of(course, situation->state)};
    return let_time_pass(course, situation, now + action.duration, passage, false);
}

bool course_can_close(const struct course *course, struct situation situation)
{
    struct passage passage;
    return course_take(course, &situation, course_closing(course), &passage);
}

struct run_out course_run_out(const struct course *course, struct situation situation)
{
    nanos begin = situation.now;
    for (int waits = 0; situation.running_count > 0; waits++) {
        struct passage passage;
        struct course_action wait = {.kind = COURSE_WAIT,
                                     .duration =
                                         MAX(course_next_expiry(&situation) - situation.now, 0)};
        if (waits == MOST_EXPIRIES || !course_take(course, &situation, wait, &passage))
            return (struct run_out){.time = FOREVER};
    }
    return (struct run_out){situation.now - begin, outputs_of(course, situation.state)};
}
