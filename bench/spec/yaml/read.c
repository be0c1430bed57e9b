#include "spec/yaml/read.h"

#include "base/words.h"
#include "base/yaml_fields.h"
#include "base/yaml_quantity.h"
#include "spec/emit_numbers.h"
#include "spec/expression/expression.h"
#include "spec/prune.h"
#include "spec/yaml/grafcet.h"

static bool read_type_name(const struct node *node, enum number_type *type, struct error *error)
{
    const char *name = "BOOL";
    return field_text(node, "type", &name, error) &&
           (iec_type_named(name, type) ||
            error_at(
                error, node_get(node, "type")->place,
                "type is '%s'; write BOOL, INT, UINT, WORD, DINT, UDINT, DWORD, REAL or the like",
                name));
}

static bool read_annotation(const struct node *node, const char *name, struct program *program,
                            struct error *error)
{
    const char *description = NULL;
    const char *requirement = NULL;
    if (!field_text(node, "description", &description, error) ||
        !field_text(node, "requirement", &requirement, error))
        return false;
    if (description || requirement)
        emit_annotation(program, (struct annotation){name, description, requirement});
    return true;
}

static bool read_type(const struct node *node, bool is_input, struct program *program,
                      struct error *error)
{
    enum number_type type = NUMBER_NONE;
    struct quantity quantity;
    if (!read_type_name(node, &type, error))
        return false;
    if (type == NUMBER_NONE)
        return node_expect_keys(node, "a Boolean signal", WORDS("name", "type", "description"),
                                error);
    if (number_type_bits(type) == 64)
        return error_at(error, node_get(node, "type")->place,
                        "a signal has at most 32 bits; write DINT, UDINT or REAL");
    if (!node_expect_keys(node, "a signal",
                          WORDS("name", "type", "range", "unit", "tolerance", "description"),
                          error) ||
        !yaml_read_quantity(node, type, &quantity, error))
        return false;
    /* A register is the least that carries a number. */
    quantity.type = MAX(type, NUMBER_INT16);
    return signals_make_numeric(&program->signals, is_input, quantity, node->place, error);
}

static bool read_signal(const struct node *node, bool is_input, struct program *program,
                        struct error *error)
{
    bool is_map = node->kind == NODE_MAP;
    if (is_map && !field_require(node, "name", error))
        return false;
    const struct node *name = is_map ? node_get(node, "name") : node;
    return node_expect_text(name, "a signal's name", error) &&
           expression_check_name(name->text, name->place, error) &&
           emit_signal(program, is_input, name->text, name->place, error) &&
           (!is_map || (read_type(node, is_input, program, error) &&
                        read_annotation(node, name->text, program, error)));
}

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
        if (!read_signal(node_item(list, i), are_inputs, program, error))
            return false;
    }
    return true;
}

static bool read_constants(const struct node *root, struct scope *scope, struct error *error)
{
    const struct node *constants = node_get(root, "constants");
    if (!node_expect_map(constants, "constants", error))
        return false;
    for (size_t i = 0; i < node_count(constants); i++) {
        const struct node *name = node_key(constants, i);
        const struct node *text = node_value(constants, i);
        struct value value;
        if (scope_has(scope, name->text))
            return error_at(error, name->place, "the name '%s' is taken; rename the constant",
                            name->text);
        if (!expression_check_name(name->text, name->place, error) ||
            !node_expect_text(text, name->text, error) ||
            !expression_constant(scope, text->text, text->place, &value, error))
            return false;
        scope_define_constant(scope, name->text, value);
    }
    return true;
}

/* Of {is: EXPRESSION, ...}. */
static bool read_details(const struct node *name, const struct node *equation,
                         const struct scope *scope, struct error *error)
{
    struct program *program = scope->program;
    enum number_type type = NUMBER_NONE;
    slot_index slot = 0;
    if (!node_expect_keys(equation, "an equation",
                          WORDS("is", "requirement", "description", "type"), error) ||
        !field_require(equation, "is", error) || !read_type_name(equation, &type, error) ||
        !scope_resolve(scope, name->text, name->place, &slot, error))
        return false;
    if (node_get(equation, "type") && names_find(program->signals.outputs, name->text) >= 0)
        return error_at(error, node_get(equation, "type")->place,
                        "an output's type goes with it under 'outputs'; move this there");
    emit_slot_type(program, slot, type);
    return read_annotation(equation, name->text, program, error);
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
        if (node_value(logic, i)->kind == NODE_MAP &&
            !read_details(name, node_value(logic, i), scope, error))
            return false;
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
        if (equation->kind == NODE_MAP)
            equation = node_get(equation, "is");
        if (!node_expect_text(equation, name->text, error) ||
            !scope_resolve(scope, name->text, name->place, &target, error) ||
            !expression_assign(scope, equation->text, (struct origin){equation->place, name->text},
                               target, error))
            return false;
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
    if (read_constants(root, inputs, error) &&
        read_rules(root, "assume", inputs, program->assumptions, error))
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
    if (!node_expect_keys(
            root, "a specification",
            WORDS("name", "inputs", "outputs", "constants", "logic", "grafcet", "assume", "never"),
            error) ||
        !field_text(root, "name", &name, error) || !read_signals(root, true, program, error) ||
        !read_signals(root, false, program, error) ||
        !field_one_of(root, WORDS("logic", "grafcet"), &is_grafcet, error))
        return false;
    if (name)
        program->name = emit_text(program, "%s", name);
    g_autoptr(Scope) scope = scope_new_with_signals(program);
    if (!read_constants(root, scope, error))
        return false;
    bool read = is_grafcet ? spec_read_yaml_grafcet(node_get(root, "grafcet"), scope, error)
                           : read_logic(node_get(root, "logic"), scope, error);
    if (!read || !read_assumptions(root, program, error) ||
        !read_rules(root, "never", scope, program->nevers, error))
        return false;
    program_prune(program);
    return true;
}
