/* A drawn SFC, whose conditions may be written, named or wired. */
#ifndef PLCBENCH_SPEC_PLCOPEN_CHART_H
#define PLCBENCH_SPEC_PLCOPEN_CHART_H

#include "spec/plcopen/code.h"

void drawn_chart_compile(const struct frame *frame, const xmlNode *language);

#endif
