/* The parts of result.json that tell of numeric signals, and of waits. */
#ifndef PLCBENCH_RUN_RECORD_RESULT_NUMBERS_H
#define PLCBENCH_RUN_RECORD_RESULT_NUMBERS_H

#include "run/record/record.h"

/* Adds `expected`, `observed`, `low`, `high` and `unit` to a finding's numeric signal. */
void result_put_band(json_t *signal, const struct sequence *sequence, const struct finding *finding,
                     size_t output);
/* Adds the numbers of one step of a finding's context. `observed` may be NULL. */
void result_put_step_numbers(json_t *object, const struct sequence *sequence, size_t step,
                             const struct values *observed);
/* Adds `waits`, `numeric_inputs` and `numeric_outputs`, the last with their curves. */
void result_put_numbers(json_t *result, const struct ledger *ledger);

#endif
