/* Adds segments for the modelled faults by which one part of a program would depend on another. */
#ifndef PLCBENCH_PLAN_GENERATE_ACROSS_PARTS_H
#define PLCBENCH_PLAN_GENERATE_ACROSS_PARTS_H

#include "plan/generate/options.h"

/* The sequence has the program's signals, and the bench a reset. */
bool across_parts_extend(const struct program *program, const struct generation_options *options,
                         struct sequence *sequence, struct generation_facts *facts,
                         struct error *error);

#endif
