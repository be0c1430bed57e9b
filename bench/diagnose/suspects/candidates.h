/* The faults that could be behind one failure, and how likely each is before anything is seen. */
#ifndef PLCBENCH_DIAGNOSE_SUSPECTS_CANDIDATES_H
#define PLCBENCH_DIAGNOSE_SUSPECTS_CANDIDATES_H

#include "diagnose/suspects/history.h"
#include "spec/faults/model.h"

/*
 * A new array of `struct fault`: the modelled ones in what drives the wrong outputs, broken
 * signals, and other delays and numbers. The batch has replayed the failure.
 */
GArray *candidates_list(const struct history *history, const struct failure *failure,
                        const struct batch *batch);

/* A new array with a weight for each. A kind of slip has the same share, however many forms it has.
 */
double *candidates_weigh(const GArray *faults, const struct failure *failure);

#endif
