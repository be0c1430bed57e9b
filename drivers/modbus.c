/* The driver for one Modbus unit, over TCP or RTU. */
#include "drivers/driver.h"

#include "drivers/modbus_blocks.h"
#include "drivers/modbus_link.h"

enum {
    REGISTER_BITS = 16
};

struct modbus_driver {
    struct driver driver;
    const struct device *device;
    struct modbus_link *link;
    GArray *writes; /* those of the inputs, then that of the reset */
    size_t input_writes;
    GArray *spanning_reads;
    GArray *exact_reads;
    bool refuses_gaps;
    bool has_read;
    GArray *counter;
    struct modbus_data data;
};

static const struct modbus_block *block_at(const GArray *blocks, size_t index)
{
    return &g_array_index(blocks, struct modbus_block, index);
}

static bool exchange(struct modbus_driver *self, enum modbus_action action,
                     const struct modbus_block *block, unsigned offset, struct error *error)
{
    struct modbus_request request = {
        .device = self->device,
        .action = action,
        .area = block->area,
        .address = block->address + offset,
        .count = block->count,
    };
    return modbus_link_exchange(self->link, &request, &self->data, error);
}

static void put_level(struct modbus_data *data, size_t position, const struct point *point,
                      bool level)
{
    uint16_t mask = (uint16_t)(1U << point->bit);
    if (area_holds_registers(point->area))
        data->registers[position] = (data->registers[position] & ~mask) | (level ? mask : 0);
    else
        data->bits[position] = level;
}

static bool get_level(const struct modbus_data *data, size_t position, const struct point *point)
{
    if (area_holds_registers(point->area))
        return (data->registers[position] >> point->bit) & 1;
    return data->bits[position];
}

static bool modbus_driver_claim(struct driver *driver, struct locks *locks, struct error *error)
{
    return modbus_link_claim(((struct modbus_driver *)driver)->link, locks, error);
}

static bool modbus_driver_write(struct driver *driver, size_t which, const struct levels *levels,
                                struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    const struct modbus_block *block = block_at(self->writes, which);

    /* The bits that are not ours are read afresh each time, since the PLC may change them. */
    bool shares_registers =
        area_holds_registers(block->area) && block->points->len < block->count * REGISTER_BITS;
    if (shares_registers &&
        !exchange(self, ACTION_READ, block, self->device->read_back_offset, error))
        return false;
    for (size_t i = 0; i < block->points->len; i++) {
        const struct point *point = g_ptr_array_index(block->points, i);
        put_level(&self->data, point->address - block->address, point,
                  point_wire_level(point, levels));
    }
    return exchange(self, ACTION_WRITE, block, 0, error);
}

static bool read_blocks(struct modbus_driver *self, const GArray *blocks, size_t count,
                        unsigned offset, struct bits *values, struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        const struct modbus_block *block = block_at(blocks, i);
        if (!exchange(self, ACTION_READ, block, offset, error))
            return false;
        for (size_t j = 0; j < block->points->len; j++) {
            const struct point *point = g_ptr_array_index(block->points, j);
            point_store(point, get_level(&self->data, point->address - block->address, point),
                        values);
        }
    }
    return true;
}

static bool modbus_driver_read(struct driver *driver, struct bits *outputs, struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    const GArray *blocks = self->refuses_gaps ? self->exact_reads : self->spanning_reads;
    if (read_blocks(self, blocks, blocks->len, 0, outputs, error)) {
        self->has_read = true;
        return true;
    }
    /* One request sees all outputs at one instant, but a device may refuse the gaps in it. */
    struct modbus_fault fault = self->link->last_fault;
    bool was_refused =
        fault.kind == MODBUS_EXCEPTION && (fault.number == MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS ||
                                           fault.number == MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE);
    if (!was_refused || self->has_read || blocks->len == self->exact_reads->len)
        return false;
    self->refuses_gaps = true;
    return modbus_driver_read(driver, outputs, error);
}

static bool modbus_driver_read_back(struct driver *driver, struct bits *inputs, struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    return read_blocks(self, self->writes, self->input_writes, self->device->read_back_offset,
                       inputs, error);
}

static bool modbus_driver_read_counter(struct driver *driver, uint16_t *count, struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    if (!exchange(self, ACTION_READ, block_at(self->counter, 0), 0, error))
        return false;
    *count = self->data.registers[0];
    return true;
}

static void modbus_driver_destroy(struct driver *driver)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    modbus_link_release(self->link);
    g_array_unref(self->writes);
    g_array_unref(self->spanning_reads);
    g_array_unref(self->exact_reads);
    g_array_unref(self->counter);
    g_free(self);
}

static GArray *blocks_for(const GPtrArray *points, enum point_role role, enum block_rule rule)
{
    GArray *blocks = modbus_blocks_new();
    modbus_blocks_add(blocks, points, role, rule);
    return blocks;
}

struct driver *modbus_driver_new(const struct driver_request *request)
{
    static const struct driver_operations OPERATIONS = {
        .claim = modbus_driver_claim,
        .write = modbus_driver_write,
        .read = modbus_driver_read,
        .read_back = modbus_driver_read_back,
        .read_counter = modbus_driver_read_counter,
        .destroy = modbus_driver_destroy,
    };
    const struct modbus_driver *sibling = (const struct modbus_driver *)request->sibling;
    struct modbus_driver *self = g_new0(struct modbus_driver, 1);
    driver_init(&self->driver, &OPERATIONS);
    self->device = request->device;
    self->link = sibling ? modbus_link_share(sibling->link) : modbus_link_new(request->device);

    self->writes = blocks_for(request->points, POINT_INPUT,
                              self->device->write_single ? BLOCKS_SINGLE : BLOCKS_CONTIGUOUS);
    self->input_writes = self->writes->len;
    modbus_blocks_add(self->writes, request->points, POINT_RESET, BLOCKS_SINGLE);
    for (size_t i = 0; i < self->writes->len; i++)
        driver_add_write(&self->driver, block_at(self->writes, i)->points);

    self->spanning_reads = blocks_for(request->points, POINT_OUTPUT, BLOCKS_SPANNING);
    self->exact_reads = blocks_for(request->points, POINT_OUTPUT, BLOCKS_CONTIGUOUS);
    self->counter = blocks_for(request->points, POINT_SCAN_COUNTER, BLOCKS_SINGLE);
    return &self->driver;
}
