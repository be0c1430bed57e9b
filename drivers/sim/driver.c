/* Its operations take no time. */
#include "drivers/sim/sim.h"

#include "drivers/driver_type.h"

struct sim_settings {
    struct simulator *simulator;
};

struct sim_driver {
    struct driver driver;
    struct simulator *simulator;
    const GPtrArray *points;
    struct clock *clock;
};

static size_t signal_of(const struct point *point)
{
    return *(const size_t *)point->address;
}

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
        const struct point *point = point_at(self->points, i);
        if (point->role == POINT_INPUT)
            bits_set(&inputs, signal_of(point), point_wire_level(point, levels));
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
        const struct point *point = point_at(self->points, i);
        if (point->role == POINT_OUTPUT)
            point_store(point, bits_get(levels, signal_of(point)), outputs);
    }
    return true;
}

static void sim_destroy(struct driver *driver)
{
    g_free(driver);
}

static struct driver *sim_driver_new(const struct driver_request *request)
{
    static const struct driver_operations OPERATIONS = {
        .claim = sim_claim,
        .write = sim_write,
        .read = sim_read,
        .destroy = sim_destroy,
    };
    struct sim_driver *self = g_new0(struct sim_driver, 1);
    driver_init(&self->driver, &OPERATIONS);
    driver_add_write(&self->driver, request->device->points);
    self->simulator = ((const struct sim_settings *)request->device->settings)->simulator;
    self->points = request->device->points;
    self->clock = request->clock;
    return &self->driver;
}

void sim_set_up_device(struct device *device, struct simulator *simulator)
{
    static const struct driver_type TYPE = {.new_driver = sim_driver_new};
    struct sim_settings settings = {simulator};
    device->type = &TYPE;
    device->settings = g_memdup2(&settings, sizeof settings);
    device->description = g_strdup("simulated");
}

void sim_set_up_point(struct point *point, size_t signal)
{
    point->address = g_memdup2(&signal, sizeof signal);
    point->description = g_strdup_printf("signal %zu", signal);
}
