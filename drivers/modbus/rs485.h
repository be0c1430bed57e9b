/* Turning an RS-485 transceiver round, between sending and listening. */
#ifndef PLCBENCH_DRIVERS_MODBUS_RS485_H
#define PLCBENCH_DRIVERS_MODBUS_RS485_H

#include "drivers/modbus/settings.h"

#include <linux/serial.h>
#include <modbus.h>

/* The context's port is open. */
bool rs485_set_direction(modbus_t *context, const struct serial_settings *serial,
                         struct error *error);

/* A kernel driver drops what its port cannot do, and reports success. This refuses the result. */
bool rs485_check_applied(const struct serial_rs485 *asked, const struct serial_rs485 *applied,
                         struct error *error);

#endif
