/* Reads the variables of a POU's interface, and of every instance inside it. */
#ifndef PLCBENCH_SPEC_PLCOPEN_INTERFACE_H
#define PLCBENCH_SPEC_PLCOPEN_INTERFACE_H

#include "spec/plcopen/code.h"

/* As `declare` of a struct library. */
bool interface_declare(struct frame *frame, struct pou pou);

#endif
