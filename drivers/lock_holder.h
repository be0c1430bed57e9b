/* The process that has a lock. The kernel says who that is, so it cannot be misnamed. */
#ifndef PLCBENCH_DRIVERS_LOCK_HOLDER_H
#define PLCBENCH_DRIVERS_LOCK_HOLDER_H

#include "base/error.h"

/* In each, `peer` is a socket that is connected to the holder's lock. */

/* False only if the holder is sure to have no access to the device file at `path`. */
bool lock_holder_may_use(int peer, const char *path);

/* Raises an ERROR_BUSY that names the holder, or its job. `peer` is -1 if it was not reached. */
void lock_holder_blame(int peer, struct error *error);

#endif
