/* The `grafcet` block of a YAML specification. */
#ifndef PLCBENCH_SPEC_YAML_GRAFCET_H
#define PLCBENCH_SPEC_YAML_GRAFCET_H

#include "base/yaml_tree.h"
#include "spec/expression/scope.h"

bool spec_read_yaml_grafcet(const struct node *chart, struct scope *scope, struct error *error);

#endif
