#include "spec/iec/step_times.h"

#include "base/words.h"

struct step_clock {
    struct timer_state timer;
    struct timer_call call;
    slot_index has_lasted; /* a memory, for after the step */
    struct step_clock *next;
    bool is_listed;
};

static struct step_state *step_of(const struct frame *frame, const struct expression *time)
{
    if (time->kind != EXPRESSION_MEMBER || time->base->kind != EXPRESSION_NAME ||
        !words_equal(time->name, "T"))
        return NULL;
    g_autofree char *activity = g_strconcat(time->base->name, ".X", NULL);
    const struct symbol *symbol = instance_find(frame->instance, activity);
    return symbol ? symbol->step : NULL;
}

bool step_is_time(const struct frame *frame, const struct expression *expression)
{
    return step_of(frame, expression) != NULL;
}

/* A step's time runs whether or not the code that reads it does. */
static slot_index call_clock(const struct frame *frame, struct step_clock *clock, slot_index input)
{
    struct frame always = *frame;
    struct timer_call call = clock->call;
    always.enable = SLOT_TRUE;
    call.input = input;
    return timer_call(&always, &clock->timer, call);
}

static void restart_if_re_entered(const struct frame *frame, const struct step_state *step,
                                  struct step_clock *clock)
{
    if (step->is_re_entered != SLOT_FALSE)
        call_clock(frame, clock,
                   emit_and_not(frame->program, step->evolving.active, step->is_re_entered));
}

static slot_index read_clock(const struct frame *frame, struct step_state *step,
                             struct step_clock *clock)
{
    if (clock->call.preset.is_constant && (nanos)clock->call.preset.bits <= 0)
        return emit(frame->program, OP_COPY, step->evolving.active, SLOT_FALSE);
    if (step->has_evolved) {
        restart_if_re_entered(frame, step, clock);
    } else if (!clock->is_listed) {
        clock->is_listed = true;
        clock->next = step->clocks;
        step->clocks = clock;
    }
    return call_clock(frame, clock, step->evolving.active);
}

static struct step_clock *clock_for(const struct frame *frame, struct value time, const void *key,
                                    struct origin origin)
{
    struct step_clock *clock = frame_state(frame, struct step_clock, "clock %p", key);
    clock->call = (struct timer_call){OP_TON, .preset = time, .origin = origin};
    return clock;
}

slot_index step_is_active_since(const struct frame *frame, struct step_state *step,
                                struct value time, const void *key, struct origin origin)
{
    return read_clock(frame, step, clock_for(frame, time, key, origin));
}

static struct origin origin_of(const struct frame *frame, const struct expression *step_time)
{
    g_autofree char *name = expression_dotted_name(step_time);
    return (struct origin){step_time->place, emit_text(frame->program, "%s", name)};
}

slot_index step_has_lasted(const struct frame *frame, const struct expression *step_time,
                           struct value time)
{
    struct step_state *step = step_of(frame, step_time);
    struct step_clock *clock = clock_for(frame, time, step_time, origin_of(frame, step_time));
    slot_index elapsed = read_clock(frame, step, clock);
    slot_index active = step->evolving.active;
    if (active == frame->surely_active)
        return elapsed;
    if (clock->has_lasted == SLOT_FALSE)
        clock->has_lasted = emit_memory(frame->program, OP_SR, elapsed, active, clock->call.origin);
    else
        emit_into(frame->program, OP_SR, clock->has_lasted, elapsed, active);
    return clock->has_lasted;
}

struct value step_time(const struct frame *frame, const struct expression *step_time)
{
    struct step_state *step = step_of(frame, step_time);
    struct step_clock *clock = clock_for(frame, value_constant(LONGEST_DURATION, NUMBER_TIME),
                                         step_time, origin_of(frame, step_time));
    (void)read_clock(frame, step, clock);
    return timer_age(frame, &clock->timer);
}

void step_start_clocks(const struct frame *frame, struct step_state *step)
{
    bool starts_now =
        step->clocks && frame_has(frame, TRAIT_STEP_TIME_STARTS_AT_ENTRY, step->place);
    for (struct step_clock *clock = step->clocks; clock; clock = clock->next) {
        clock->is_listed = false;
        if (!starts_now)
            continue;
        restart_if_re_entered(frame, step, clock);
        call_clock(frame, clock, step->evolving.active);
    }
    step->clocks = NULL;
    step->has_evolved = true;
}
