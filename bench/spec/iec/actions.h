/* The actions of a chart: which there are, and in which order they run. */
#ifndef PLCBENCH_SPEC_IEC_ACTIONS_H
#define PLCBENCH_SPEC_IEC_ACTIONS_H

#include "spec/iec/compiler.h"

/* If they come first, they do all as in CODESYS; otherwise the evolution has been compiled. */
void actions_compile(const struct frame *frame, const struct chart *chart, bool come_first);

#endif
