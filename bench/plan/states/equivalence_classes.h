/* States that look alike from outside. Each result is an array for g_free(), with a class for each
 * state. */
#ifndef PLCBENCH_PLAN_STATES_EQUIVALENCE_CLASSES_H
#define PLCBENCH_PLAN_STATES_EQUIVALENCE_CLASSES_H

#include "plan/states/machine.h"

/* By their outputs. */
uint32_t *equivalence_classes_by_outputs(const struct machine *machine, size_t *class_count,
                                         struct error *error);

/*
 * Splits those classes until no input sequence tells two states of a class apart. The machine has
 * no timers. `is_complete` is false if that would have taken too long.
 */
bool equivalence_classes_refine(const struct machine *machine, uint32_t *classes,
                                size_t *class_count, bool *is_complete, struct error *error);

#endif
