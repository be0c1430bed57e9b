/* The values at which a proof tries a numeric input of the operator's. */
#ifndef PLCBENCH_PLAN_VERIFY_OPERATOR_NUMBERS_H
#define PLCBENCH_PLAN_VERIFY_OPERATOR_NUMBERS_H

#include "plan/search/search.h"

/*
 * A new array of doubles. `stands_for_all` says whether every other value behaves as one of them
 * does: because the input is only ever compared with constants, or because it has no other.
 */
GArray *operator_numbers(const struct search *search, size_t input, bool *stands_for_all);

#endif
