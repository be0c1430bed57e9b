/* Sequences for a machine with no timers. */
#ifndef PLCBENCH_PLAN_GENERATE_UNTIMED_H
#define PLCBENCH_PLAN_GENERATE_UNTIMED_H

#include "plan/generate/options.h"
#include "plan/states/couple_set.h"

/*
 * Fills an empty sequence that has the machine's signals, and adds to the facts' lower bound and
 * order-dependent steps. `start` is a combination, or ANY_START.
 */
bool untimed_generate(const struct machine *machine, const struct generation_options *options,
                      uint32_t start, struct sequence *sequence, struct generation_facts *facts,
                      struct error *error);

#endif
