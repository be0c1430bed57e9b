/*
 * Proves a fault equivalent by following the specification and the mutant through every pair of
 * states. Only what bears on the outputs that it could reach is looked at, and that must be small.
 * Timers may expire in any order, except that one which both started together expires in both.
 */
#ifndef PLCBENCH_PLAN_PROVE_EXHAUSTION_H
#define PLCBENCH_PLAN_PROVE_EXHAUSTION_H

#include "plan/simulate/batch.h"

/* It uses the batch as it likes, and adds to its work. */
bool exhaustion_proves(struct batch *batch, const struct fault *fault, bool single_changes);

#endif
