/* Groups points into as few Modbus requests as the protocol and the device allow. */
#ifndef PLCBENCH_DRIVERS_MODBUS_BLOCKS_H
#define PLCBENCH_DRIVERS_MODBUS_BLOCKS_H

#include "drivers/modbus/address.h"

struct modbus_block {
    enum modbus_area area;
    unsigned address;
    unsigned count;
    GPtrArray *points;
};

enum block_rule {
    BLOCKS_SINGLE,     /* one coil or register each */
    BLOCKS_CONTIGUOUS, /* no address that is not mapped */
    BLOCKS_SPANNING,   /* across gaps; for reading only */
};

/* Appends blocks for the points that have this role, in the order of their addresses. */
void modbus_blocks_add(GArray *blocks, const GPtrArray *points, enum point_role role,
                       enum block_rule rule, unsigned longest);
/* An empty array of `struct modbus_block`. */
GArray *modbus_blocks_new(void);

#endif
