/* Running a POU's body, and calling the instances in it. */
#ifndef PLCBENCH_SPEC_IEC_CALLS_H
#define PLCBENCH_SPEC_IEC_CALLS_H

#include "spec/iec/compiler.h"

/* Adds the frame's POU to the error, unless an inner one is named already. Returns false. */
bool call_blame(const struct frame *frame);
/* Runs the frame's own POU. */
bool call_body(const struct frame *frame);
/* Calls an instance whose inputs have been passed. */
bool call_instance(const struct frame *caller, struct instance *instance, struct place place);

#endif
