/* What a run in closed loop adds to its result, its summary and its warnings. */
#ifndef PLCBENCH_RUN_RECORD_PLANT_RESULT_H
#define PLCBENCH_RUN_RECORD_PLANT_RESULT_H

#include "base/json.h"
#include "run/record/ledger.h"

#include <stdio.h>

/* Each does nothing for a ledger with no plant. */
void plant_result_put(json_t *result, const struct ledger *ledger);
void plant_result_warn(const struct ledger *ledger, GPtrArray *warnings);
/* The first prints what led up to the finding that the tally has kept. */
void plant_result_print_story(const struct ledger *ledger, FILE *stream);
void plant_result_print_figures(const struct ledger *ledger, FILE *stream);

#endif
