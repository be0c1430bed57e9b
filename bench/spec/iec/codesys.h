/* What CODESYS and TwinCAT add to a chart: control flags, and actions that belong to one step. */
#ifndef PLCBENCH_SPEC_IEC_CODESYS_H
#define PLCBENCH_SPEC_IEC_CODESYS_H

#include "spec/iec/compiler.h"

/* Applies SFCInit, SFCReset and SFCPause. Gives the frame in which the chart is not held. */
struct frame codesys_apply_flags(const struct frame *frame, const struct chart *chart);
void codesys_run_step_actions(const struct frame *frame, const struct chart *chart);

#endif
