/* What `plcbench init` writes for this driver. */
#ifndef PLCBENCH_DRIVERS_OPCUA_STARTER_H
#define PLCBENCH_DRIVERS_OPCUA_STARTER_H

#include "drivers/starter.h"

extern const struct starter OPCUA_STARTER;

#endif
