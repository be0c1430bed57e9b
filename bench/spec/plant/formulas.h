/* The expressions of a plant file. They keep nothing: a plant's memory is in its automata. */
#ifndef PLCBENCH_SPEC_PLANT_FORMULAS_H
#define PLCBENCH_SPEC_PLANT_FORMULAS_H

#include "base/yaml_tree.h"
#include "spec/expression/scope.h"

/* `what` names the expression in errors. */
bool formula_condition(const struct scope *scope, const struct node *node, const char *what,
                       slot_index *slot, struct error *error);
/* Gives a new slot of this type. With NUMBER_NONE, the slot has the expression's own type. */
bool formula_value(const struct scope *scope, const struct node *node, const char *what,
                   enum number_type type, slot_index *slot, struct error *error);
/* A duration such as 300ms, or an expression that is known at once. */
bool formula_constant(const struct scope *scope, const struct node *node, const char *what,
                      struct value *constant, struct error *error);

#endif
