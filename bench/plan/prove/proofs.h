/* Proves faults equivalent: that they never change a settled output. */
#ifndef PLCBENCH_PLAN_PROVE_PROOFS_H
#define PLCBENCH_PLAN_PROVE_PROOFS_H

#include "plan/simulate/snapshot.h"
#include "plan/simulate/trace.h"
#include "spec/faults/fault.h"

/* How hard a proof has been looked for. */
enum proof_effort {
    PROOF_UNTRIED,
    PROOF_QUICK,
    PROOF_THOROUGH,
    PROOF_FOUND,
};

typedef struct proofs Proofs;

/* With `single_changes`, a proof holds only as long as inputs change one at a time. */
struct proofs *proofs_new(const struct layout *layout, bool single_changes);
void proofs_free(struct proofs *proofs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Proofs, proofs_free)

/* Looks for invariants along a trace, after which more can be proved. */
void proofs_learn(struct proofs *proofs, const struct trace *trace);

/*
 * Tries the listed faults (uint32_t) that have not been tried so hard, on several cores, and takes
 * those that it proves out of the list. `efforts` has an `enum proof_effort` for each fault.
 */
void proofs_try(struct proofs *proofs, const GArray *faults, GArray *listed,
                enum proof_effort effort, uint8_t *efforts);

uint64_t proofs_work(const struct proofs *proofs);

#endif
