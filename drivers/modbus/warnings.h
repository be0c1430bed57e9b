/* Addresses that Modbus allows, but that devices or their manuals often make a trap of. */
#ifndef PLCBENCH_DRIVERS_MODBUS_WARNINGS_H
#define PLCBENCH_DRIVERS_MODBUS_WARNINGS_H

#include "drivers/modbus/settings.h"

/* Adds new strings. */
void modbus_warn_of_point(const struct point *point, GPtrArray *warnings);

#endif
