/* What each output, memory and timer depends on. */
#ifndef PLCBENCH_SPEC_DEPENDENCIES_H
#define PLCBENCH_SPEC_DEPENDENCIES_H

#include "base/json.h"
#include "spec/program.h"

/*
 * An object for each, with its `name` and `kind`, and the names of the `inputs`, `memories` and
 * `timers` that it depends on, however indirectly. A timer also has its `setting`, such as "TON
 * 5s". `reaches_output` is false for one that no output depends on.
 */
json_t *dependencies_list(const struct program *program);

#endif
