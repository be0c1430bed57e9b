/* The equations, rungs and transitions that drive an output, with the values that they had. */
#ifndef PLCBENCH_DIAGNOSE_SUSPECTS_EVIDENCE_H
#define PLCBENCH_DIAGNOSE_SUSPECTS_EVIDENCE_H

#include "plan/simulate/batch.h"
#include "run/record/diagnosis.h"

struct citation evidence_cite(struct diagnosis *diagnosis, const struct program *program,
                              const struct rung *rung);

/* The batch has the specification in lane 0, at the moment in question. Appends `struct evidence`.
 */
void evidence_gather(struct diagnosis *diagnosis, const struct batch *batch, size_t output,
                     GArray *evidence);

#endif
