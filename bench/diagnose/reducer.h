/* Shortens the steps that led to a failure, trying each shorter list on the PLC. */
#ifndef PLCBENCH_DIAGNOSE_REDUCER_H
#define PLCBENCH_DIAGNOSE_REDUCER_H

#include "run/record/ledger.h"
#include "sequence/state_graph.h"

struct reducer {
    struct rig *rig; /* claimed */
    const struct sequence *sequence;
    struct state_graph *graph; /* may be NULL */
    unsigned trials;           /* so far */
    struct error *error;
};

/*
 * `history` holds the uint32_t steps from an initialisation up to the finding's. `shortest` is set
 * to the shortest such list that was seen to show the same fault, or left empty. False on a bench
 * error.
 */
bool reducer_reduce(struct reducer *reducer, const struct finding *finding, const GArray *history,
                    GArray *shortest);

/* Appends the listed steps of one sequence to another that has the same signals. */
bool reducer_copy_steps(const struct sequence *from, const GArray *steps, struct sequence *to,
                        struct error *error);

#endif
