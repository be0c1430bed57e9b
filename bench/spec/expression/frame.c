#include "spec/expression/frame.h"

enum {
    MOST_OBSTACLES = 1000
};

slot_index frame_gate(const struct frame *frame, slot_index value)
{
    if (frame->enable == SLOT_TRUE)
        return value;
    return value == SLOT_TRUE ? frame->enable : emit(frame->program, OP_AND, frame->enable, value);
}

struct frame frame_if(const struct frame *frame, slot_index condition)
{
    struct frame inner = *frame;
    inner.enable = condition == SLOT_FALSE ? SLOT_FALSE : frame_gate(frame, condition);
    GHashTable *outer_enables = frame->compilation->outer_enables;
    if (outer_enables && frame->enable != SLOT_TRUE && inner.enable > frame->enable)
        g_hash_table_insert(outer_enables, GUINT_TO_POINTER(inner.enable),
                            GUINT_TO_POINTER(frame->enable));
    return inner;
}

struct frame frame_unless(const struct frame *frame, slot_index condition)
{
    return frame_if(frame, emit_inverse(frame->program, condition));
}

/* An enable is made after the one that it narrows, so its slot is the higher. */
bool frame_lies_within(const struct frame *frame, slot_index enable)
{
    enum {
        MOST_LEVELS = 10000
    };
    slot_index inner = frame->enable;
    if (enable == SLOT_TRUE || enable == SLOT_FALSE)
        return enable == SLOT_TRUE || inner == SLOT_FALSE;
    for (int levels = 0; inner > enable && levels < MOST_LEVELS; levels++)
        inner = GPOINTER_TO_UINT(
            g_hash_table_lookup(frame->compilation->outer_enables, GUINT_TO_POINTER(inner)));
    return inner == enable;
}

void frame_store(const struct frame *frame, slot_index target, slot_index value)
{
    emit_store(frame->program, frame->enable, target, value);
}

struct origin frame_origin(const struct frame *frame, struct place place)
{
    return (struct origin){place, frame->owner};
}

bool frame_has(const struct frame *frame, enum trait trait, struct place place)
{
    return dialect_has(frame->compilation->dialect, trait, place);
}

static char *with_pou(const struct frame *frame, const char *message)
{
    return frame->pou_name ? g_strdup_printf("%s (POU '%s')", message, frame->pou_name)
                           : g_strdup(message);
}

void frame_pass_on(const struct frame *frame, const char *message)
{
    g_autofree char *whole = with_pou(frame, message);
    if (!frame->compilation->is_halted)
        obstacles_add(frame->compilation->obstacles, whole);
    frame->compilation->is_halted |=
        obstacles_count(frame->compilation->obstacles) >= MOST_OBSTACLES;
}

void frame_refuse(const struct frame *frame, struct place place, const char *format, ...)
{
    struct error error;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    error_format_at(&error, place, "%s", problem);
    frame_pass_on(frame, error.message);
}

slot_index frame_stand_in(const struct frame *frame, struct place place, const char *problem)
{
    struct error error;
    slot_index slot = emit(frame->program, OP_COPY, SLOT_FALSE, SLOT_FALSE);
    error_format_at(&error, place, "%s, which is not supported; %s", problem,
                    frame->pou_name ? "choose a POU or --outputs that do without it"
                                    : "do without it");
    g_autofree char *whole = with_pou(frame, error.message);
    if (frame->pou_name)
        obstacles_add_stand_in(frame->compilation->obstacles, slot, whole);
    else
        frame_pass_on(frame, error.message);
    return slot;
}

void frame_check(const struct frame *frame, slot_index fails, slot_index subject,
                 struct place place, const char *problem)
{
    struct program *program = frame->program;
    /* A rule is no part of what the PLC does. */
    if (fails == SLOT_FALSE || !frame->owner)
        return;
    fails = frame_gate(frame, fails);
    for (const struct proviso *proviso = frame->proviso; proviso; proviso = proviso->outer)
        fails = proviso->is_negated ? emit_and_not(program, fails, proviso->condition)
                                    : emit(program, OP_AND, fails, proviso->condition);
    struct check check = {emit_text(program, "%s", problem), emit_place(program, place),
                          emit_slot(program), subject};
    emit_into(program, OP_OR, check.slot, check.slot, fails);
    g_array_append_val(program->checks, check);
}

bool frame_spend(const struct frame *frame, size_t bytes, struct place place)
{
    struct compilation *compilation = frame->compilation;
    struct error error;
    compilation->expanded_bytes += compilation->is_halted ? 0 : bytes;
    if (compilation->is_halted)
        return false;
    if (!emit_check_size(frame->program, place, &error))
        frame_pass_on(frame, error.message);
    else if (compilation->expanded_bytes > MAX_EXPANDED_BYTES)
        frame_refuse(frame, place,
                     "the calls and loops come to more than %d MiB of code; choose a smaller POU",
                     MAX_EXPANDED_BYTES >> 20);
    else
        return true;
    compilation->is_halted = true;
    return false;
}
