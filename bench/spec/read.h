/* Reads a specification in any supported format, which it tells from the contents. */
#ifndef PLCBENCH_SPEC_READ_H
#define PLCBENCH_SPEC_READ_H

#include "base/source.h"
#include "spec/program.h"

struct program *spec_read(const struct source *source, struct error *error);

#endif
