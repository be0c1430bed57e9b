/* Shortens the steps that led to a failure by the sequence's own states, with no specification. */
#ifndef PLCBENCH_DIAGNOSE_REDUCER_H
#define PLCBENCH_DIAGNOSE_REDUCER_H

#include "diagnose/reproducer.h"
#include "sequence/state_graph.h"

/*
 * `history` holds the uint32_t steps from an initialisation up to the finding's. Gives the shortest
 * sequence that was seen to show the same fault on the PLC, or NULL. The graph may be NULL.
 */
struct sequence *reducer_reduce(struct reproducer *reproducer, const struct sequence *sequence,
                                struct state_graph *graph, const struct finding *finding,
                                const GArray *history);

#endif
