#include "spec/expression/scope.h"

#include "base/words.h"

struct scope *scope_new(struct program *program)
{
    struct scope *scope = g_new0(struct scope, 1);
    scope->program = program;
    scope->names = names_new();
    scope->slots = g_array_new(FALSE, FALSE, sizeof(slot_index));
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

void scope_free(struct scope *scope)
{
    if (!scope)
        return;
    names_free(scope->names);
    g_array_unref(scope->slots);
    g_free(scope);
}

void scope_define(struct scope *scope, const char *name, slot_index slot)
{
    names_intern(scope->names, name);
    g_array_append_val(scope->slots, slot);
}

bool scope_has(const struct scope *scope, const char *name)
{
    return names_find(scope->names, name) >= 0;
}

bool scope_resolve(const struct scope *scope, const char *name, struct place place,
                   slot_index *slot, struct error *error)
{
    if (scope->resolver.find)
        return scope->resolver.find(scope->resolver.context, name, place, slot);
    int index = names_find(scope->names, name);
    if (names_count(scope->names) == 0)
        return error_at(error, place, "unknown name '%s'; declare it", name);
    if (index < 0)
        return error_at(error, place, "unknown name '%s'; declare it, or did you mean '%s'?", name,
                        words_nearest(names_list(scope->names), name));
    *slot = g_array_index(scope->slots, slot_index, index);
    return true;
}

slot_index scope_step_time(const struct scope *scope, slot_index active, nanos delay,
                           struct origin origin)
{
    slot_index elapsed = emit_timer(scope->program, OP_TON, active, delay, origin);
    if (!scope->steps_keep_time || active == scope->surely_active)
        return elapsed;
    return emit_memory(scope->program, OP_SR, elapsed, active, origin);
}
