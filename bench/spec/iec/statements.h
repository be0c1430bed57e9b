/* Structured text: assignments, IF, and calls of function blocks. */
#ifndef PLCBENCH_SPEC_IEC_STATEMENTS_H
#define PLCBENCH_SPEC_IEC_STATEMENTS_H

#include "spec/iec/compiler.h"

/* The text, which may have comments, starts at `place`. */
bool statements_compile(const struct frame *frame, const char *source, struct place place);

#endif
