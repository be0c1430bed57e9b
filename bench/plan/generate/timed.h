/*
 * Sequences for a machine with timers, and thorough ones. First come the couples that need no
 * waiting, in a shortest order. Then the search adds each timer's tests, and steps for each fault
 * that is still unseen. Wherever its waits lead, the couples that need no further waiting are
 * covered too.
 */
#ifndef PLCBENCH_PLAN_GENERATE_TIMED_H
#define PLCBENCH_PLAN_GENERATE_TIMED_H

#include "plan/generate/options.h"
#include "plan/states/couple_set.h"

/* What a part comes to if its inputs are left alone after its first segment. */
struct run_out {
    nanos time; /* until no timer runs any more, or FOREVER */
    struct expectation outputs;
};

/* As untimed_generate(). It also lists the timers as tested or untested. */
bool timed_generate(const struct machine *machine, const struct generation_options *options,
                    uint32_t start, struct sequence *sequence, struct run_out *run_out,
                    struct generation_facts *facts, struct error *error);

/* Notes in the facts that a timer runs from power-up. `subject` says whose. */
void timed_warn_of_age(const char *subject, const struct generation_options *options,
                       struct generation_facts *facts);

#endif
