/* The cell that a generated sequence has for a numeric output. */
#ifndef PLCBENCH_PLAN_FORECAST_EXPECTED_NUMBERS_H
#define PLCBENCH_PLAN_FORECAST_EXPECTED_NUMBERS_H

#include "sequence/number_cell.h"

/*
 * `type` is the program's, and the quantity the bench's. The cell is just as it will be read back.
 * False if the signal cannot show the value, which then goes unchecked.
 */
bool expected_number(double value, enum number_type type, const struct quantity *quantity,
                     struct number_cell *cell);

#endif
