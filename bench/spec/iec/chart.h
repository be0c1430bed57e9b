/* A sequential function chart, drawn or written: one evolution in each scan. */
#ifndef PLCBENCH_SPEC_IEC_CHART_H
#define PLCBENCH_SPEC_IEC_CHART_H

#include "spec/iec/step_times.h"

void chart_compile(const struct frame *frame, const struct chart *chart);

/* Of a step whose chart is being compiled; NULL if there is none. */
struct step_state *chart_find_step(const struct frame *frame, const char *name);

#endif
