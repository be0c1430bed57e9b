/* Calls as Structured Text writes them. */
#ifndef PLCBENCH_SPEC_IEC_INVOCATIONS_H
#define PLCBENCH_SPEC_IEC_INVOCATIONS_H

#include "spec/iec/compiler.h"

/* As `call` of a struct resolver. */
bool invocation_evaluate(const struct frame *frame, const struct expression *call,
                         struct value *result);
/* As a statement: with or without its brackets. */
void invocation_run(const struct frame *frame, const struct expression *call);

#endif
