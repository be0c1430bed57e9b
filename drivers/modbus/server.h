/* Serves a simulated PLC on Modbus TCP. */
#ifndef PLCBENCH_DRIVERS_MODBUS_SERVER_H
#define PLCBENCH_DRIVERS_MODBUS_SERVER_H

#include "drivers/server.h"

struct server *modbus_server_new(const struct server_request *request, struct error *error);

#endif
