/* A PLC project in PLCopen XML. */
#ifndef PLCBENCH_SPEC_PLCOPEN_READ_H
#define PLCBENCH_SPEC_PLCOPEN_READ_H

#include "base/source.h"
#include "spec/choice.h"
#include "spec/program.h"

/* Fills an empty program. The choice may be NULL. */
bool spec_read_plcopen(const struct source *source, const struct spec_choice *choice,
                       struct program *program, struct error *error);

#endif
