#include "spec/yaml_spec.h"

#include "base/yaml_fields.h"
#include "spec/expression.h"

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
            !signals_declare(&program->signals, are_inputs, name->text, name->place, error))
            return false;
    }
    return true;
}

/* Every name is defined first, since an equation may read one that is assigned further down. */
static bool define_equations(const struct node *logic, struct scope *scope, struct error *error)
{
    const struct signals *signals = &scope->program->signals;
    for (size_t i = 0; i < node_count(logic); i++) {
        const struct node *name = node_key(logic, i);
        if (!expression_check_name(name->text, name->place, error))
            return false;
        if (names_find(signals->inputs, name->text) >= 0)
            return error_at(error, name->place, "'%s' is an input; an equation cannot set it",
                            name->text);
        if (!scope_has(scope, name->text))
            scope_define(scope, name->text, program_new_slot(scope->program));
    }
    for (size_t i = 0; i < names_count(signals->outputs); i++) {
        if (!node_get(logic, names_at(signals->outputs, i)))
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
            !expression_compile(scope, equation->text, equation->place, &value, error))
            return false;
        program_emit_into(scope->program, OP_COPY, target, value, SLOT_FALSE);
    }
    return true;
}

bool spec_read_yaml(const struct source *source, struct program *program, struct error *error)
{
    g_autoptr(YamlTree) tree = yaml_tree_read(source, error);
    if (!tree)
        return false;
    const struct node *root = tree->root;
    const char *name = NULL;
    if (!node_expect_keys(root, "a specification",
                          WORDS("name", "inputs", "outputs", "logic", "assume", "never"), error) ||
        !field_text(root, "name", &name, error) || !read_signals(root, true, program, error) ||
        !read_signals(root, false, program, error) || !field_require(root, "logic", error))
        return false;
    if (name) {
        g_free(program->name);
        program->name = g_strdup(name);
    }
    g_autoptr(Scope) scope = scope_new(program);
    return read_logic(node_get(root, "logic"), scope, error);
}
