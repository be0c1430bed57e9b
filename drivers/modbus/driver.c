/* The driver for one Modbus unit, over TCP or RTU. */
#include "drivers/host.h"
#include "drivers/modbus/registers.h"
#include "drivers/modbus/server.h"
#include "drivers/modbus/starter.h"
#include "drivers/modbus/warnings.h"

struct modbus_driver {
    struct driver driver;
    struct modbus_unit unit;
    struct modbus_registers *registers;
    GArray *writes; /* those of the inputs, then that of the reset */
    size_t input_writes;
    GArray *spanning_reads;
    GArray *exact_reads;
    bool refuses_gaps;
    bool has_read;
    bool has_read_back;
    bool ignores_read_back;
    GArray *counter;
    struct modbus_data data;
};

static const struct modbus_block *block_at(const GArray *blocks, size_t index)
{
    return &g_array_index(blocks, struct modbus_block, index);
}

static void store(const struct modbus_data *data, const struct modbus_block *block,
                  const struct point *point, struct values *values)
{
    const struct modbus_address *address = modbus_address(point);
    size_t position = address->number - block->address;
    if (point->is_numeric)
        point_store_number(
            point,
            modbus_get_number(&data->registers[position], point->quantity.type, address->order),
            values);
    else if (area_holds_registers(address->area))
        point_store(point, (data->registers[position] >> address->bit) & 1, values);
    else
        point_store(point, data->bits[position], values);
}

static bool modbus_driver_claim(struct driver *driver, struct locks *locks, struct error *error)
{
    struct modbus_link *link = ((struct modbus_driver *)driver)->unit.link;
    bool is_claimed = modbus_link_claim(link, locks, error);
    driver->is_simulator = host_is_simulated(link->addresses, link->device->port);
    return is_claimed;
}

static bool modbus_driver_write(struct driver *driver, size_t which, const struct levels *levels,
                                struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    const struct modbus_block *block = block_at(self->writes, which);
    bool asserts_reset = which >= self->input_writes && levels->reset;
    enum modbus_insistence insistence = asserts_reset ? INSIST_IF_ANSWERED : INSIST_ALWAYS;
    if (area_holds_registers(block->area))
        return modbus_registers_write(self->registers, block, levels, insistence, error);
    for (size_t i = 0; i < block->points->len; i++) {
        const struct point *point = point_at(block->points, i);
        self->data.bits[modbus_address(point)->number - block->address] =
            point_wire_level(point, levels);
    }
    return modbus_unit_write(&self->unit, block, insistence, &self->data, error);
}

static bool read_blocks(struct modbus_driver *self, const GArray *blocks, size_t count,
                        enum modbus_insistence insistence, struct values *values,
                        struct error *error)
{
    unsigned offset = blocks == self->writes ? self->unit.device->read_back_offset : 0;
    for (size_t i = 0; i < count; i++) {
        const struct modbus_block *block = block_at(blocks, i);
        if (!modbus_unit_read(&self->unit, block, offset, insistence, &self->data, error))
            return false;
        for (size_t j = 0; j < block->points->len; j++)
            store(&self->data, block, point_at(block->points, j), values);
    }
    return true;
}

static bool modbus_driver_read(struct driver *driver, struct values *outputs, struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    const GArray *blocks = self->refuses_gaps ? self->exact_reads : self->spanning_reads;
    driver->reads_in_parts = blocks->len > 1;
    if (!modbus_registers_check(self->registers, error))
        return false;
    if (read_blocks(self, blocks, blocks->len, INSIST_ALWAYS, outputs, error)) {
        self->has_read = true;
        return true;
    }
    /* One request sees all outputs at one instant, but a device may refuse the gaps in it. */
    if (!modbus_fault_is_refusal(self->unit.link->last_fault) || self->has_read ||
        blocks->len == self->exact_reads->len)
        return false;
    self->refuses_gaps = true;
    return modbus_driver_read(driver, outputs, error);
}

/* Unless the bench file asks for it, a device may ignore this, and is then not asked again. */
static bool modbus_driver_read_back(struct driver *driver, struct values *inputs,
                                    struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    bool is_due = self->unit.device->read_back || self->has_read_back;
    if (self->ignores_read_back)
        return error_set(error, ERROR_BENCH, "it does not answer a read of its inputs");
    bool has_read = read_blocks(self, self->writes, self->input_writes,
                                is_due ? INSIST_ALWAYS : INSIST_ONCE, inputs, error);
    self->has_read_back |= has_read;
    self->ignores_read_back = !has_read && !is_due && self->has_read &&
                              self->unit.link->last_fault.kind == MODBUS_NO_REPLY;
    return has_read;
}

static bool modbus_driver_read_counter(struct driver *driver, uint16_t *count, struct error *error)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    if (!modbus_unit_read(&self->unit, block_at(self->counter, 0), 0, INSIST_ALWAYS, &self->data,
                          error))
        return false;
    *count = self->data.registers[0];
    return true;
}

static void modbus_driver_destroy(struct driver *driver)
{
    struct modbus_driver *self = (struct modbus_driver *)driver;
    modbus_link_release(self->unit.link);
    modbus_registers_free(self->registers);
    g_array_unref(self->writes);
    g_array_unref(self->spanning_reads);
    g_array_unref(self->exact_reads);
    g_array_unref(self->counter);
    g_free(self);
}

static bool drives_a_wide_number(const struct device *device)
{
    for (size_t i = 0; i < device->points->len; i++) {
        const struct point *point = point_at(device->points, i);
        if (point_is_driven(point) && modbus_width(point) > 1)
            return true;
    }
    return false;
}

/* Reading back a longer block takes several requests, which could cut a number in two. */
static GArray *blocks_for(const struct device *device, enum point_role role, enum block_rule rule)
{
    GArray *blocks = modbus_blocks_new();
    bool is_read = role != POINT_INPUT || drives_a_wide_number(device);
    modbus_blocks_add(blocks, device->points, role, rule,
                      is_read ? modbus_device(device)->max_read : UINT_MAX);
    return blocks;
}

/* A device that takes only some reads is sure to take the one that the bench file is made for. */
static void choose_probe(struct modbus_driver *self)
{
    const GArray *const candidates[] = {self->writes, self->counter, self->spanning_reads};
    self->unit.probe.device = self->unit.device;
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (candidates[i]->len > 0)
            modbus_unit_choose_probe(&self->unit, block_at(candidates[i], 0));
    }
}

static void plan_requests(struct modbus_driver *self, const struct device *device)
{
    self->writes = blocks_for(device, POINT_INPUT,
                              self->unit.device->write_single ? BLOCKS_SINGLE : BLOCKS_CONTIGUOUS);
    self->input_writes = self->writes->len;
    modbus_blocks_add(self->writes, device->points, POINT_RESET, BLOCKS_SINGLE, 1);
    for (size_t i = 0; i < self->writes->len; i++)
        driver_add_write(&self->driver, block_at(self->writes, i)->points);

    self->spanning_reads = blocks_for(device, POINT_OUTPUT, BLOCKS_SPANNING);
    self->exact_reads = blocks_for(device, POINT_OUTPUT, BLOCKS_CONTIGUOUS);
    self->counter = blocks_for(device, POINT_SCAN_COUNTER, BLOCKS_SINGLE);
    choose_probe(self);
}

static struct driver *modbus_driver_new(const struct driver_request *request)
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
    const struct modbus_device *settings = modbus_device(request->device);
    struct modbus_driver *self = g_new0(struct modbus_driver, 1);
    driver_init(&self->driver, &OPERATIONS);
    self->driver.verification = (struct verification){
        .is_required = settings->read_back,
        .patience = settings->timeout,
        .advice = "check its address and 'read_back_offset', and that nothing else writes to it",
    };
    self->unit = (struct modbus_unit){
        .device = settings,
        .link = sibling ? modbus_link_share(sibling->unit.link) : modbus_link_new(settings),
        .trouble = &self->driver.trouble,
    };
    self->registers = modbus_registers_new(&self->unit, request->device->points);
    plan_requests(self, request->device);
    return &self->driver;
}

const struct driver_type modbus_driver_type = {
    .read_settings = modbus_read_settings,
    .free_settings = modbus_free_settings,
    .check_sibling = modbus_check_sibling,
    .read_address = modbus_read_address,
    .carries_numbers = true,
    .counts_scans = true,
    .overlap = modbus_overlap,
    .advise = modbus_warn_of_point,
    .advice_for_retries =
        "check the cable and its termination, or give the device a 'gap' or a longer 'timeout'",
    .starter = &MODBUS_STARTER,
    .new_driver = modbus_driver_new,
    .new_server = modbus_server_new,
};
