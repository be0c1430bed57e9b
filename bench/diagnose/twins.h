/* Finds a step again in a sequence that has been edited. */
#ifndef PLCBENCH_DIAGNOSE_TWINS_H
#define PLCBENCH_DIAGNOSE_TWINS_H

#include "sequence/sequence.h"

/*
 * The step of that segment of `later` that does as `step` did, after the same steps since the PLC
 * was initialised; or SIZE_MAX. The next step must be the same too, or its absence, since that
 * decides how long a step is watched. Notes may differ, but signals may not.
 */
size_t twin_step(const struct sequence *earlier, size_t step, const struct sequence *later,
                 size_t segment);

#endif
