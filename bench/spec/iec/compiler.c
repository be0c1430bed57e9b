#include "spec/iec/compiler.h"

#include <stdarg.h>

slot_index frame_gate(const struct frame *frame, slot_index value)
{
    if (frame->enable == SLOT_TRUE)
        return value;
    return value == SLOT_TRUE ? frame->enable : emit(frame->program, OP_AND, frame->enable, value);
}

struct frame frame_if(const struct frame *frame, slot_index condition)
{
    struct frame inner = *frame;
    inner.enable = frame_gate(frame, condition);
    return inner;
}

slot_index frame_hold(const struct frame *frame, slot_index value)
{
    if (frame->enable == SLOT_TRUE)
        return value;
    return emit(frame->program, OP_SR, frame_gate(frame, value), frame->enable);
}

slot_index frame_edge(const struct frame *frame, slot_index value, bool rises, struct origin origin)
{
    return emit_edge(frame->program, frame_hold(frame, value),
                     rises ? EDGE_RISING_FROM_START : EDGE_FALLING, origin);
}

const char *frame_qualify(const struct frame *frame, const char *name)
{
    const char *outer = frame->instance->name;
    return emit_text(frame->program, "%s%s%.*s", outer, outer[0] ? "." : "", MAX_NAME_BYTES, name);
}

struct value value_bool(slot_index slot)
{
    return (struct value){.kind = VALUE_BOOL, .slot = slot};
}

struct value value_foreign(const struct frame *frame, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const char *refusal = emit_text(
        frame->program,
        "%s:%u: %s; only Boolean logic and fixed timers are supported, so choose a POU or "
        "--outputs that do without it (POU '%s')",
        frame->program->path, place.line, problem, frame->instance->pou.name);
    return (struct value){.kind = VALUE_FOREIGN, .refusal = refusal};
}

slot_index value_slot(const struct frame *frame, struct value value, struct place place)
{
    if (value.kind == VALUE_BOOL)
        return value.slot;
    if (value.kind == VALUE_TIME)
        value = value_foreign(frame, place, "a time is computed with");
    struct stand_in stand_in = {emit_slot(frame->program), value.refusal};
    g_array_append_val(frame->compiler->stand_ins, stand_in);
    return stand_in.slot;
}
