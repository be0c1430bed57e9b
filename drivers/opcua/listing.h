/* Lists a server's variables, so that a bench file can name them. */
#ifndef PLCBENCH_DRIVERS_OPCUA_LISTING_H
#define PLCBENCH_DRIVERS_OPCUA_LISTING_H

#include "drivers/opcua/session.h"

/* See `browse` in driver.h. */
enum reply listing_make(struct session *session, const char *start, GPtrArray *lines,
                        struct error *error);

#endif
