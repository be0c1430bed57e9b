#include "spec/expression/scope.h"

#include "base/words.h"

struct scope *scope_new(struct program *program)
{
    struct scope *scope = g_new0(struct scope, 1);
    scope->program = program;
    scope->names = names_new();
    scope->values = g_array_new(FALSE, FALSE, sizeof(struct value));
    return scope;
}

struct scope *scope_new_with_signals(struct program *program)
{
    struct scope *scope = scope_new(program);
    for (size_t i = 0; i < program_input_count(program); i++)
        scope_define(scope, names_at(program->signals.inputs, i), program_input_slot(i));
    for (size_t i = 0; i < program_output_count(program); i++)
        scope_define(scope, names_at(program->signals.outputs, i), program_output_slot(program, i));
    return scope;
}

struct scope *scope_copy(const struct scope *scope, struct program *program)
{
    struct scope *copy = scope_new(program);
    for (size_t i = 0; i < names_count(scope->names); i++)
        scope_define_constant(copy, names_at(scope->names, i),
                              g_array_index(scope->values, struct value, i));
    return copy;
}

void scope_free(struct scope *scope)
{
    if (!scope)
        return;
    names_free(scope->names);
    g_array_unref(scope->values);
    g_free(scope);
}

void scope_define(struct scope *scope, const char *name, slot_index slot)
{
    scope_define_constant(scope, name, value_of_bool(slot));
}

void scope_define_constant(struct scope *scope, const char *name, struct value constant)
{
    names_intern(scope->names, name);
    g_array_append_val(scope->values, constant);
}

bool scope_has(const struct scope *scope, const char *name)
{
    return names_find(scope->names, name) >= 0;
}

bool scope_read(const struct scope *scope, const char *name, struct place place,
                struct value *value, struct error *error)
{
    int index = names_find(scope->names, name);
    if (index < 0)
        return error_at(error, place, "unknown name '%s'; declare it%s", name,
                        words_hint(", or ", names_list(scope->names), name).text);
    *value = g_array_index(scope->values, struct value, index);
    /* An internal name has its type only once its equation has been read. */
    if (!value->is_constant)
        value->type = program_slot_type(scope->program, value->slot);
    return true;
}

bool scope_resolve(const struct scope *scope, const char *name, struct place place,
                   slot_index *slot, struct error *error)
{
    struct value value;
    if (!scope_read(scope, name, place, &value, error))
        return false;
    *slot = value.slot;
    return value.slot >= FIRST_INPUT_SLOT ||
           error_at(error, place, "'%s' is a constant, which nothing can set; rename one", name);
}
