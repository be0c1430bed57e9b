#include "spec/iec/action_control.h"

#include "spec/iec/statements.h"

const char *const QUALIFIER_NAMES[] = {"N", "S", "R",  "P",  "P1", "P0",
                                       "D", "L", "SD", "DS", "SL", NULL};

slot_index request_applies(const struct frame *frame, const struct chart_action *action,
                           const struct request *request, slot_index condition)
{
    return emit_action(
        frame->program, frame_gate(frame, condition), request->origin,
        emit_text(frame->program, "%s %s", QUALIFIER_NAMES[request->qualifier], action->name));
}

static slot_index edge_of(const struct frame *frame, const char *key, enum edge edge,
                          slot_index input, struct origin origin)
{
    return edge_call(frame, frame_state(frame, slot_index, "edge %s", key), edge, input, origin);
}

slot_index action_stored(const struct frame *frame, const char *key, slot_index set,
                         slot_index reset, struct origin origin)
{
    slot_index *memory = frame_state(frame, slot_index, "stored %s", key);
    if (*memory == SLOT_FALSE)
        *memory = emit_memory(frame->program, OP_RS, set, reset, origin);
    else
        emit_into(frame->program, OP_RS, *memory, set, reset);
    return *memory;
}

static slot_index has_lasted(const struct frame *frame, const struct request *request,
                             slot_index input)
{
    struct timer_state *timer = frame_state(frame, struct timer_state, "timer %s", request->key);
    return timer_call(frame, timer,
                      (struct timer_call){OP_TON, input, request->duration, request->origin});
}

static slot_index condition_of(const struct frame *frame, const struct request *request,
                               slot_index reset)
{
    slot_index active = request->step->evolving.active;
    if (request->qualifier == QUALIFIER_SD || request->qualifier == QUALIFIER_SL)
        active =
            action_stored(frame, request->key, frame_gate(frame, active), reset, request->origin);
    switch (request->qualifier) {
    case QUALIFIER_P:
    case QUALIFIER_P1:
        return edge_of(frame, request->key, EDGE_R_TRIG, active, request->origin);
    case QUALIFIER_P0:
        return edge_of(frame, request->key, EDGE_FALLING, active, request->origin);
    case QUALIFIER_D:
    case QUALIFIER_SD:
    case QUALIFIER_DS:
        return has_lasted(frame, request, active);
    case QUALIFIER_L:
    case QUALIFIER_SL:
        return emit_and_not(frame->program, active, has_lasted(frame, request, active));
    default:
        return active;
    }
}

static slot_index gather_resets(const struct frame *frame, const struct chart_action *action)
{
    slot_index reset = SLOT_FALSE;
    for (size_t i = 0; i < action->requests->len; i++) {
        const struct request *request = &g_array_index(action->requests, struct request, i);
        if (request->qualifier == QUALIFIER_R)
            reset = either(frame, reset,
                           request_applies(frame, action, request, request->step->evolving.active));
    }
    return reset;
}

/* A variable is written only while a step has a say in it, so that a body may write it too. */
static slot_index say_in_variable(const struct frame *frame, const struct chart_action *action,
                                  slot_index asked)
{
    if (action->code || asked == SLOT_FALSE)
        return asked;
    g_autofree char *key = g_strconcat("of ", action->name, NULL);
    return either(frame, asked, edge_of(frame, key, EDGE_FALLING, asked, action->origin));
}

void action_control_by_standard(const struct frame *frame, struct chart_action *action)
{
    slot_index reset = gather_resets(frame, action);
    slot_index asked = SLOT_FALSE;
    slot_index asked_once = SLOT_FALSE;
    slot_index set = SLOT_FALSE;
    for (size_t i = 0; i < action->requests->len; i++) {
        const struct request *request = &g_array_index(action->requests, struct request, i);
        enum qualifier qualifier = request->qualifier;
        slot_index *sum = qualifier == QUALIFIER_S || qualifier == QUALIFIER_DS    ? &set
                          : qualifier == QUALIFIER_P1 || qualifier == QUALIFIER_P0 ? &asked_once
                                                                                   : &asked;
        if (qualifier != QUALIFIER_R)
            *sum = either(
                frame, *sum,
                request_applies(frame, action, request, condition_of(frame, request, reset)));
    }
    slot_index is_stored = set == SLOT_FALSE
                               ? SLOT_FALSE
                               : action_stored(frame, action->name, set, reset, action->origin);
    action->may_end = asked != SLOT_FALSE || set != SLOT_FALSE;
    action->runs = emit_and_not(frame->program, either(frame, asked, is_stored), reset);
    action->runs_once = emit_and_not(frame->program, asked_once, reset);
    action->has_say = SLOT_TRUE;
    if (!action->is_always_written)
        action->has_say =
            either(frame, say_in_variable(frame, action, either(frame, asked, asked_once)),
                   either(frame, set, reset));
}
