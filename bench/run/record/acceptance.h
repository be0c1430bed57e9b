/* The parts of a result that someone signs for: cases, requirements and timers. */
#ifndef PLCBENCH_RUN_RECORD_ACCEPTANCE_H
#define PLCBENCH_RUN_RECORD_ACCEPTANCE_H

#include "run/record/record.h"

void acceptance_put(json_t *result, const struct record *record);
/* Gives a finding its author's own `label`, `case` and `requirement`, where the step has them. */
void acceptance_put_caption(json_t *finding, const struct sequence *sequence, size_t step);

#endif
