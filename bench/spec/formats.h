/* The readers of the specification formats. Each fills an empty program. */
#ifndef PLCBENCH_SPEC_FORMATS_H
#define PLCBENCH_SPEC_FORMATS_H

#include "base/text.h"
#include "base/yaml_tree.h"
#include "spec/read.h"
#include "spec/scope.h"

bool spec_read_yaml(const struct source *source, struct program *program, struct error *error);
bool spec_read_teloco(const struct source *source, struct program *program, struct error *error);
bool spec_read_kiss2(const struct source *source, struct program *program, struct error *error);

bool spec_read_plcopen(const struct source *source, const struct spec_choice *choice,
                       struct program *program, struct error *error);

/* The `grafcet` block of a YAML specification. */
bool spec_read_yaml_grafcet(const struct node *chart, struct scope *scope, struct error *error);

#endif
