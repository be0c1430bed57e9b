/*
 * Shortens the way to a failure with the specification, which says what to expect of any steps.
 * It starts from the shortest steps that would show a suspect, or else from those that were played.
 */
#ifndef PLCBENCH_DIAGNOSE_REPLAN_H
#define PLCBENCH_DIAGNOSE_REPLAN_H

#include "diagnose/reproducer.h"
#include "plan/search/search.h"
#include "run/record/record.h"

/*
 * The search has the signals of the run's sequence, in the same order, and its plan is overwritten.
 * `history` is as for reducer_reduce(), and so is the result.
 */
struct sequence *replan_reduce(struct reproducer *reproducer, struct search *search,
                               const struct record *record, size_t finding, const GArray *history);

#endif
