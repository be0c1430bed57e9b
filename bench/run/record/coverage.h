/* What the generator stated of a sequence's coverage, read back from the result of a run. */
#ifndef PLCBENCH_RUN_RECORD_COVERAGE_H
#define PLCBENCH_RUN_RECORD_COVERAGE_H

#include "base/json.h"

struct fault_counts {
    unsigned long long modelled;
    unsigned long long caught;
    unsigned long long equivalent;
    unsigned long long need_time;
    unsigned long long unknown;
};

/* False if the sequence has no fault score. */
bool coverage_count_faults(const json_t *result, struct fault_counts *counts);

/*
 * A requirement on an equation has no steps of its own. Only a test that was made from that
 * specification, and had the time that it needed, can speak for it. `options` are the run's.
 */
bool coverage_speaks_for_equations(const json_t *result, const json_t *options);

#endif
