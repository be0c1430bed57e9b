/* Drops the numbers that no output and no rule depends on, so that they cost nothing. */
#ifndef PLCBENCH_SPEC_PRUNE_H
#define PLCBENCH_SPEC_PRUNE_H

#include "spec/program.h"

/* A Boolean that was worked out from such a number is false afterwards. */
void program_prune(struct program *program);

#endif
