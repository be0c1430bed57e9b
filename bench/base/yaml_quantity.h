/* The keys of a numeric signal that a bench file and a specification share. */
#ifndef PLCBENCH_BASE_YAML_QUANTITY_H
#define PLCBENCH_BASE_YAML_QUANTITY_H

#include "base/quantity.h"
#include "base/yaml_tree.h"

/* Reads `range`, `raw`, `unit` and `tolerance`, of those that the map has. */
bool yaml_read_quantity(const struct node *map, enum number_type type, struct quantity *quantity,
                        struct error *error);

#endif
