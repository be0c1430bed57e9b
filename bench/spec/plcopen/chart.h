/* SFC: one evolution in each scan, and a selection's branches by priority, then left to right. */
#ifndef PLCBENCH_SPEC_PLCOPEN_CHART_H
#define PLCBENCH_SPEC_PLCOPEN_CHART_H

#include "spec/plcopen/code.h"

bool chart_compile(const struct frame *frame, const xmlNode *language);
/* Whether an element is part of the chart itself, rather than of a network beside it. */
bool chart_owns(const xmlNode *element);

#endif
