/* A simulated PLC in the same process, as a device. No bench file names it. */
#ifndef PLCBENCH_DRIVERS_SIM_SIM_H
#define PLCBENCH_DRIVERS_SIM_SIM_H

#include "drivers/wiring.h"
#include "spec/simulator.h"

/* The simulator is not owned. */
void sim_set_up_device(struct device *device, struct simulator *simulator);
/* `signal` counts the program's inputs, or its outputs. */
void sim_set_up_point(struct point *point, size_t signal);

#endif
