/* Which of a machine's couples a sequence tests. */
#ifndef PLCBENCH_PLAN_STATES_COVERAGE_H
#define PLCBENCH_PLAN_STATES_COVERAGE_H

#include "plan/states/machine.h"
#include "sequence/sequence.h"
#include "sequence/timing.h"

/* The sequence may name other inputs too, and any that it lacks are 0. */
bool coverage_measure(const struct machine *machine, const struct sequence *sequence,
                      const struct timing *timing, size_t *covered, struct error *error);

#endif
