/* Where a point is in a Modbus unit's memory. */
#ifndef PLCBENCH_DRIVERS_MODBUS_ADDRESS_H
#define PLCBENCH_DRIVERS_MODBUS_ADDRESS_H

#include "drivers/driver_type.h"

enum modbus_area {
    AREA_COIL,
    AREA_DISCRETE,
    AREA_HOLDING,
    AREA_INPUT_REGISTER,
    AREA_COUNT,
};

struct modbus_address {
    enum modbus_area area;
    unsigned number; /* as on the wire, from 0 */
    unsigned bit;    /* within a register */
};

static inline const struct modbus_address *modbus_address(const struct point *point)
{
    return point->address;
}

bool area_holds_registers(enum modbus_area area);
const char *area_name(enum modbus_area area);

/* These are as `struct driver_type` has them. */
bool modbus_read_address(struct point *point, const struct node *node, struct error *error);
bool modbus_overlap(const struct point *a, const struct point *b);

#endif
