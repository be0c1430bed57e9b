#include "plan/forecast/forecast.h"

#include "plan/forecast/expiry.h"
#include "plan/forecast/plant_follow.h"

#include <string.h>

/* How much later than planned a real step may come, each time. */
#define DRIFT_PER_STEP (2 * MILLISECOND)
/* What a hold must have beyond its tolerance windows. */
#define SPARE (10 * MILLISECOND)

/* One action, as its stretches are worked out. */
struct forecast {
    const struct planning *planning;
    const struct timing *timing;
    struct situation *situation;
    struct passage *passage;
};

struct action forecast_closing(const struct planning *planning)
{
    const struct timing *timing = &planning->trace->timing;
    return (struct action){.kind = STRETCH_STAY,
                           .duration = MAX(timing->grace, 2 * timing->tolerance + SPARE)};
}

nanos forecast_resolution(const struct planning *planning)
{
    return planning->trace->timing.tolerance + planning->trace->timing.settle + SPARE;
}

static nanos clearance_of(const struct planning *planning)
{
    return 2 * planning->trace->timing.tolerance + planning->step;
}

struct action forecast_wait_until(const struct planning *planning,
                                  const struct situation *situation, nanos until)
{
    return (struct action){.kind = STRETCH_STAY,
                           .duration = duration_round_up(
                               MAX(until - situation->now, clearance_of(planning)), MILLISECOND)};
}

static struct stretch *last_stretch(const struct forecast *forecast)
{
    return &forecast->passage->stretches[forecast->passage->count - 1];
}

static void begin_stretch(const struct forecast *forecast, nanos time, uint32_t outputs)
{
    last_stretch(forecast)->end = time;
    last_stretch(forecast)->checked_to = time - forecast->timing->tolerance;
    forecast->passage->stretches[forecast->passage->count++] =
        (struct stretch){.kind = STRETCH_STAY,
                         .begin = time,
                         .checked_from = time + forecast->timing->tolerance,
                         .inputs = forecast->situation->inputs,
                         .outputs = outputs};
}

/* With no boundary to bring a tolerance, the gap itself goes on for that long. */
static void end_gap(const struct forecast *forecast, nanos time, uint32_t outputs)
{
    if (forecast->situation->has_changed_inputs) {
        begin_stretch(forecast, time, outputs);
        return;
    }
    begin_stretch(forecast, time + MAX(forecast->timing->tolerance, forecast->timing->period),
                  outputs);
    last_stretch(forecast)->checked_from = last_stretch(forecast)->begin;
    last_stretch(forecast)->is_unplaced = true;
}

/* A sharp change is one boundary. Any other is a gap in which the outputs concerned go unchecked.
 */
static void add_change(const struct forecast *forecast, const struct change *change)
{
    struct stretch *last = last_stretch(forecast);
    nanos tolerance = forecast->timing->tolerance;
    nanos spread = change->when.latest - change->when.earliest;
    nanos middle = duration_round_up(change->when.earliest + spread / 2, MILLISECOND);
    /* A segment's first step is a row of its own. */
    nanos opening = forecast->situation->has_changed_inputs ? 0 : forecast->planning->step;
    nanos soonest =
        last->kind != STRETCH_STAY ? last->checked_from + opening + tolerance + SPARE : last->begin;
    nanos boundary = spread <= tolerance / 2 ? change->when.earliest : middle;
    if (change->is_sharp && spread <= tolerance && boundary >= soonest) {
        begin_stretch(forecast, boundary, change->after);
        return;
    }
    nanos half = duration_round_up(MAX(spread, 2 * tolerance + SPARE) / 2, MILLISECOND);
    uint32_t gap = trace_unchecking(forecast->planning->trace, last->outputs, change->unsure);
    if (middle - half >= soonest) {
        begin_stretch(forecast, middle - half, gap);
        end_gap(forecast, middle + half, change->after);
    } else {
        last->outputs = gap;
        end_gap(forecast, MAX(change->when.latest, soonest), change->after);
    }
}

/* Lets time pass until `until`, and beyond it for as long as a timer is too near for another step.
 */
static bool follow_expiries(const struct forecast *forecast, nanos until, struct change pending)
{
    const struct planning *planning = forecast->planning;
    nanos clearance = clearance_of(planning);
    for (int expiries = 0; situation_next_event(forecast->situation) < until + clearance;
         expiries++) {
        struct change change;
        if (expiries == MOST_EXPIRIES || !expiry_pass(planning, forecast->situation, &change))
            return false;
        until = MAX(until, duration_round_up(change.when.latest, MILLISECOND) + clearance +
                               planning->step);
        if (!bits_any(change.unsure))
            continue;
        if (change.when.earliest - pending.when.latest < 2 * clearance)
            change = (struct change){
                {pending.when.earliest, MAX(change.when.latest, pending.when.latest)},
                bits_or(pending.unsure, change.unsure),
                false,
                change.after};
        else if (bits_any(pending.unsure))
            add_change(forecast, &pending);
        pending = change;
    }
    if (bits_any(pending.unsure))
        add_change(forecast, &pending);
    struct stretch *last = last_stretch(forecast);
    forecast->situation->now = last->end = until;
    last->checked_to = MAX(last->checked_from, until - planning->step);
    return true;
}

/* Gives the change by which what the blinker drives becomes unchecked. */
static bool forget_blinker(const struct forecast *forecast, struct situation *situation,
                           uint32_t outputs, struct change *change)
{
    const struct planning *planning = forecast->planning;
    nanos next = MIN(situation_next_event(situation), change->when.earliest);
    if (!situation_forget_blinker(planning, situation))
        return false;
    uint32_t agreed = beliefs_outputs(planning->beliefs, situation->state);
    *change = (struct change){
        {next, next}, trace_differing(planning->trace, outputs, agreed), false, agreed};
    return true;
}

static bool follow_after(const struct forecast *forecast, nanos until, struct change forgetting)
{
    nanos from =
        duration_round_up(MAX(forgetting.when.latest, forecast->situation->now), MILLISECOND);
    return follow_expiries(
        forecast, MAX(until, from + clearance_of(forecast->planning) + forecast->planning->step),
        forgetting);
}

/* Of a blinker that runs from power-up, there may be just time to see the second phase. */
static bool watch_one_blink(const struct forecast *forecast, nanos until)
{
    struct change blink;
    struct change forgetting = {.when.earliest = FOREVER};
    if (forecast->situation->has_changed_inputs ||
        !expiry_pass(forecast->planning, forecast->situation, &blink) || !bits_any(blink.unsure) ||
        !forget_blinker(forecast, forecast->situation, blink.after, &forgetting) ||
        forgetting.when.earliest - blink.when.latest < 3 * forecast->timing->tolerance + 2 * SPARE)
        return false;
    add_change(forecast, &blink);
    return follow_after(forecast, until, forgetting);
}

static void start_over(const struct forecast *forecast, const struct situation *situation,
                       const struct stretch *opening)
{
    situation_copy(forecast->situation, situation);
    forecast->passage->stretches[0] = *opening;
    forecast->passage->count = 1;
}

/* A blinker cannot be followed for long. What it drives is then unchecked, and the rest goes on. */
static bool let_time_pass(const struct forecast *forecast, nanos until)
{
    const struct stretch opening = *last_stretch(forecast);
    struct change forgetting = {.when.earliest = FOREVER};
    struct situation before;
    situation_copy(&before, forecast->situation);
    if (follow_expiries(forecast, until, (struct change){.when.latest = -FOREVER}))
        return true;
    start_over(forecast, &before, &opening);
    bool has_passed = watch_one_blink(forecast, until);
    while (!has_passed && forget_blinker(forecast, &before, opening.outputs, &forgetting)) {
        start_over(forecast, &before, &opening);
        has_passed = follow_after(forecast, until, forgetting);
    }
    return has_passed;
}

static void open_passage(const struct forecast *forecast, enum stretch_kind kind)
{
    const struct situation *situation = forecast->situation;
    forecast->passage->count = 1;
    forecast->passage->stretches[0] = (struct stretch){
        .kind = kind,
        .begin = situation->now,
        .checked_from = situation->now + (kind == STRETCH_STAY ? 0 : forecast->timing->settle),
        .inputs = situation->inputs,
        .outputs = beliefs_outputs(forecast->planning->beliefs, situation->state)};
}

/* Goes on from a write, whose effect began within the window. */
static bool follow_write(const struct forecast *forecast, enum stretch_kind kind,
                         struct effect effect, struct window when)
{
    if (!situation_enter(forecast->planning, forecast->situation, &effect, &when))
        return false;
    open_passage(forecast, kind);
    return let_time_pass(forecast, forecast->situation->now + forecast->planning->step);
}

static void power_up(struct situation *situation, uint32_t inputs)
{
    memset(situation, 0, offsetof(struct situation, running));
    situation->inputs = inputs;
    situation->came_from = POWER_UP;
}

static bool take_start(const struct forecast *forecast, uint32_t inputs)
{
    const struct planning *planning = forecast->planning;
    struct effect effect =
        reference_settle(planning->reference, POWER_UP, &(struct cause){.inputs = inputs});
    power_up(forecast->situation, inputs);
    if (!is_state(effect.next) ||
        follow_write(forecast, STRETCH_START, effect,
                     (struct window){-planning->oldest, BOOT_UNCERTAINTY}))
        return is_state(effect.next);
    power_up(forecast->situation, inputs);
    return follow_write(forecast, STRETCH_START, beliefs_at_any_age(planning->beliefs, inputs),
                        (struct window){0, 0});
}

static bool take_write(const struct forecast *forecast, uint32_t inputs)
{
    struct situation *situation = forecast->situation;
    struct window now = {situation->now, situation->now};
    if (inputs == situation->inputs)
        return false;
    for (unsigned i = 0; i < situation->running_count; i++)
        situation->running[i].expiry.earliest -= DRIFT_PER_STEP;
    situation->has_changed_inputs = true;
    situation->came_from = situation->state;
    situation->inputs = inputs;
    return follow_write(
        forecast, STRETCH_WRITE,
        situation_effect(forecast->planning, situation, situation->state, (struct bits){0}, now),
        now);
}

static bool take_action(const struct forecast *forecast, struct action action)
{
    if (action.kind == STRETCH_START)
        return take_start(forecast, action.inputs);
    if (action.kind == STRETCH_WRITE)
        return take_write(forecast, action.inputs);
    open_passage(forecast, STRETCH_STAY);
    return let_time_pass(forecast, forecast->situation->now + action.duration);
}

bool forecast_take(const struct planning *planning, struct situation *situation,
                   struct action action, struct passage *passage)
{
    struct forecast forecast = {planning, &planning->trace->timing, situation, passage};
    return take_action(&forecast, action) &&
           (!planning->plant || plant_follow(planning, situation, action, passage));
}

nanos forecast_closed_length(const struct planning *planning, const struct situation *situation)
{
    struct situation closed;
    struct passage passage;
    situation_copy(&closed, situation);
    return forecast_take(planning, &closed, forecast_closing(planning), &passage) ? closed.now
                                                                                  : FOREVER;
}

bool forecast_run_out(const struct planning *planning, struct situation *situation)
{
    for (int waits = 0; situation->running_count > 0; waits++) {
        struct passage passage;
        struct action wait = {.kind = STRETCH_STAY,
                              .duration = MAX(situation_next_event(situation) - situation->now, 0)};
        if (waits == MOST_EXPIRIES || !forecast_take(planning, situation, wait, &passage))
            return false;
    }
    return true;
}
