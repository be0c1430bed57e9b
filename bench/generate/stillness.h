/* Why a generated test would expect no output to change, and what cures that. */
#ifndef PLCBENCH_GENERATE_STILLNESS_H
#define PLCBENCH_GENERATE_STILLNESS_H

#include "generate/options.h"
#include "machine/machine.h"

/* Whether some output is 1 in one of its states and 0 in another. */
bool stillness_can_end(const struct machine *machine);

/* Fills the error with the likeliest cause, and returns false. */
bool stillness_refuse(const struct program *program, const struct generation_options *options,
                      const struct generation_facts *facts, struct error *error);

#endif
