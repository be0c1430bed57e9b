#include "spec/yaml/read.h"

#include "spec/yaml/grafcet.h"

#include "base/yaml_fields.h"
#include "spec/expression/expression.h"

static bool read_signals(const struct node *root, bool are_inputs, struct program *program,
                         struct error *error)
{
    const char *key = are_inputs ? "inputs" : "outputs";
    const struct node *list = node_get(root, key);
    if (!field_require(root, key, error) || !node_expect_list(list, key, error))
        return false;
    if (node_count(list) == 0)
        return error_at(error, list->place, "the list of %s is empty; name at least one", key);
    for (size_t i = 0; i < node_count(list); i++) {
        const struct node *name = node_item(list, i);
        if (!node_expect_text(name, "a signal's name", error) ||
            !expression_check_name(name->text, name->place, error) ||
            !emit_signal(program, are_inputs, name->text, name->place, error))
            return false;
    }
    return true;
}

/* Every name is defined first, since an equation may read one that is assigned further down. */
static bool define_equations(const struct node *logic, struct scope *scope, struct error *error)
{
    const struct signals *signals = &scope->program->signals;
    g_autoptr(Names) assigned = names_new();
    for (size_t i = 0; i < node_count(logic); i++) {
        const struct node *name = node_key(logic, i);
        if (!expression_check_name(name->text, name->place, error))
            return false;
        if (names_find(signals->inputs, name->text) >= 0)
            return error_at(error, name->place, "'%s' is an input; an equation cannot set it",
                            name->text);
        names_intern(assigned, name->text);
        if (!scope_has(scope, name->text))
            scope_define(scope, name->text,
                         emit_variable(scope->program, name->text, name->place)->slot);
    }
    for (size_t i = 0; i < names_count(signals->outputs); i++) {
        if (names_find(assigned, names_at(signals->outputs, i)) < 0)
            return error_at(error, logic->place, "the output '%s' has no equation; add one",
                            names_at(signals->outputs, i));
    }
    return true;
}

static bool read_logic(const struct node *logic, struct scope *scope, struct error *error)
{
    if (!node_expect_map(logic, "logic", error) || !define_equations(logic, scope, error))
        return false;
    for (size_t i = 0; i < node_count(logic); i++) {
        const struct node *name = node_key(logic, i);
        const struct node *equation = node_value(logic, i);
        slot_index target = 0;
        slot_index value = 0;
        if (!node_expect_text(equation, name->text, error) ||
            !scope_resolve(scope, name->text, name->place, &target, error) ||
            !expression_compile(scope, equation->text, (struct origin){equation->place, name->text},
                                &value, error))
            return false;
        emit_copy(scope->program, target, value);
    }
    return true;
}

static bool read_rules(const struct node *root, const char *key, const struct scope *scope,
                       GArray *rules, struct error *error)
{
    const struct node *list = node_get(root, key);
    if (!node_expect_list(list, key, error))
        return false;
    for (size_t i = 0; i < node_count(list); i++) {
        const struct node *rule = node_item(list, i);
        slot_index slot = 0;
        if (!node_expect_text(rule, key, error) ||
            !expression_compile(scope, rule->text, (struct origin){.place = rule->place}, &slot,
                                error))
            return false;
        emit_rule(scope->program, rules, rule->text, rule->place, slot);
    }
    return true;
}

static bool read_assumptions(const struct node *root, struct program *program, struct error *error)
{
    g_autoptr(Scope) inputs = scope_new(program);
    for (size_t i = 0; i < program_input_count(program); i++)
        scope_define(inputs, names_at(program->signals.inputs, i), program_input_slot(i));
    if (read_rules(root, "assume", inputs, program->assumptions, error))
        return true;
    g_strlcat(error->message, " ('assume' may name only inputs)", sizeof error->message);
    return false;
}

bool spec_read_yaml(const struct source *source, struct program *program, struct error *error)
{
    g_autoptr(YamlTree) tree = yaml_tree_read(source, error);
    if (!tree)
        return false;
    const struct node *root = tree->root;
    const char *name = NULL;
    unsigned is_grafcet = 0;
    if (!node_expect_keys(root, "a specification",
                          WORDS("name", "inputs", "outputs", "logic", "grafcet", "assume", "never"),
                          error) ||
        !field_text(root, "name", &name, error) || !read_signals(root, true, program, error) ||
        !read_signals(root, false, program, error) ||
        !field_one_of(root, WORDS("logic", "grafcet"), &is_grafcet, error))
        return false;
    if (name)
        program->name = emit_text(program, "%s", name);
    g_autoptr(Scope) scope = scope_new_with_signals(program);
    bool read = is_grafcet ? spec_read_yaml_grafcet(node_get(root, "grafcet"), scope, error)
                           : read_logic(node_get(root, "logic"), scope, error);
    return read && read_assumptions(root, program, error) &&
           read_rules(root, "never", scope, program->nevers, error);
}
