/* Specifications in YAML. */
#ifndef PLCBENCH_SPEC_YAML_SPEC_H
#define PLCBENCH_SPEC_YAML_SPEC_H

#include "base/source.h"
#include "spec/program.h"

/* Fills an empty program. */
bool spec_read_yaml(const struct source *source, struct program *program, struct error *error);

#endif
