/* The order in which the assignments and blocks of a network run. */
#ifndef PLCBENCH_SPEC_PLCOPEN_TURNS_H
#define PLCBENCH_SPEC_PLCOPEN_TURNS_H

#include "spec/plcopen/diagram.h"

/* `elements` are in the order of the file. */
void turns_sort(const struct diagram *diagram, GPtrArray *elements);

#endif
