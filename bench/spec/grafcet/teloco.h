/* A Grafcet in Teloco-style text. */
#ifndef PLCBENCH_SPEC_GRAFCET_TELOCO_H
#define PLCBENCH_SPEC_GRAFCET_TELOCO_H

#include "base/source.h"
#include "spec/program.h"

/* Fills an empty program. */
bool spec_read_teloco(const struct source *source, struct program *program, struct error *error);

#endif
