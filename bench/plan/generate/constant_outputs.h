/* Why a generated test would expect no output to change, and what cures that. */
#ifndef PLCBENCH_PLAN_GENERATE_CONSTANT_OUTPUTS_H
#define PLCBENCH_PLAN_GENERATE_CONSTANT_OUTPUTS_H

#include "plan/generate/options.h"
#include "plan/states/machine.h"

/* Whether some output is 1 in one of its states and 0 in another. */
bool machine_changes_an_output(const struct machine *machine);

/* Fills the error with the likeliest cause, and returns false. */
bool constant_outputs_refuse(const struct program *program,
                             const struct generation_options *options,
                             const struct generation_facts *facts, struct error *error);

#endif
