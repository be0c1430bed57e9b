#include "spec/plant/automata.h"

#include "base/yaml_fields.h"
#include "spec/emit_numbers.h"
#include "spec/plant/declare.h"
#include "spec/plant/formulas.h"

#define SHORTEST_MOVEMENT MILLISECOND

/* What a `set` does, once every guard of the round has been worked out. */
struct assignment {
    slot_index fires;
    slot_index variable;
    slot_index value;
};

struct compiler {
    struct plant *plant;
    GArray *assignments;
    struct error *error;
    /* Of the automaton in hand. */
    size_t automaton;
    const struct node *variables;
    const struct scope *scope;
    slot_index has_fired;
};

static bool read_delay(const struct compiler *compiler, const struct node *transition, nanos *delay)
{
    const struct node *after = node_get(transition, "after");
    struct value value;
    if (!after)
        return true;
    if (!formula_constant(compiler->scope, after, "after", &value, compiler->error) ||
        value.type != NUMBER_TIME)
        return field_duration(transition, "after", SHORTEST_MOVEMENT, delay, compiler->error);
    *delay = (nanos)value.bits;
    return (*delay >= SHORTEST_MOVEMENT && *delay <= LONGEST_DURATION) ||
           error_at(compiler->error, after->place,
                    "a delay is from 1ms to a year; for none, leave 'after' out");
}

static bool read_assignments(const struct compiler *compiler, const struct node *set,
                             slot_index fires)
{
    if (!node_expect_map(set, "set", compiler->error))
        return false;
    for (size_t i = 0; i < node_count(set); i++) {
        const struct node *name = node_key(set, i);
        struct assignment assignment = {.fires = fires};
        if (!node_get(compiler->variables, name->text))
            return error_at(compiler->error, name->place,
                            "'%s' is no variable of this automaton; list it under 'variables'",
                            name->text);
        if (!scope_resolve(compiler->scope, name->text, name->place, &assignment.variable,
                           compiler->error) ||
            !formula_value(compiler->scope, node_value(set, i), name->text,
                           program_slot_type(compiler->plant->motion, assignment.variable),
                           &assignment.value, compiler->error))
            return false;
        g_array_append_val(compiler->assignments, assignment);
    }
    return true;
}

/* Having fired stops the timer for a round, so that a way back to the same state starts it anew. */
static slot_index emit_movement(const struct compiler *compiler,
                                const struct transition *transition)
{
    struct plant *plant = compiler->plant;
    struct program *motion = plant->motion;
    size_t index = plant->transitions->len;
    struct origin origin = {transition->place, plant_automaton(plant, compiler->automaton)->name};
    slot_index runs = emit_and_not(motion, transition->is_ready, transition->fires);
    g_array_append_val(plant->movements, index);
    return emit(motion, OP_TON, runs, emit_new_timer(motion, OP_TON, transition->delay, origin));
}

static bool add_transition(struct compiler *compiler, const struct node *node,
                           struct transition transition, slot_index guard)
{
    struct plant *plant = compiler->plant;
    struct program *motion = plant->motion;
    slot_index first_state = plant_automaton(plant, compiler->automaton)->first_slot;
    if (plant->transitions->len == MAX_PLANT_TRANSITIONS ||
        (transition.delay > 0 && plant->movements->len == MAX_MOVEMENTS))
        return error_at(compiler->error, node->place,
                        "a plant has at most %d transitions, and %d with 'after'; model less of it",
                        MAX_PLANT_TRANSITIONS, MAX_MOVEMENTS);
    transition.fires = emit_slot(motion);
    transition.is_ready = emit(motion, OP_AND, first_state + (slot_index)transition.from, guard);
    slot_index is_due =
        transition.delay > 0 ? emit_movement(compiler, &transition) : transition.is_ready;
    emit_copy(motion, transition.fires, emit_and_not(motion, is_due, compiler->has_fired));
    compiler->has_fired = emit(motion, OP_OR, compiler->has_fired, transition.fires);
    g_array_append_val(plant->transitions, transition);
    return read_assignments(compiler, node_get(node, "set"), transition.fires);
}

static bool read_transition(struct compiler *compiler, const struct node *node)
{
    const struct names *states = plant_automaton(compiler->plant, compiler->automaton)->states;
    const struct node *from = node_get(node, "from");
    const struct node *when = node_get(node, "when");
    struct transition transition = {.automaton = compiler->automaton,
                                    .to = (size_t)names_find(states, node_get(node, "to")->text),
                                    .place = emit_place(compiler->plant->motion, node->place)};
    slot_index guard = SLOT_TRUE;
    if (!when && !node_get(node, "after"))
        return error_at(compiler->error, node->place,
                        "nothing makes this transition fire; give it 'when', 'after' or both");
    if ((when && !formula_condition(compiler->scope, when, "when", &guard, compiler->error)) ||
        !read_delay(compiler, node, &transition.delay))
        return false;
    for (size_t i = 0; i < node_count(from); i++) {
        transition.from = (size_t)names_find(states, node_item(from, i)->text);
        if (!add_transition(compiler, node, transition, guard))
            return false;
    }
    return true;
}

/* A movement that ends just as a guard comes to hold has been cut short, so those come last. */
static bool read_transitions(struct compiler *compiler, const struct node *list)
{
    compiler->has_fired = SLOT_FALSE;
    for (int are_movements = 0; are_movements <= 1; are_movements++) {
        for (size_t i = 0; i < node_count(list); i++) {
            const struct node *node = node_item(list, i);
            if ((node_get(node, "after") != NULL) == are_movements &&
                !read_transition(compiler, node))
                return false;
        }
    }
    return true;
}

static bool name_variables(const struct draft *draft, const struct scope *whole, struct scope *own,
                           struct error *error)
{
    const struct node *variables = node_get(draft->body, "variables");
    for (size_t i = 0; i < node_count(variables); i++) {
        const struct node *name = node_key(variables, i);
        g_autofree char *full_name = g_strdup_printf("%s.%s", draft->name->text, name->text);
        slot_index slot = 0;
        if (scope_has(own, name->text))
            return error_at(error, name->place, "the name '%s' is taken; rename the variable",
                            name->text);
        if (!scope_resolve(whole, full_name, name->place, &slot, error))
            return false;
        scope_define(own, name->text, slot);
    }
    return true;
}

static bool compile_automaton(struct compiler *compiler, const struct draft *draft,
                              const struct scope *whole)
{
    g_autoptr(Scope) own = draft_scope(draft, whole, compiler->error);
    if (!own)
        return false;
    compiler->scope = own;
    compiler->variables = node_get(draft->body, "variables");
    return (name_variables(draft, whole, own, compiler->error) &&
            read_transitions(compiler, node_get(draft->body, "transitions"))) ||
           draft_blame(draft, compiler->error);
}

/* Nothing changes before this, so every guard of a round sees the same states. */
static void emit_firings(const struct compiler *compiler)
{
    const struct plant *plant = compiler->plant;
    struct program *motion = plant->motion;
    for (size_t i = 0; i < plant->transitions->len; i++) {
        const struct transition *transition = plant_transition(plant, i);
        slot_index first = plant_automaton(plant, transition->automaton)->first_slot;
        emit_into(motion, OP_RS, first + (slot_index)transition->from, SLOT_FALSE,
                  transition->fires);
        emit_into(motion, OP_SR, first + (slot_index)transition->to, transition->fires, SLOT_FALSE);
    }
    for (size_t i = 0; i < compiler->assignments->len; i++) {
        struct assignment each = g_array_index(compiler->assignments, struct assignment, i);
        emit_store(motion, each.fires, each.variable, each.value);
    }
}

bool automata_compile(struct plant *plant, const struct plant_files *files, struct scope *scope,
                      struct error *error)
{
    g_autoptr(GArray) drafts = g_array_new(FALSE, FALSE, sizeof(struct draft));
    g_autoptr(GArray) assignments = g_array_new(FALSE, FALSE, sizeof(struct assignment));
    struct compiler compiler = {.plant = plant, .assignments = assignments, .error = error};
    if (!drafts_list(files, drafts, error))
        return false;
    if (drafts->len == 0)
        return error_at(error, files->plant->root->place,
                        "nothing in this plant can move; add 'automata' or 'components'");
    for (size_t i = 0; i < drafts->len; i++) {
        if (!declare_automaton(plant, &g_array_index(drafts, struct draft, i), scope, error))
            return false;
    }
    for (; compiler.automaton < drafts->len; compiler.automaton++) {
        if (!compile_automaton(&compiler, &g_array_index(drafts, struct draft, compiler.automaton),
                               scope))
            return false;
    }
    emit_firings(&compiler);
    return true;
}
