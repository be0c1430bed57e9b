/* Reads and writes blocks of one unit, in requests of the sizes that it takes. */
#ifndef PLCBENCH_DRIVERS_MODBUS_UNIT_H
#define PLCBENCH_DRIVERS_MODBUS_UNIT_H

#include "drivers/modbus/blocks.h"
#include "drivers/modbus/link.h"

struct modbus_unit {
    const struct modbus_device *device;
    struct modbus_link *link;
    struct link_trouble *trouble;
    struct modbus_request probe;
};

/* Makes the first request for this block the read that the unit is expected to answer. */
void modbus_unit_choose_probe(struct modbus_unit *unit, const struct modbus_block *block);

/* `data` counts from the block's start. `offset` is added to the block's address. */
bool modbus_unit_read(const struct modbus_unit *unit, const struct modbus_block *block,
                      unsigned offset, enum modbus_insistence insistence, struct modbus_data *data,
                      struct error *error);
bool modbus_unit_write(const struct modbus_unit *unit, const struct modbus_block *block,
                       enum modbus_insistence insistence, struct modbus_data *data,
                       struct error *error);

#endif
