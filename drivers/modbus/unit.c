#include "drivers/modbus/unit.h"

#include <string.h>

/* The request that reads from `address` as far towards `end` as it may. It can start earlier. */
static struct modbus_request read_from(const struct modbus_device *device, enum modbus_area area,
                                       unsigned address, unsigned end)
{
    struct span fixed = device->read_spans[area];
    struct modbus_request request = {
        device, ACTION_READ, area, address, MIN(end - address, device->max_read), INSIST_ALWAYS};
    if (address >= fixed.address && address < fixed.address + fixed.count) {
        request.address = fixed.address;
        request.count = fixed.count;
    } else if (fixed.count > 0 && address < fixed.address) {
        request.count = MIN(request.count, fixed.address - address);
    }
    return request;
}

void modbus_unit_choose_probe(struct modbus_unit *unit, const struct modbus_block *block)
{
    unit->probe =
        read_from(unit->device, block->area, block->address, block->address + block->count);
}

static void copy_items(enum modbus_area area, struct modbus_data *to, unsigned to_index,
                       const struct modbus_data *from, unsigned from_index, unsigned count)
{
    if (area_holds_registers(area))
        memcpy(to->registers + to_index, from->registers + from_index, count * sizeof(uint16_t));
    else
        memcpy(to->bits + to_index, from->bits + from_index, count);
}

bool modbus_unit_read(const struct modbus_unit *unit, const struct modbus_block *block,
                      unsigned offset, enum modbus_insistence insistence, struct modbus_data *data,
                      struct error *error)
{
    struct modbus_data part;
    unsigned first = block->address + offset;
    unsigned end = first + block->count;
    for (unsigned next = first; next < end;) {
        struct modbus_exchange exchange = {read_from(unit->device, block->area, next, end),
                                           &unit->probe, &part, unit->trouble};
        exchange.request.insistence = insistence;
        if (!modbus_link_exchange(unit->link, &exchange, error))
            return false;
        unsigned skipped = next - exchange.request.address;
        unsigned count = MIN(exchange.request.count - skipped, end - next);
        copy_items(block->area, data, next - first, &part, skipped, count);
        next += count;
    }
    return true;
}

bool modbus_unit_write(const struct modbus_unit *unit, const struct modbus_block *block,
                       enum modbus_insistence insistence, struct modbus_data *data,
                       struct error *error)
{
    struct modbus_exchange exchange = {
        {unit->device, ACTION_WRITE, block->area, block->address, block->count, insistence},
        &unit->probe,
        data,
        unit->trouble,
    };
    return modbus_link_exchange(unit->link, &exchange, error);
}
