/* A set of input combinations, put as a short expression. */
#ifndef PLCBENCH_PLAN_STATES_CONDITION_H
#define PLCBENCH_PLAN_STATES_CONDITION_H

#include "plan/states/machine.h"

/* A word for each block of the machine's combinations. */
size_t condition_words(const struct machine *machine);

/*
 * A new string that holds for the combinations in `set`, and for no other that can be applied.
 * With `use_names` it may mention variables that depend on the inputs alone. It ends in "..." if it
 * would be too long.
 */
char *condition_text(const struct machine *machine, const uint64_t *set, bool use_names);

/* A new string: "closed=1 open=0". */
char *condition_of_combination(const struct program *program, uint32_t combination);

#endif
