/* Reads a specification in any supported format, which it tells from the contents. */
#ifndef PLCBENCH_SPEC_FORMATS_READ_H
#define PLCBENCH_SPEC_FORMATS_READ_H

#include "base/source.h"
#include "spec/choice.h"
#include "spec/program.h"

/* As source_open_as(), but the path may also be a folder of source files. */
struct source *spec_open(const char *path, const char *name, struct error *error);
struct program *spec_read(const struct source *source, const struct spec_choice *choice,
                          struct error *error);

#endif
