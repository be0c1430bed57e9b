#include "spec/plant/declare.h"

#include "base/words.h"
#include "base/yaml_fields.h"
#include "spec/arithmetic.h"
#include "spec/emit_numbers.h"
#include "spec/plant/formulas.h"

#include <string.h>

#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"

/* An expression must be able to say "automaton.name". */
static bool check_name(const struct node *name, const char *what, struct error *error)
{
    if (!node_expect_text(name, what, error) || !name_check(name->text, name->place, error))
        return false;
    return (!g_ascii_isdigit(name->text[0]) &&
            name->text[strspn(name->text, NAME_CHARACTERS)] == '\0') ||
           error_at(error, name->place,
                    "'%s' cannot name %s; use a letter, and then letters, digits or _", name->text,
                    what);
}

static bool define_member(struct scope *scope, const char *name, struct place place,
                          slot_index slot, struct error *error)
{
    if (scope_has(scope, name))
        return error_at(error, place, "the name '%s' is taken; choose another", name);
    scope_define(scope, name, slot);
    return true;
}

static bool gather_states(const struct node *transition, struct names *states,
                          struct names *entered, struct error *error)
{
    const struct node *from = node_get(transition, "from");
    const struct node *to = node_get(transition, "to");
    if (!node_expect_keys(transition, "a transition", WORDS("from", "to", "when", "after", "set"),
                          error) ||
        !field_require(transition, "from", error) || !field_require(transition, "to", error) ||
        !node_expect_list(from, "from", error) || !check_name(to, "a state", error))
        return false;
    if (node_count(from) == 0)
        return error_at(error, from->place, "'from' is empty; name a state");
    for (size_t i = 0; i < node_count(from); i++) {
        if (!check_name(node_item(from, i), "a state", error))
            return false;
        names_intern(states, node_item(from, i)->text);
    }
    names_intern(states, to->text);
    names_intern(entered, to->text);
    return true;
}

static bool find_states(struct program *motion, const struct draft *draft,
                        struct automaton *automaton, struct error *error)
{
    const struct node *transitions = node_get(draft->body, "transitions");
    const struct node *own_initial = node_get(draft->body, "initial");
    const struct node *initial = draft_initial(draft);
    g_autoptr(Names) entered = names_new();
    if (!check_name(own_initial, "a state", error))
        return false;
    for (size_t i = 0; i < node_count(transitions); i++) {
        if (!gather_states(node_item(transitions, i), automaton->states, entered, error))
            return false;
    }
    if (node_count(transitions) == 0)
        names_intern(automaton->states, own_initial->text);
    int index = names_find(automaton->states, initial->text);
    if (index < 0)
        return error_at(error, initial->place, "no transition has the state '%s'; add one%s",
                        initial->text,
                        words_hint(", or ", names_list(automaton->states), initial->text).text);
    automaton->initial = (size_t)index;
    for (size_t i = 0; !draft->instance && i < names_count(automaton->states); i++) {
        if (i != automaton->initial && names_find(entered, names_at(automaton->states, i)) < 0)
            emit_notice(motion, draft->name->place,
                        "no transition leads to %s.%s; is a name misspelt?", automaton->name,
                        names_at(automaton->states, i));
    }
    return true;
}

static bool declare_variable(struct plant *plant, const struct draft *draft, size_t index,
                             struct scope *scope, struct error *error)
{
    const struct node *name = node_key(node_get(draft->body, "variables"), index);
    const struct node *first = node_value(node_get(draft->body, "variables"), index);
    g_autoptr(Scope) constants = draft_constants(draft, scope);
    struct value value;
    if (!check_name(name, "a variable", error) ||
        !formula_constant(constants, first, name->text, &value, error))
        return false;
    if (!value_is_whole(value) && !value_is_real(value))
        return error_at(error, first->place, "a variable is a number; give it one to start with");
    enum number_type type = value_is_real(value) ? NUMBER_FLOAT64 : NUMBER_INT32;
    struct plant_variable variable = {
        emit_text(plant->motion, "%s.%s", draft->name->text, name->text),
        emit_typed_slot(plant->motion, type),
        slot_of_number(number_in_slot(value.bits, value.type), type)};
    g_array_append_val(plant->variables, variable);
    return define_member(scope, variable.name, name->place, variable.slot, error);
}

static bool check_new(const struct plant *plant, const struct node *name, struct error *error)
{
    if (plant->automata->len == MAX_AUTOMATA)
        return error_at(error, name->place, "a plant has at most %d automata; model less of it",
                        MAX_AUTOMATA);
    for (size_t i = 0; i < plant->automata->len; i++) {
        if (words_equal(plant_automaton(plant, i)->name, name->text))
            return error_at(error, name->place, "a component is called '%s' too; rename one",
                            name->text);
    }
    return check_name(name, "an automaton", error);
}

bool declare_automaton(struct plant *plant, const struct draft *draft, struct scope *scope,
                       struct error *error)
{
    struct program *motion = plant->motion;
    if (!check_new(plant, draft->name, error))
        return false;
    struct automaton added = {emit_text(motion, "%s", draft->name->text), names_new(),
                              .first_slot = (slot_index)motion->slot_count};
    g_array_append_val(plant->automata, added);
    struct automaton *automaton =
        &g_array_index(plant->automata, struct automaton, plant->automata->len - 1);
    if (!find_states(motion, draft, automaton, error))
        return false;
    for (size_t i = 0; i < names_count(automaton->states); i++) {
        g_autofree char *name =
            g_strdup_printf("%s.%s", automaton->name, names_at(automaton->states, i));
        if (!define_member(scope, name, draft->name->place, emit_slot(motion), error))
            return false;
    }
    for (size_t i = 0; i < node_count(node_get(draft->body, "variables")); i++) {
        if (!declare_variable(plant, draft, i, scope, error))
            return draft_blame(draft, error);
    }
    return true;
}
