/* The action blocks of an SFC, with the action control of IEC 61131-3. */
#ifndef PLCBENCH_SPEC_PLCOPEN_ACTIONS_H
#define PLCBENCH_SPEC_PLCOPEN_ACTIONS_H

#include "spec/plcopen/layout.h"

bool actions_compile(const struct frame *frame, const struct layout *layout);
/* The POU's <action> of this name, or NULL. */
const xmlNode *actions_find(const struct frame *frame, const char *name);

#endif
