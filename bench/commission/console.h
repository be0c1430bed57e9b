/* One live panel: the operator types, the inputs follow, and the outputs are shown as they change.
 */
#ifndef PLCBENCH_COMMISSION_CONSOLE_H
#define PLCBENCH_COMMISSION_CONSOLE_H

#include "run/step/rig.h"

/* It takes a claimed rig, and ends at `quit` or the end of input. The caller applies the safe
 * state. */
bool console_run(struct rig *rig, struct error *error);

#endif
