/* A PLC project: PLCopen XML, Structured Text, TwinCAT files, or a folder of the last two. */
#ifndef PLCBENCH_SPEC_FORMATS_PROJECT_H
#define PLCBENCH_SPEC_FORMATS_PROJECT_H

#include "base/source.h"
#include "spec/choice.h"
#include "spec/program.h"

/* Fills an empty program. `text` is the source's. */
bool spec_read_project(const struct source *source, const char *text,
                       const struct spec_choice *choice, struct program *program,
                       struct error *error);

#endif
