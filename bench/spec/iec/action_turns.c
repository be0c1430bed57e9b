/* Action control as matiec has it, in which there is no sum of the steps' wishes. */
#include "spec/iec/action_control.h"
#include "spec/iec/statements.h"

struct turns {
    const struct frame *frame;
    struct chart_action *action;
    slot_index set;
    slot_index reset;
};

/* A time that starts afresh at each `start`, and that nothing but `cancel` stops. */
struct countdown {
    struct timer_state timer;
    slot_index is_pending;
};

static void switch_if(const struct turns *turns, slot_index condition, slot_index value,
                      struct place place)
{
    struct frame switching = frame_if(turns->frame, condition);
    if (turns->action->code)
        frame_store(&switching, turns->action->runs, value);
    else
        reference_write(&switching, turns->action->variable, value_of_bool(value), place);
}

static slot_index call_countdown(const struct frame *frame, const struct request *request,
                                 slot_index input)
{
    struct countdown *countdown =
        frame_state(frame, struct countdown, "countdown %s", request->key);
    countdown->timer.has_several_calls = true;
    return timer_call(frame, &countdown->timer,
                      (struct timer_call){OP_TON, input, request->duration, request->origin});
}

static slot_index pending_of(const struct frame *frame, const struct request *request)
{
    struct countdown *countdown =
        frame_state(frame, struct countdown, "countdown %s", request->key);
    if (countdown->is_pending == SLOT_FALSE)
        countdown->is_pending = emit_slot(frame->program);
    return countdown->is_pending;
}

/* Gives whether it has just run out. */
static slot_index restart_countdown(const struct frame *frame, const struct request *request,
                                    slot_index start)
{
    struct program *program = frame->program;
    slot_index pending = pending_of(frame, request);
    slot_index has_run_out = call_countdown(frame, request, pending);
    slot_index goes_on = emit_and_not(program, pending, either(frame, has_run_out, start));
    call_countdown(frame, request, goes_on);
    frame_store(frame, pending, either(frame, goes_on, start));
    return has_run_out;
}

static slot_index is_entered(const struct frame *frame, const struct step_state *step)
{
    return emit_and_not(frame->program, step->evolving.active, step->was_active);
}

static slot_index is_left(const struct frame *frame, const struct step_state *step)
{
    return emit_and_not(frame->program, step->was_active, step->evolving.active);
}

static void take_stored_turn(struct turns *turns, const struct request *request)
{
    const struct frame *frame = turns->frame;
    enum qualifier qualifier = request->qualifier;
    bool is_timed = qualifier >= QUALIFIER_SD;
    slot_index applies = request_applies(frame, turns->action, request,
                                         is_timed ? is_entered(frame, request->step)
                                                  : request->step->evolving.active);
    slot_index has_run_out =
        is_timed ? frame_gate(frame, restart_countdown(frame, request, applies)) : SLOT_FALSE;
    if (qualifier == QUALIFIER_SL)
        turns->reset = either(frame, turns->reset, has_run_out);
    slot_index *sum = qualifier == QUALIFIER_R ? &turns->reset : &turns->set;
    *sum = either(frame, *sum, is_timed && qualifier != QUALIFIER_SL ? has_run_out : applies);
}

static void take_turn(struct turns *turns, const struct request *request)
{
    const struct frame *frame = turns->frame;
    struct step_state *step = request->step;
    enum qualifier qualifier = request->qualifier;
    slot_index is_on = step->evolving.active;
    slot_index has_say = SLOT_TRUE;
    if (qualifier == QUALIFIER_D || qualifier == QUALIFIER_L)
        is_on = step_is_active_since(frame, step, request->duration, request->key, request->origin);
    if (qualifier == QUALIFIER_L)
        is_on = emit_and_not(frame->program, step->evolving.active, is_on);
    if (qualifier >= QUALIFIER_P && qualifier <= QUALIFIER_P0)
        is_on = qualifier == QUALIFIER_P0 ? is_left(frame, step) : is_entered(frame, step);
    else
        has_say = either(frame, qualifier == QUALIFIER_D ? is_on : step->evolving.active,
                         is_left(frame, step));
    switch_if(turns, has_say, request_applies(frame, turns->action, request, is_on),
              request->origin.place);
}

/* An S ends a delay, and an R ends a limit. */
static void finish_countdown(const struct turns *turns, const struct request *request)
{
    const struct frame *frame = turns->frame;
    slot_index pending = pending_of(frame, request);
    slot_index cancel = request->qualifier == QUALIFIER_SL ? turns->reset : turns->set;
    if (request->qualifier == QUALIFIER_DS)
        cancel = either(frame, cancel, is_left(frame, request->step));
    frame_store(frame, pending, emit_and_not(frame->program, pending, cancel));
    call_countdown(frame, request, pending);
}

static void keep_stored(const struct turns *turns)
{
    const struct frame *frame = turns->frame;
    struct chart_action *action = turns->action;
    if (!action->code) {
        switch_if(turns, either(frame, turns->set, turns->reset),
                  emit_inverse(frame->program, turns->reset), action->origin.place);
    } else if (turns->set != SLOT_FALSE) {
        action->runs =
            either(frame, action->runs,
                   action_stored(frame, action->name, turns->set, turns->reset, action->origin));
    }
}

void action_control_in_turn(const struct frame *frame, struct chart_action *action)
{
    struct turns turns = {.frame = frame, .action = action};
    const struct request *requests = &g_array_index(action->requests, struct request, 0);
    action->runs = emit(frame->program, OP_COPY, SLOT_FALSE, SLOT_FALSE);
    action->runs_once = action->has_say = SLOT_FALSE;
    for (size_t i = 0; i < action->requests->len; i++) {
        enum qualifier qualifier = requests[i].qualifier;
        if (qualifier == QUALIFIER_S || qualifier == QUALIFIER_R || qualifier >= QUALIFIER_SD)
            take_stored_turn(&turns, &requests[i]);
        else
            take_turn(&turns, &requests[i]);
    }
    for (size_t i = 0; i < action->requests->len; i++) {
        if (requests[i].qualifier >= QUALIFIER_SD)
            finish_countdown(&turns, &requests[i]);
    }
    if (turns.set != SLOT_FALSE || turns.reset != SLOT_FALSE)
        keep_stored(&turns);
}
