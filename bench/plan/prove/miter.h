/* A miter runs a family's mutants beside the specification, to prove by induction that they agree.
 */
#ifndef PLCBENCH_PLAN_PROVE_MITER_H
#define PLCBENCH_PLAN_PROVE_MITER_H

#include "plan/prove/family.h"
#include "plan/prove/induction.h"

/* From the quickest to prove to the weakest that is still enough: the two are alike in these ways.
 */
enum claim {
    ALIKE_IN_EVERY_PASS, /* in all that is kept */
    ALIKE_AT_REST,
    ALIKE_BUT_FOR_THE_RUNG, /* whose own memories may differ, if no output or timer does */
};

/* Sets `is_proved` for each member of which it holds, and leaves the others as they are. */
void miter_prove(struct induction *induction, const struct family *family, enum claim claim,
                 bool *is_proved);

#endif
