/* What CODESYS and TwinCAT add to an SFC: control flags, and actions that belong to one step. */
#ifndef PLCBENCH_SPEC_PLCOPEN_CODESYS_H
#define PLCBENCH_SPEC_PLCOPEN_CODESYS_H

#include "spec/plcopen/layout.h"

/* Applies SFCInit, SFCReset and SFCPause. `running` is enabled while the chart is not held. */
bool codesys_apply_flags(const struct frame *frame, const struct layout *layout,
                         struct frame *running);
bool codesys_compile_step_actions(const struct frame *frame, const struct layout *layout);

#endif
