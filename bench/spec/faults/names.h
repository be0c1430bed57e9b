/* The names that a programmer could write, and instructions put back into words. */
#ifndef PLCBENCH_SPEC_FAULTS_NAMES_H
#define PLCBENCH_SPEC_FAULTS_NAMES_H

#include "spec/program.h"

/* A new array, true for each slot that is a signal, or a variable that the program writes. */
bool *names_find_named(const struct program *program);
/* NULL for a slot that has no name. */
const char *names_of_slot(const struct program *program, slot_index slot);

/*
 * A new string such as "start AND NOT stop": what an instruction works out, from those before it
 * back to `first`. It is `otherwise` where that is too long, or is no Boolean expression.
 */
char *names_render(const struct program *program, uint32_t first, uint32_t instruction,
                   const char *otherwise);

#endif
