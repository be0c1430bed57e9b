#include "spec/iec/declare.h"

#include "base/words.h"
#include "spec/iec/standard.h"
#include "spec/iec/symbols.h"

struct instance *declare_instance(struct compiler *compiler, const char *name)
{
    struct instance *instance = g_new0(struct instance, 1);
    instance->name = name;
    instance->names = names_new();
    instance->symbols = g_ptr_array_new();
    g_ptr_array_add(compiler->instances, instance);
    return instance;
}

void instance_free(void *instance)
{
    struct instance *freed = instance;
    names_free(freed->names);
    g_ptr_array_unref(freed->symbols);
    g_free(freed);
}

struct symbol *declare_symbol(const struct frame *frame, const char *name, const char *type,
                              enum section section, struct place place)
{
    if (instance_find(frame->instance, name)) {
        error_format_at(frame->compiler->error, place, "'%s' is declared twice; rename one", name);
        return NULL;
    }
    struct symbol *symbol = g_new(struct symbol, 1);
    *symbol = (struct symbol){
        .name = frame_qualify(frame, name),
        .type = type,
        .address = "",
        .place = place,
        .section = section,
        .kind = VALUE_FOREIGN,
        .time_set_if = SLOT_TRUE,
        .is_outermost = frame->instance->name[0] == '\0',
        .is_global = frame->instance == frame->compiler->globals,
    };
    if (words_equal(type, "BOOL") || words_equal(type, "TIME"))
        symbol->kind = words_equal(type, "BOOL") ? VALUE_BOOL : VALUE_TIME;
    names_intern(frame->instance->names, name);
    g_ptr_array_add(frame->instance->symbols, symbol);
    g_ptr_array_add(frame->compiler->symbols, symbol);
    return symbol;
}

struct symbol *declare_hidden(const struct frame *frame, const char *name, slot_index slot,
                              struct place place)
{
    struct symbol *symbol = declare_symbol(frame, name, "BOOL", SECTION_HIDDEN, place);
    if (symbol)
        symbol->slot = slot;
    return symbol;
}

bool declare_pins(const struct frame *frame, struct place place)
{
    for (const struct pin *pin = frame->instance->standard->pins; pin->name; pin++) {
        struct symbol *symbol = declare_symbol(frame, pin->name, pin->type, SECTION_HIDDEN, place);
        if (!symbol)
            return false;
        if (pin->alias) {
            names_intern(frame->instance->names, pin->alias);
            g_ptr_array_add(frame->instance->symbols, symbol);
        }
    }
    return true;
}

void declare_slots(struct compiler *compiler)
{
    struct program *program = compiler->program;
    for (size_t i = 0; i < compiler->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(compiler->symbols, i);
        if (symbol->kind != VALUE_BOOL)
            continue;
        if (symbol->section == SECTION_HIDDEN)
            symbol->slot = emit_slot(program);
        else if (symbol->slot == SLOT_FALSE)
            symbol->slot = emit_variable(program, symbol->name, symbol->place)->slot;
        if (symbol->starts_true)
            emit_into(program, OP_OR, symbol->slot, symbol->slot, emit_not(program, SLOT_STARTED));
    }
}
