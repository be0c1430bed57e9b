/* Makes a scan program of one POU. */
#ifndef PLCBENCH_SPEC_IEC_COMPILE_H
#define PLCBENCH_SPEC_IEC_COMPILE_H

#include "spec/choice.h"
#include "spec/iec/compiler.h"

/* Fills an empty program. */
bool iec_compile(const struct library *library, struct pou pou, const struct spec_choice *choice,
                 struct program *program, struct error *error);

#endif
