#include "spec/plant/draft.h"

#include "base/yaml_fields.h"
#include "spec/expression/expression.h"
#include "spec/plant/formulas.h"

static bool check_body(const struct node *body, const char *what, const char *const *keys,
                       struct error *error)
{
    return node_expect_keys(body, what, keys, error) && field_require(body, "initial", error) &&
           node_expect_text(node_get(body, "initial"), "initial", error) &&
           node_expect_map(node_get(body, "parameters"), "parameters", error) &&
           node_expect_map(node_get(body, "variables"), "variables", error) &&
           node_expect_list(node_get(body, "transitions"), "transitions", error);
}

/* A parameter with no value in the component's file has to be given. */
static bool check_arguments(const struct draft *draft, struct error *error)
{
    const struct node *parameters = node_get(draft->body, "parameters");
    g_autoptr(GPtrArray) keys = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    g_ptr_array_add(keys, "type");
    g_ptr_array_add(keys, "initial");
    for (size_t i = 0; i < node_count(parameters); i++)
        g_ptr_array_add(keys, node_key(parameters, i)->text);
    if (!node_expect_keys(draft->instance, "this component", (const char *const *)keys->pdata,
                          error))
        return false;
    for (size_t i = 0; i < node_count(parameters); i++) {
        const struct node *name = node_key(parameters, i);
        if (!expression_check_name(name->text, name->place, error) ||
            (node_count(node_value(parameters, i)) == 0 &&
             !field_require(draft->instance, name->text, error)))
            return false;
    }
    return node_expect_text(draft_initial(draft), "initial", error);
}

static bool take_component(struct draft *draft, const struct plant_files *files,
                           struct error *error)
{
    draft->instance = draft->body;
    if (!node_expect_map(draft->instance, "a component", error) ||
        !field_require(draft->instance, "type", error) ||
        !node_expect_text(node_get(draft->instance, "type"), "type", error))
        return false;
    draft->body = plant_files_component(files, node_get(draft->instance, "type"), error);
    return draft->body &&
           check_body(draft->body, "a component",
                      WORDS("parameters", "initial", "variables", "transitions"), error) &&
           check_arguments(draft, error);
}

static bool list_kind(const struct plant_files *files, bool are_components, GArray *drafts,
                      struct error *error)
{
    const char *key = are_components ? "components" : "automata";
    const struct node *map = node_get(files->plant->root, key);
    if (!node_expect_map(map, key, error))
        return false;
    for (size_t i = 0; i < node_count(map); i++) {
        struct draft draft = {node_key(map, i), node_value(map, i), NULL};
        if (are_components ? !take_component(&draft, files, error)
                           : !check_body(draft.body, "an automaton",
                                         WORDS("initial", "variables", "transitions"), error))
            return false;
        g_array_append_val(drafts, draft);
    }
    return true;
}

bool drafts_list(const struct plant_files *files, GArray *drafts, struct error *error)
{
    return list_kind(files, true, drafts, error) && list_kind(files, false, drafts, error);
}

const struct node *draft_initial(const struct draft *draft)
{
    const struct node *chosen = node_get(draft->instance, "initial");
    return chosen ? chosen : node_get(draft->body, "initial");
}

static const struct node *argument_of(const struct draft *draft, const char *parameter)
{
    const struct node *given = node_get(draft->instance, parameter);
    return given ? given : node_get(node_get(draft->body, "parameters"), parameter);
}

struct scope *draft_constants(const struct draft *draft, const struct scope *plant)
{
    const struct node *parameters = node_get(draft->body, "parameters");
    struct scope *scope = scope_new(plant->program);
    g_autoptr(Scope) nothing = scope_new(plant->program);
    for (size_t i = 0; i < node_count(parameters); i++) {
        const char *name = node_key(parameters, i)->text;
        struct value value;
        struct error ignored;
        if (formula_constant(nothing, argument_of(draft, name), name, &value, &ignored))
            scope_define_constant(scope, name, value);
    }
    return scope;
}

struct scope *draft_scope(const struct draft *draft, const struct scope *plant, struct error *error)
{
    const struct node *parameters = node_get(draft->body, "parameters");
    if (!draft->instance)
        return scope_copy(plant, plant->program);
    g_autoptr(Scope) scope = draft_constants(draft, plant);
    for (size_t i = 0; i < node_count(parameters); i++) {
        const char *name = node_key(parameters, i)->text;
        slot_index slot = 0;
        if (scope_has(scope, name))
            continue;
        if (!formula_value(plant, argument_of(draft, name), name, NUMBER_NONE, &slot, error))
            return NULL;
        scope_define(scope, name, slot);
    }
    return g_steal_pointer(&scope);
}

bool draft_blame(const struct draft *draft, struct error *error)
{
    struct place place = draft->name->place;
    if (draft->instance)
        error_format_prefix(error, "%s:%u: the component '%s': ", place.file, place.line,
                            draft->name->text);
    return false;
}
