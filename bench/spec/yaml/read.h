/* A specification in YAML: equations, a Grafcet, or both. */
#ifndef PLCBENCH_SPEC_YAML_READ_H
#define PLCBENCH_SPEC_YAML_READ_H

#include "base/source.h"
#include "spec/program.h"

/* Fills an empty program. */
bool spec_read_yaml(const struct source *source, struct program *program, struct error *error);

#endif
