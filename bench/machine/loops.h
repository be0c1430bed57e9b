/* Where a machine does not converge: oscillations, and cycles through a timer. */
#ifndef PLCBENCH_MACHINE_LOOPS_H
#define PLCBENCH_MACHINE_LOOPS_H

#include "base/json.h"
#include "machine/machine.h"

/* Appends an object for each: its `kind`, the names on its `loop`, and its input `condition`. */
bool loops_find(const struct machine *machine, json_t *loops, struct error *error);

/* One of those as a new sentence. */
char *loops_describe(const json_t *loop);

#endif
