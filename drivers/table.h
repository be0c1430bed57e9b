/* Finds the drivers of table.def. One whose library was missing at the build is there in name. */
#ifndef PLCBENCH_DRIVERS_TABLE_H
#define PLCBENCH_DRIVERS_TABLE_H

#include "drivers/driver_type.h"

/* Sets a device's type and driver name from its `driver` key, or says what to install. */
bool drivers_choose(struct device *device, const struct node *node, struct error *error);
/* A new list of all their names. */
char **drivers_list_names(void);
/* The type of one of those; NULL, saying what to install, if it was left out of the build. */
const struct driver_type *drivers_find(const char *name, struct error *error);
/* The first type that can serve a simulated PLC. */
const struct driver_type *drivers_find_server(struct error *error);

#endif
