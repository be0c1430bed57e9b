/* A plan as the rows of a sequence. */
#ifndef PLCBENCH_PLAN_FORECAST_PLAN_ROWS_H
#define PLCBENCH_PLAN_FORECAST_PLAN_ROWS_H

#include "plan/forecast/plan.h"

/*
 * The plan is closed, and the sequence has the signals of its trace. A row has a state if no timer
 * runs at its end, and the next row changes an input.
 */
bool plan_write_rows(const struct plan *plan, struct sequence *sequence, struct error *error);

#endif
