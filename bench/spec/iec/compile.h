/* Makes a scan program of one POU of a project. */
#ifndef PLCBENCH_SPEC_IEC_COMPILE_H
#define PLCBENCH_SPEC_IEC_COMPILE_H

#include "spec/choice.h"
#include "spec/program.h"
#include "spec/st/library.h"

/* Fills an empty program. If it fails, the error lists all that is in the way. */
bool iec_compile(const struct library *library, const struct spec_choice *choice,
                 struct program *program, struct error *error);

#endif
