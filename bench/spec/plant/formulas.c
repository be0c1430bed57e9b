#include "spec/plant/formulas.h"

#include "base/yaml_fields.h"
#include "spec/emit_numbers.h"
#include "spec/expression/expression.h"

static size_t count_memories(const struct program *program)
{
    return program->variables->len + program->timers->len;
}

static bool check_plain(const struct program *program, size_t memories_before,
                        const struct node *node, struct error *error)
{
    if (count_memories(program) > memories_before)
        return error_at(error, node->place,
                        "a plant's expression cannot hold a memory, a timer or an edge; use a "
                        "state for a memory, and 'after' for a delay");
    return emit_check_size(program, node->place, error);
}

bool formula_condition(const struct scope *scope, const struct node *node, const char *what,
                       slot_index *slot, struct error *error)
{
    size_t memories = count_memories(scope->program);
    return node_expect_text(node, what, error) &&
           expression_compile(scope, node->text, (struct origin){node->place, what}, slot, error) &&
           check_plain(scope->program, memories, node, error);
}

bool formula_value(const struct scope *scope, const struct node *node, const char *what,
                   enum number_type type, slot_index *slot, struct error *error)
{
    size_t memories = count_memories(scope->program);
    *slot = emit_typed_slot(scope->program, type);
    return node_expect_text(node, what, error) &&
           expression_assign(scope, node->text, (struct origin){node->place, what}, *slot, error) &&
           check_plain(scope->program, memories, node, error);
}

bool formula_constant(const struct scope *scope, const struct node *node, const char *what,
                      struct value *constant, struct error *error)
{
    nanos duration = 0;
    if (!node_expect_text(node, what, error))
        return false;
    if (duration_parse(node->text, &duration))
        return expression_constant(scope, node->text, node->place, constant, error);
    *constant = value_constant((uint64_t)duration, NUMBER_TIME);
    return true;
}
