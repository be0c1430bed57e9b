/* Reads a plant file. */
#ifndef PLCBENCH_SPEC_PLANT_READ_H
#define PLCBENCH_SPEC_PLANT_READ_H

#include "spec/plant/library.h"
#include "spec/plant/plant.h"

/*
 * The source is from plant_open(). The signals are the PLC's, as the file `plc` has them. What
 * the reader has to say is in the motion's notices.
 */
struct plant *plant_read(const struct source *source, const struct signals *signals,
                         const char *plc, struct error *error);

#endif
