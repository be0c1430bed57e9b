/* The functions such as INT_TO_REAL, TO_DINT and TRUNC. */
#ifndef PLCBENCH_SPEC_EXPRESSION_CONVERSIONS_H
#define PLCBENCH_SPEC_EXPRESSION_CONVERSIONS_H

#include "spec/expression/value.h"

bool conversion_exists(const char *name);
struct value conversion_call(const struct frame *frame, const char *name, struct value value,
                             struct place place);

#endif
