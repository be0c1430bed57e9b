/* The driver for a simulated PLC in the same process. Its operations take no time. */
#include "drivers/driver.h"

#include "spec/simulator.h"

struct sim_driver {
    struct driver driver;
    struct simulator *simulator;
    const GPtrArray *points;
    struct clock *clock;
};

static bool sim_claim(struct driver *driver G_GNUC_UNUSED, struct locks *locks G_GNUC_UNUSED,
                      struct error *error G_GNUC_UNUSED)
{
    return true;
}

static bool sim_write(struct driver *driver, size_t which G_GNUC_UNUSED,
                      const struct levels *levels, struct error *error G_GNUC_UNUSED)
{
    const struct sim_driver *self = (struct sim_driver *)driver;
    struct bits inputs = {0};
    for (size_t i = 0; i < self->points->len; i++) {
        const struct point *point = g_ptr_array_index(self->points, i);
        if (point->role == POINT_INPUT)
            bits_set(&inputs, point->address, point_wire_level(point, levels));
    }
    simulator_set_inputs(self->simulator, inputs, clock_now(self->clock));
    simulator_set_reset(self->simulator, levels->reset, clock_now(self->clock));
    return true;
}

static bool sim_read(struct driver *driver, struct bits *outputs, struct error *error G_GNUC_UNUSED)
{
    const struct sim_driver *self = (struct sim_driver *)driver;
    struct bits levels = simulator_outputs(self->simulator, clock_now(self->clock));
    for (size_t i = 0; i < self->points->len; i++) {
        const struct point *point = g_ptr_array_index(self->points, i);
        if (point->role == POINT_OUTPUT)
            point_store(point, bits_get(levels, point->address), outputs);
    }
    return true;
}

static void sim_destroy(struct driver *driver)
{
    g_free(driver);
}

struct driver *sim_driver_new(const struct driver_request *request)
{
    static const struct driver_operations OPERATIONS = {
        .claim = sim_claim,
        .write = sim_write,
        .read = sim_read,
        .destroy = sim_destroy,
    };
    struct sim_driver *self = g_new0(struct sim_driver, 1);
    driver_init(&self->driver, &OPERATIONS);
    driver_add_write(&self->driver, request->points);
    self->simulator = request->device->simulator;
    self->points = request->points;
    self->clock = request->clock;
    return &self->driver;
}
