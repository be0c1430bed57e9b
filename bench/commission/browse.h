/* Asks a device for the names of its signals. Nothing is driven. */
#ifndef PLCBENCH_COMMISSION_BROWSE_H
#define PLCBENCH_COMMISSION_BROWSE_H

#include "run/config/bench.h"

/*
 * Prints them. `words` may name a device, which is needed if several could be browsed, and then a
 * place to start from. It locks the device meanwhile.
 */
bool browse_print(const struct bench *bench, char *const *words, struct error *error);

#endif
