#include "spec/iec/symbols.h"

#include "base/words.h"

#include <string.h>

struct symbol *instance_find(const struct instance *instance, const char *name)
{
    int index = names_find(instance->names, name);
    return index < 0 ? NULL : g_ptr_array_index(instance->symbols, (size_t)index);
}

static struct symbol *find_in(const struct instance *instance, const char *name)
{
    struct symbol *symbol = instance_find(instance, name);
    const char *dot = strchr(name, '.');
    if (symbol || !dot)
        return symbol;
    g_autofree char *first = g_strndup(name, (size_t)(dot - name));
    symbol = instance_find(instance, first);
    /* The name of a global may have a dot of its own. */
    if (!symbol && (dot = strchr(dot + 1, '.'))) {
        g_autofree char *both = g_strndup(name, (size_t)(dot - name));
        symbol = instance_find(instance, both);
    }
    if (symbol && symbol->instance)
        return find_in(symbol->instance, dot + 1);
    return symbol && symbol->kind == VALUE_FOREIGN ? symbol : NULL;
}

struct symbol *symbol_find(const struct frame *frame, const char *name)
{
    const struct compiler *compiler = frame->compiler;
    struct symbol *symbol = find_in(frame->instance, name);
    if (!symbol)
        symbol = find_in(compiler->globals, name);
    if (symbol)
        return symbol;
    g_autofree char *list = g_strndup(name, strcspn(name, "."));
    if (name[strlen(list)] == '.' && names_find(compiler->global_lists, list) >= 0)
        name += strlen(list) + 1;
    return find_in(compiler->globals, name);
}

struct symbol *symbol_require(const struct frame *frame, const char *name, struct place place)
{
    struct symbol *symbol = symbol_find(frame, name);
    if (!symbol && names_find(frame->compiler->shared_names, name) >= 0)
        error_format_at(frame->compiler->error, place,
                        "several lists declare '%.60s'; put its list's name and a dot before it",
                        name);
    else if (!symbol)
        error_format_at(frame->compiler->error, place,
                        "'%.60s' is not a declared variable; declare it, or export the list of "
                        "global variables too",
                        name);
    return symbol;
}

bool symbol_is_block_output(const struct symbol *symbol)
{
    return symbol->section == SECTION_OUTPUT && !symbol->is_outermost;
}

struct value symbol_read(const struct frame *frame, struct symbol *symbol, struct place place)
{
    bool is_first_read = !symbol->is_read;
    symbol->is_read = true;
    if (symbol->kind == VALUE_BOOL)
        return (struct value){VALUE_BOOL, symbol->slot,
                              .is_block_output = symbol_is_block_output(symbol)};
    if (symbol->kind == VALUE_FOREIGN)
        return value_foreign(frame, place, "'%s' is of type %s", symbol->name, symbol->type);
    if (symbol->time_set_if != SLOT_TRUE && symbol->time_set_if != frame->enable)
        return value_foreign(frame, place, "the time '%s' varies", symbol->name);
    if (is_first_read && symbol->time == 0 && !symbol->is_written)
        emit_notice(frame->program, symbol->place,
                    "the time '%s' is 0, so its timers do not wait; if the PLC is given another "
                    "value, declare that as the initial one",
                    symbol->name);
    return (struct value){.kind = VALUE_TIME, .time = symbol->time};
}

static bool write_time(const struct frame *frame, struct symbol *symbol, struct value value,
                       struct place place)
{
    if (value.kind == VALUE_TIME && value.time == symbol->time && symbol->time_set_if == SLOT_TRUE)
        return true;
    if (symbol->is_read)
        return refuse_at(frame, place, "the time '%s' varies; give each timer a fixed delay",
                         symbol->name);
    symbol->time = value.time;
    symbol->time_set_if = value.kind == VALUE_TIME ? frame->enable : SLOT_FALSE;
    return true;
}

bool symbol_write(const struct frame *frame, struct symbol *symbol, struct value value,
                  struct place place)
{
    bool is_first_write = !symbol->is_written;
    symbol->is_written = true;
    symbol->carries_block_output |= value.is_block_output;
    if (symbol->instance)
        return refuse_at(frame, place, "'%s' is a block; assign to one of its inputs",
                         symbol->name);
    if (symbol->kind == VALUE_TIME)
        return write_time(frame, symbol, value, place);
    if (g_ascii_strncasecmp(symbol->type, "REFERENCE TO ", strlen("REFERENCE TO ")) == 0)
        return refuse_at(frame, place,
                         "'%s' is a reference, and may stand for any variable; use an input and "
                         "an output",
                         symbol->name);
    if (symbol->kind == VALUE_FOREIGN) {
        if (is_first_write)
            emit_notice(frame->program, place, "'%s' is of type %s, and is left out of the test",
                        symbol->name, symbol->type);
        return true;
    }
    slot_index slot = value_slot(frame, value, place);
    if (frame->enable == SLOT_TRUE)
        emit_copy(frame->program, symbol->slot, slot);
    else
        emit_into(frame->program, OP_SR, symbol->slot, frame_gate(frame, slot), frame->enable);
    return emit_check_size(frame->program, place, frame->compiler->error);
}

bool symbol_pass(const struct frame *frame, struct symbol *input, struct value value,
                 struct place place)
{
    if (input->section == SECTION_IN_OUT)
        return refuse_at(frame, place,
                         "the in-out parameter '%s' is not supported; use an input and an output",
                         input->name);
    /* The block cannot run without being passed its time, so to the block it is a constant. */
    struct frame always = *frame;
    always.enable = SLOT_TRUE;
    return symbol_write(input->kind == VALUE_TIME ? &always : frame, input, value, place);
}
