/* A Mealy machine as a KISS2 table. */
#ifndef PLCBENCH_SPEC_TABLES_KISS2_H
#define PLCBENCH_SPEC_TABLES_KISS2_H

#include "base/source.h"
#include "spec/program.h"

/* Fills an empty program. */
bool spec_read_kiss2(const struct source *source, struct program *program, struct error *error);

#endif
