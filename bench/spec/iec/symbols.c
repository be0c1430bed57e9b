#include "spec/iec/symbols.h"

#include "spec/iec/references.h"

#include <string.h>

struct symbol *instance_find(const struct instance *instance, const char *name)
{
    int index = names_find(instance->names, name);
    return index < 0 ? NULL : g_ptr_array_index(instance->symbols, (size_t)index);
}

size_t symbol_part_count(const struct symbol *symbol)
{
    if (symbol->kind == SYMBOL_ARRAY)
        return symbol->element_count;
    return symbol->kind == SYMBOL_STRUCTURE ? symbol->members->symbols->len : 0;
}

struct symbol *symbol_part(const struct symbol *symbol, size_t index)
{
    return symbol->kind == SYMBOL_ARRAY ? symbol->elements[index]
                                        : g_ptr_array_index(symbol->members->symbols, index);
}

bool symbol_is_wanted(const struct symbol *symbol)
{
    return !symbol->tried || symbol->tried->is_read;
}

static bool never_varies(const struct symbol *symbol)
{
    const struct symbol *tried = symbol->tried;
    if (!tried)
        return symbol->section == SECTION_CONSTANT && !symbol->varies;
    return !tried->varies && tried->role != ROLE_INPUT && !tried->is_aliased;
}

static bool is_known(const struct frame *frame, const struct symbol *symbol)
{
    return symbol->known_epoch == compiler_of(frame)->epoch &&
           frame_lies_within(frame, symbol->known_under);
}

static void tell_of_no_time(const struct frame *frame, const struct symbol *symbol)
{
    if (symbol->type == NUMBER_TIME && symbol->initial.bits == 0 && symbol->tried &&
        !symbol->tried->is_written)
        emit_notice(frame->program, symbol->place,
                    "the time '%s' is 0, so its timers do not wait; if the PLC is given another "
                    "value, declare that as the initial one",
                    symbol->name);
}

static struct value read_plain(const struct frame *frame, struct symbol *symbol)
{
    struct value value = value_in_slot(symbol->slot, symbol->type);
    if (symbol->type != NUMBER_NONE && never_varies(symbol)) {
        value = symbol->initial;
        tell_of_no_time(frame, symbol);
    } else if (symbol->type != NUMBER_NONE && is_known(frame, symbol)) {
        value = symbol->known;
    }
    value.enumeration = symbol->enumeration;
    value.is_block_output = symbol->section == SECTION_OUTPUT && !symbol->is_outermost;
    return value;
}

struct value symbol_read(const struct frame *frame, struct symbol *symbol, struct place place)
{
    /* Only a declaration has no owner, and only constants mean anything there. */
    if (!frame->owner && symbol->kind == SYMBOL_PLAIN)
        return symbol->section == SECTION_CONSTANT ? symbol->initial : value_refused();
    symbol->is_read = true;
    if (symbol->kind == SYMBOL_PLAIN)
        return read_plain(frame, symbol);
    if (symbol->kind == SYMBOL_FOREIGN)
        return value_foreign(frame, place, "'%s' is of type %s", symbol->name, symbol->type_name);
    return reference_as_value(frame, reference_to(frame, symbol));
}

struct value symbol_read_known(const struct frame *frame, struct symbol *symbol, struct place place)
{
    struct value value = symbol_read(frame, symbol, place);
    bool is_false =
        value_is_boolean(value) && is_known(frame, symbol) && symbol->known.slot == SLOT_FALSE;
    return is_false ? symbol->known : value;
}

static void write_plain(const struct frame *frame, struct symbol *symbol, struct value value,
                        struct place place)
{
    /* What has been refused may be anything. */
    bool is_sure = value.kind == VALUE_PLAIN;
    symbol->carries_block_output |= value.is_block_output;
    value = value_fit(frame, value, symbol->type, symbol->name, place);
    is_sure &= symbol->type == NUMBER_NONE ? value.slot <= SLOT_TRUE : value.is_constant;
    symbol->varies |= !is_sure || symbol->type == NUMBER_NONE || value.bits != symbol->initial.bits;
    frame_store(frame, symbol->slot, value_slot(frame, value));
    if (frame->enable == SLOT_FALSE)
        return;
    symbol->known = value;
    symbol->known_under = frame->enable;
    bool may_change_unseen = symbol->tried ? symbol->tried->is_aliased : symbol->address[0] != '\0';
    symbol->known_epoch = is_sure && !may_change_unseen ? compiler_of(frame)->epoch : 0;
}

static void write_foreign(const struct frame *frame, const struct symbol *symbol,
                          struct place place)
{
    if (g_ascii_strncasecmp(symbol->type_name, "REFERENCE TO ", strlen("REFERENCE TO ")) == 0)
        frame_refuse(frame, place,
                     "'%s' is a reference, and may stand for any variable; use an in-out parameter",
                     symbol->name);
    else if (!symbol->is_written)
        emit_notice(frame->program, place, "'%s' is of type %s, and is left out of the test",
                    symbol->name, symbol->type_name);
}

static void write_parts(const struct frame *frame, struct symbol *symbol, struct value value,
                        struct place place)
{
    const struct reference *source = value.compound;
    const struct symbol *model = value.kind == VALUE_COMPOUND ? source->candidates[0].symbol : NULL;
    size_t count = symbol_part_count(symbol);
    if (value.kind != VALUE_FOREIGN &&
        (!model || model->kind != symbol->kind || symbol_part_count(model) != count)) {
        frame_refuse(frame, place, "'%s' is of type %s; give it another of that type", symbol->name,
                     symbol->type_name);
        return;
    }
    for (size_t i = 0; i < count && frame_spend(frame, 1, place); i++)
        symbol_write(
            frame, symbol_part(symbol, i),
            model ? reference_read(frame, reference_part(frame, *source, i), place) : value, place);
}

void symbol_write(const struct frame *frame, struct symbol *symbol, struct value value,
                  struct place place)
{
    if (symbol->kind == SYMBOL_PLAIN)
        write_plain(frame, symbol, value, place);
    else if (symbol->kind == SYMBOL_FOREIGN)
        write_foreign(frame, symbol, place);
    else if (symbol->kind == SYMBOL_BLOCK)
        frame_refuse(frame, place, "'%s' is a block; assign to one of its inputs", symbol->name);
    else
        write_parts(frame, symbol, value, place);
    symbol->is_written = true;
}

void symbol_restore(const struct frame *frame, struct symbol *symbol)
{
    for (size_t i = 0; i < symbol_part_count(symbol); i++)
        symbol_restore(frame, symbol_part(symbol, i));
    if (symbol->kind == SYMBOL_PLAIN)
        write_plain(frame, symbol, symbol->initial, symbol->place);
}
