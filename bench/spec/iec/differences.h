/* With no dialect chosen: finds where choosing one would change what a POU does. */
#ifndef PLCBENCH_SPEC_IEC_DIFFERENCES_H
#define PLCBENCH_SPEC_IEC_DIFFERENCES_H

#include "spec/iec/pass.h"

/* The request has made `program`, whose notices this adds to. */
void differences_tell(const struct pass_request *request, struct program *program);

#endif
