#include "spec/expression/timers.h"

static slot_index memory_for(const struct frame *frame, slot_index *memory, struct origin origin)
{
    if (*memory == SLOT_FALSE)
        *memory = emit_variable(frame->program,
                                emit_text(frame->program, "%s (edge)", origin.owner), origin.place)
                      ->slot;
    return *memory;
}

static slot_index detect_edge(const struct frame *frame, slot_index *memory, enum edge edge,
                              slot_index input, struct origin origin, bool is_written)
{
    struct program *program = frame->program;
    bool falls = edge == EDGE_FALLING || edge == EDGE_F_TRIG;
    if (edge == EDGE_F_TRIG && frame_has(frame, TRAIT_FALLING_EDGE_AT_START, origin.place)) {
        input = emit_not(program, input);
        falls = false;
    }
    slot_index last = memory_for(frame, memory, origin);
    slot_index result =
        falls ? emit_and_not(program, last, input) : emit_and_not(program, input, last);
    if (is_written)
        emit_site(program, SITE_EDGE, origin, "an edge", falls ? "falling" : NULL);
    if (edge == EDGE_RISING)
        result = emit(program, OP_AND, result, SLOT_STARTED);
    frame_store(frame, last, input);
    return result;
}

slot_index edge_call(const struct frame *frame, slot_index *memory, enum edge edge,
                     slot_index input, struct origin origin)
{
    return detect_edge(frame, memory, edge, input, origin, false);
}

slot_index edge_call_written(const struct frame *frame, slot_index *memory, enum edge edge,
                             slot_index input, struct origin origin)
{
    return detect_edge(frame, memory, edge, input, origin, true);
}

static slot_index call_with_no_time(const struct frame *frame, struct timer_state *state,
                                    struct timer_call call)
{
    struct program *program = frame->program;
    if (!frame_has(frame, TRAIT_ZERO_TIME_TAKES_A_SCAN, call.origin.place))
        return emit(program, OP_COPY, call.opcode == OP_TP ? SLOT_FALSE : call.input, SLOT_FALSE);
    slot_index has_begun =
        edge_call(frame, &state->last, call.opcode == OP_TOF ? EDGE_FALLING : EDGE_R_TRIG,
                  call.input, call.origin);
    if (call.opcode == OP_TP)
        return has_begun;
    return call.opcode == OP_TON ? emit_and_not(program, call.input, has_begun)
                                 : emit(program, OP_OR, call.input, has_begun);
}

static nanos fixed_delay(struct value preset)
{
    return preset.is_constant ? CLAMP((nanos)preset.bits, 0, LONGEST_DURATION) : 0;
}

/* It keeps a fixed delay for as long as every call that could start it gives the same. */
static void pass_preset(const struct frame *frame, struct timer_state *state,
                        struct timer_call call)
{
    struct timer *timer = program_timer(frame->program, state->number - 1);
    nanos delay = fixed_delay(call.preset);
    bool is_first = state->preset == SLOT_FALSE;
    if (is_first && state->is_inline && delay > 0)
        return;
    if (is_first)
        state->preset = emit_typed_slot(frame->program, NUMBER_TIME);
    frame_store(frame, state->preset, value_slot(frame, call.preset));
    if (delay == 0 || (!is_first && delay != timer->delay))
        timer->preset = state->preset;
    timer->delay = timer->preset == SLOT_FALSE ? delay : 0;
    timer->name = emit_timer_name(frame->program, call.origin.owner, call.opcode, timer->delay);
}

/* While its end has not been seen in a call, a pulse is kept from starting again. */
static slot_index hold_input(const struct frame *frame, struct timer_state *state,
                             struct timer_call call)
{
    struct program *program = frame->program;
    if (state->input == SLOT_FALSE)
        state->input = emit_slot(program);
    frame_store(frame, state->input, call.input);
    if (call.opcode != OP_TP || frame->enable == SLOT_TRUE ||
        !frame_has(frame, TRAIT_PULSES_END_IN_A_CALL, call.origin.place))
        return state->input;
    if (state->last == SLOT_FALSE)
        state->last = emit_slot(program);
    return emit(program, OP_OR, state->input, emit_and_not(program, state->last, frame->enable));
}

slot_index timer_call(const struct frame *frame, struct timer_state *state, struct timer_call call)
{
    struct program *program = frame->program;
    bool has_no_time = call.preset.is_constant && fixed_delay(call.preset) == 0;
    if (has_no_time && !state->has_several_calls && state->number == 0)
        return call_with_no_time(frame, state, call);
    if (state->number == 0) {
        state->number =
            1 + emit_new_timer(program, call.opcode, fixed_delay(call.preset), call.origin);
        state->output = emit_slot(program);
    }
    bool could_start = call.input != SLOT_FALSE || call.opcode == OP_TOF;
    bool is_first_start = could_start && state->preset == SLOT_FALSE;
    if (could_start)
        pass_preset(frame, state, call);
    slot_index input = state->is_inline ? call.input : hold_input(frame, state, call);
    emit_into(program, call.opcode, state->output, input, state->number - 1);
    if (is_first_start || state->is_inline)
        emit_site(program, SITE_TIMER, call.origin, program_timer(program, state->number - 1)->name,
                  NULL);
    if (state->last != SLOT_FALSE)
        frame_store(frame, state->last, state->output);
    return state->is_inline ? state->output : emit(program, OP_COPY, state->output, SLOT_FALSE);
}

struct value timer_age(const struct frame *frame, const struct timer_state *state)
{
    if (state->number == 0)
        return value_zero(NUMBER_TIME);
    struct timer *timer = program_timer(frame->program, state->number - 1);
    if (timer->age == SLOT_FALSE)
        timer->age = emit_typed_slot(frame->program, NUMBER_TIME);
    struct instruction age = {OP_AGE, NUMBER_TIME, .a = state->output, .b = state->number - 1};
    return value_in_slot(emit_typed(frame->program, age), NUMBER_TIME);
}

struct value timer_elapsed(const struct frame *frame, const struct timer_state *state,
                           struct timer_call call)
{
    struct program *program = frame->program;
    slot_index is_shown = call.opcode == OP_TON   ? call.input
                          : call.opcode == OP_TOF ? emit_not(program, call.input)
                                                  : emit(program, OP_OR, call.input, state->output);
    return value_choose(frame, is_shown, timer_age(frame, state), value_zero(NUMBER_TIME),
                        call.origin.place);
}
