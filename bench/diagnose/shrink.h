/* Makes a short reproducer for each failure of a run. */
#ifndef PLCBENCH_DIAGNOSE_SHRINK_H
#define PLCBENCH_DIAGNOSE_SHRINK_H

#include "run/execute/execution.h"

/*
 * A sequence with a segment for each failure that the PLC showed again; it may be empty. Tells of
 * each as it goes, and counts those that it could not confirm. The bench ends in its safe state.
 */
struct sequence *shrink_run(struct execution *run, FILE *messages, size_t *unconfirmed,
                            struct error *error);

#endif
