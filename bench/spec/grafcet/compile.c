/* One pass is one evolution. A scan repeats passes until the situation is stable. */
#include "base/bits.h"
#include "spec/emit_numbers.h"
#include "spec/evolution.h"
#include "spec/grafcet/grafcet.h"

#include <string.h>

enum {
    NONE = -1
};

struct compiled_step {
    struct evolving_step evolving;
    slot_index was_active; /* before this evolution */
    int macro;
    int entry; /* of a macro-step's expansion */
    int exit;
};

struct compiler {
    const struct grafcet *grafcet;
    struct scope *scope;
    struct program *program;
    struct compiled_step *steps;
    size_t step_count;
    struct error *error;
};

static bool find_step(const struct compiler *compiler, struct mention name, int *index)
{
    const struct grafcet_step *step = grafcet_find_step(compiler->grafcet, name, compiler->error);
    *index = step ? (int)(step - grafcet_step(compiler->grafcet, 0)) : NONE;
    return step != NULL;
}

static bool link_to_macro(struct compiler *compiler, int index)
{
    const struct grafcet_step *step = grafcet_step(compiler->grafcet, (size_t)index);
    int *macro = &compiler->steps[index].macro;
    if (!step->macro.text)
        return !(step->is_entry || step->is_exit) ||
               error_at(compiler->error, step->name.place,
                        "entry and exit steps belong in an expansion; move this one");
    if (!find_step(compiler, step->macro, macro))
        return false;
    struct compiled_step *owner = &compiler->steps[*macro];
    if (!grafcet_step(compiler->grafcet, (size_t)*macro)->is_macro)
        return error_at(compiler->error, step->macro.place,
                        "'%s' has an expansion; declare it as a macro-step", step->macro.text);
    if ((step->is_entry && owner->entry != NONE) || (step->is_exit && owner->exit != NONE))
        return error_at(compiler->error, step->name.place,
                        "an expansion has one entry step and one exit step; this is a second");
    owner->entry = step->is_entry ? index : owner->entry;
    owner->exit = step->is_exit ? index : owner->exit;
    return true;
}

static bool check_macro(const struct compiler *compiler, size_t index)
{
    enum {
        DEEPEST = 32
    };
    const struct grafcet_step *step = grafcet_step(compiler->grafcet, index);
    const struct compiled_step *compiled = &compiler->steps[index];
    if (step->is_macro && (compiled->entry == NONE || compiled->exit == NONE))
        return error_at(
            compiler->error, step->name.place,
            "the macro-step '%s' needs an expansion with an entry step and an exit step",
            step->name.text);
    int depth = 0;
    for (int macro = compiled->macro; macro != NONE; macro = compiler->steps[macro].macro) {
        if (++depth > DEEPEST)
            return error_at(
                compiler->error, step->name.place,
                "'%s' lies in a macro-step that holds itself, or more than %d deep; unnest it",
                step->name.text, DEEPEST);
    }
    return true;
}

static bool link_macros(struct compiler *compiler)
{
    bool linked = true;
    for (size_t i = 0; i < compiler->step_count; i++)
        compiler->steps[i] = (struct compiled_step){.macro = NONE, .entry = NONE, .exit = NONE};
    for (size_t i = 0; linked && i < compiler->step_count; i++)
        linked = link_to_macro(compiler, (int)i);
    for (size_t i = 0; linked && i < compiler->step_count; i++)
        linked = check_macro(compiler, i);
    return linked;
}

static bool is_macro(const struct compiler *compiler, size_t index)
{
    return compiler->steps[index].entry != NONE;
}

/* A macro-step is active while any step of its expansion is. */
static void update_macros(const struct compiler *compiler)
{
    for (size_t i = 0; i < compiler->step_count; i++) {
        if (is_macro(compiler, i))
            emit_copy(compiler->program, compiler->steps[i].evolving.active, SLOT_FALSE);
    }
    for (size_t i = 0; i < compiler->step_count; i++) {
        for (int macro = compiler->steps[i].macro; !is_macro(compiler, i) && macro != NONE;
             macro = compiler->steps[macro].macro) {
            slot_index active = compiler->steps[macro].evolving.active;
            emit_into(compiler->program, OP_OR, active, active, compiler->steps[i].evolving.active);
        }
    }
}

static bool starts_active(const struct compiler *compiler, int index)
{
    int macro = compiler->steps[index].macro;
    return grafcet_step(compiler->grafcet, (size_t)index)->is_initial ||
           (macro != NONE && compiler->steps[macro].entry == index &&
            starts_active(compiler, macro));
}

static bool has_source_transition(const struct grafcet *grafcet)
{
    for (size_t i = 0; i < grafcet->transitions->len; i++) {
        if (g_array_index(grafcet->transitions, struct grafcet_transition, i).from->len == 0)
            return true;
    }
    return false;
}

static bool define_steps(struct compiler *compiler)
{
    bool can_start = has_source_transition(compiler->grafcet);
    for (size_t i = 0; i < compiler->step_count; i++) {
        struct mention name = grafcet_step(compiler->grafcet, i)->name;
        struct evolving_step *step = &compiler->steps[i].evolving;
        can_start |= starts_active(compiler, (int)i);
        if (is_macro(compiler, i))
            step->active = emit_slot(compiler->program);
        else
            *step = evolution_add_step(compiler->program, name.text, name.place,
                                       starts_active(compiler, (int)i));
        g_autofree char *activity = g_strconcat(name.text, ".X", NULL);
        if (scope_has(compiler->scope, activity))
            return error_at(compiler->error, name.place,
                            "'%s' is both a signal and this step's activity; rename one", activity);
        scope_define(compiler->scope, activity, step->active);
    }
    update_macros(compiler);
    return can_start || error_at(compiler->error, compiler->grafcet->place,
                                 "no step is initial, so nothing could happen; mark one");
}

static const struct grafcet_action *action_at(const struct compiler *compiler, size_t index)
{
    return &g_array_index(compiler->grafcet->actions, struct grafcet_action, index);
}

static bool is_step_activity(const struct compiler *compiler, const char *name)
{
    return (g_str_has_suffix(name, ".X") || g_str_has_suffix(name, ".x")) &&
           names_find(compiler->program->signals.outputs, name) < 0;
}

static bool define_target(const struct compiler *compiler, const struct grafcet_action *action,
                          GHashTable *kinds)
{
    struct mention target = action->target;
    bool is_stored = action->kind != ACTION_CONTINUOUS;
    slot_index slot = 0;
    if (names_find(compiler->program->signals.inputs, target.text) >= 0)
        return error_at(compiler->error, target.place, "'%s' is an input; an action cannot set it",
                        target.text);
    if (is_stored && !scope_has(compiler->scope, target.text)) {
        if (!expression_check_name(target.text, target.place, compiler->error))
            return false;
        emit_notice(compiler->program, target.place,
                    "'%s' is not an output, and is taken as an internal memory", target.text);
        scope_define(compiler->scope, target.text,
                     emit_variable(compiler->program, target.text, target.place)->slot);
    }
    if (!scope_resolve(compiler->scope, target.text, target.place, &slot, compiler->error))
        return false;
    if (program_slot_type(compiler->program, slot) != NUMBER_NONE)
        return error_at(compiler->error, target.place,
                        "'%s' is a number, which an action cannot set; use 'logic'", target.text);
    if (is_step_activity(compiler, target.text))
        return error_at(compiler->error, target.place,
                        "'%s' is a step's activity; only a transition can change it", target.text);
    const struct grafcet_action *earlier = g_hash_table_lookup(kinds, GUINT_TO_POINTER(slot));
    if (earlier && (earlier->kind != ACTION_CONTINUOUS) != is_stored)
        return error_at(compiler->error, target.place,
                        "'%s' has both continuous and stored actions; use one kind", target.text);
    g_hash_table_insert(kinds, GUINT_TO_POINTER(slot), (void *)action);
    return true;
}

static bool define_targets(const struct compiler *compiler)
{
    struct program *program = compiler->program;
    g_autoptr(GHashTable) kinds = g_hash_table_new(NULL, NULL);
    /* Stored ones first: they may bring new names. */
    for (int stored = 1; stored >= 0; stored--) {
        for (size_t i = 0; i < compiler->grafcet->actions->len; i++) {
            const struct grafcet_action *action = action_at(compiler, i);
            if ((action->kind != ACTION_CONTINUOUS) == stored &&
                !define_target(compiler, action, kinds))
                return false;
        }
    }
    for (size_t i = 0; i < program_output_count(program); i++) {
        if (!g_hash_table_contains(kinds, GUINT_TO_POINTER(program_output_slot(program, i))))
            emit_notice(program, compiler->grafcet->place, "no action sets '%s', so it is always 0",
                        names_at(program->signals.outputs, i));
    }
    return true;
}

static bool compile_condition(const struct compiler *compiler, struct mention condition,
                              const char *owner, slot_index *result)
{
    *result = SLOT_TRUE;
    return !condition.text || compiler->grafcet->compile_expression(
                                  compiler->scope, condition.text,
                                  (struct origin){condition.place, owner}, result, compiler->error);
}

/* The plain step that a transition leaves or enters when it names this one. */
static struct evolving_step *end_of(const struct compiler *compiler, const GArray *names,
                                    size_t position, bool entering)
{
    int index = NONE;
    if (!find_step(compiler, g_array_index(names, struct mention, position), &index))
        return NULL;
    while (is_macro(compiler, (size_t)index))
        index = entering ? compiler->steps[index].entry : compiler->steps[index].exit;
    return &compiler->steps[index].evolving;
}

static const char *first_of(const GArray *names)
{
    return names->len > 0 ? g_array_index(names, struct mention, 0).text : "()";
}

static bool compile_transition(const struct compiler *compiler,
                               const struct grafcet_transition *transition)
{
    struct program *program = compiler->program;
    struct origin origin = {transition->place, transition->name};
    uint32_t first = program->instructions->len;
    const char *text = transition->condition.text ? transition->condition.text : "TRUE";
    slot_index fires = 0;
    if (transition->from->len + transition->to->len == 0)
        return error_at(compiler->error, origin.place,
                        "this transition joins no steps; say where it leads from or to");
    if (!origin.owner)
        origin.owner =
            emit_text(program, "%s -> %s", first_of(transition->from), first_of(transition->to));
    if (!compile_condition(compiler, transition->condition, origin.owner, &fires))
        return false;
    for (size_t i = 0; i < transition->from->len; i++) {
        const struct evolving_step *step = end_of(compiler, transition->from, i, false);
        if (!step)
            return false;
        fires = emit(program, OP_AND, fires, step->active);
    }
    for (size_t i = 0; i < transition->from->len; i++)
        evolution_leave(program, end_of(compiler, transition->from, i, false), fires);
    for (size_t i = 0; i < transition->to->len; i++) {
        struct evolving_step *step = end_of(compiler, transition->to, i, true);
        if (!step)
            return false;
        evolution_enter(program, step, fires, origin);
    }
    emit_rung(program, RUNG_TRANSITION, origin, first, text, strlen(text));
    return emit_check_size(program, origin.place, compiler->error);
}

static bool evolve(const struct compiler *compiler)
{
    const GArray *transitions = compiler->grafcet->transitions;
    for (size_t i = 0; i < transitions->len; i++) {
        if (!compile_transition(compiler,
                                &g_array_index(transitions, struct grafcet_transition, i)))
            return false;
    }
    for (size_t i = 0; i < compiler->step_count; i++) {
        struct compiled_step *step = &compiler->steps[i];
        step->was_active = emit(compiler->program, OP_COPY, step->evolving.active, SLOT_FALSE);
    }
    for (size_t i = 0; i < compiler->step_count; i++) {
        if (!is_macro(compiler, i))
            evolution_apply(compiler->program, &compiler->steps[i].evolving);
    }
    update_macros(compiler);
    return true;
}

enum moment {
    AT_START,
    AFTER_EVOLVING
};

static slot_index trigger_of(const struct compiler *compiler, const struct grafcet_action *action,
                             const struct compiled_step *step, enum moment moment)
{
    slot_index active = step->evolving.active;
    if (action->kind == ACTION_CONTINUOUS)
        return active;
    if (moment == AT_START)
        return emit_and_not(compiler->program, active, SLOT_STARTED);
    return action->at_deactivation ? emit_and_not(compiler->program, step->was_active, active)
                                   : emit_and_not(compiler->program, active, step->was_active);
}

/* A continuous action adds itself to `asserted`, which has a slot for each output. */
static bool compile_action(const struct compiler *compiler, const struct grafcet_action *action,
                           enum moment moment, slot_index *asserted)
{
    static const char *const VERBS[] = {"", "set ", "reset "};
    struct program *program = compiler->program;
    struct origin origin = {action->step.place, action->step.text};
    slot_index target = 0;
    slot_index condition = 0;
    int step = NONE;
    if (!find_step(compiler, action->step, &step) ||
        !scope_resolve(compiler->scope, action->target.text, action->target.place, &target,
                       compiler->error))
        return false;
    if (moment == AT_START && (action->kind == ACTION_CONTINUOUS || action->at_deactivation ||
                               !starts_active(compiler, step)))
        return true;
    if (!compile_condition(compiler, action->condition, action->target.text, &condition))
        return false;

    slot_index applies = emit(
        program, OP_AND, trigger_of(compiler, action, &compiler->steps[step], moment), condition);
    applies = emit_action(program, applies, origin,
                          emit_text(program, "%s%s", VERBS[action->kind], action->target.text));
    if (action->kind == ACTION_CONTINUOUS) {
        slot_index *sum = &asserted[target - program_output_slot(program, 0)];
        *sum = emit(program, OP_OR, *sum, applies);
    } else {
        emit_into(program, OP_SR, target, action->kind == ACTION_SET ? applies : SLOT_FALSE,
                  applies);
    }
    return emit_check_size(program, origin.place, compiler->error);
}

static bool compile_actions(const struct compiler *compiler, enum moment moment,
                            slot_index *asserted)
{
    for (size_t i = 0; i < compiler->grafcet->actions->len; i++) {
        if (!compile_action(compiler, action_at(compiler, i), moment, asserted))
            return false;
    }
    return true;
}

static slot_index any_step_changed(const struct compiler *compiler)
{
    slot_index changed = SLOT_FALSE;
    for (size_t i = 0; i < compiler->step_count; i++) {
        const struct compiled_step *step = &compiler->steps[i];
        changed = emit(compiler->program, OP_OR, changed,
                       emit(compiler->program, OP_XOR, step->was_active, step->evolving.active));
    }
    return changed;
}

/*
 * Only a scan's last pass shows outside. But a condition that reads an output must not see a step
 * that is merely passed through either, so such an output waits for a stable situation.
 */
static void emit_outputs(const struct compiler *compiler, const slot_index *asserted)
{
    struct program *program = compiler->program;
    slot_index first = program_output_slot(program, 0);
    bool is_read[MAX_SIGNALS] = {false};
    for (size_t i = 0; i < program->instructions->len; i++) {
        slot_index read = program_instruction(program, i)->a;
        if (read >= first && read - first < program_output_count(program))
            is_read[read - first] = true;
    }
    slot_index unstable = SLOT_FALSE;
    for (size_t i = 0; i < program_output_count(program); i++) {
        slot_index output = program_output_slot(program, i);
        if (asserted[i] == SLOT_FALSE)
            continue;
        if (is_read[i] && unstable == SLOT_FALSE)
            unstable = any_step_changed(compiler);
        emit_copy(program, output,
                  is_read[i] ? emit_choice(program, unstable, output, asserted[i], NUMBER_NONE)
                             : asserted[i]);
    }
}

bool grafcet_compile(const struct grafcet *grafcet, struct scope *scope, struct error *error)
{
    struct compiler compiler = {
        .grafcet = grafcet,
        .scope = scope,
        .program = scope->program,
        .steps = g_new0(struct compiled_step, grafcet->steps->len + 1),
        .step_count = grafcet->steps->len,
        .error = error,
    };
    slot_index asserted[MAX_SIGNALS] = {SLOT_FALSE};
    scope->program->repeats_until_stable = true;
    bool compiled = link_macros(&compiler) && define_steps(&compiler) &&
                    define_targets(&compiler) && compile_actions(&compiler, AT_START, asserted) &&
                    evolve(&compiler) && compile_actions(&compiler, AFTER_EVOLVING, asserted);
    if (compiled)
        emit_outputs(&compiler, asserted);
    g_free(compiler.steps);
    return compiled;
}
