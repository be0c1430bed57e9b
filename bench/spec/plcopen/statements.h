/* Structured text: assignments, IF, and calls of function blocks. */
#ifndef PLCBENCH_SPEC_PLCOPEN_STATEMENTS_H
#define PLCBENCH_SPEC_PLCOPEN_STATEMENTS_H

#include "spec/plcopen/compiler.h"

/* Compiles the text inside an element. */
bool statements_compile(const struct frame *frame, const xmlNode *element);

#endif
