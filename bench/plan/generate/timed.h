/*
 * Sequences for a machine with timers. First come the couples that need no waiting, in a shortest
 * order. Then each timer's tests, and each single fault that is still unseen, add what shows them.
 * Wherever their waits lead, the couples that need no further waiting are covered too.
 */
#ifndef PLCBENCH_PLAN_GENERATE_TIMED_H
#define PLCBENCH_PLAN_GENERATE_TIMED_H

#include "plan/generate/course.h"
#include "plan/states/couple_set.h"

/* As untimed_generate(). It also lists the timers as tested or untested, and says how its first
 * segment runs out. */
bool timed_generate(const struct machine *machine, const struct generation_options *options,
                    uint32_t start, struct sequence *sequence, struct run_out *run_out,
                    struct generation_facts *facts, struct error *error);

#endif
