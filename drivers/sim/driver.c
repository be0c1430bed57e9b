/* Its operations take no time. */
#include "drivers/sim/sim.h"

#include "drivers/driver_type.h"

struct sim_settings {
    struct simulator *simulator;
};

struct sim_address {
    size_t signal; /* both as the program counts them */
    size_t number;
};

struct sim_driver {
    struct driver driver;
    struct simulator *simulator;
    const GPtrArray *points;
    struct clock *clock;
    bool has_been_reset; /* before that it has seen only the safe values, which are no test */
    bool keeps_order;    /* each output has the index that the program gives it */
};

static const struct sim_address *address_of(const struct point *point)
{
    return point->address;
}

static bool sim_claim(struct driver *driver G_GNUC_UNUSED, struct locks *locks G_GNUC_UNUSED,
                      struct error *error G_GNUC_UNUSED)
{
    return true;
}

static bool sim_write(struct driver *driver, size_t which G_GNUC_UNUSED,
                      const struct levels *levels, struct error *error G_GNUC_UNUSED)
{
    struct sim_driver *self = (struct sim_driver *)driver;
    struct values inputs = {0};
    for (size_t i = 0; i < self->points->len; i++) {
        const struct point *point = point_at(self->points, i);
        if (point->role == POINT_INPUT && point->is_numeric)
            inputs.numbers[address_of(point)->number] = point_wire_number(point, levels);
        else if (point->role == POINT_INPUT)
            bits_set(&inputs.bits, address_of(point)->signal, point_wire_level(point, levels));
    }
    simulator_set_inputs(self->simulator, &inputs, clock_now(self->clock));
    self->has_been_reset |= levels->reset;
    simulator_set_reset(self->simulator, levels->reset, clock_now(self->clock));
    return true;
}

static bool sim_read(struct driver *driver, struct values *outputs, struct error *error)
{
    const struct sim_driver *self = (struct sim_driver *)driver;
    struct values given;
    simulator_outputs(self->simulator, clock_now(self->clock),
                      self->keeps_order ? outputs : &given);
    for (size_t i = 0; !self->keeps_order && i < self->points->len; i++) {
        const struct point *point = point_at(self->points, i);
        if (point->role == POINT_OUTPUT && point->is_numeric)
            point_store_number(point, given.numbers[address_of(point)->number], outputs);
        else if (point->role == POINT_OUTPUT)
            point_store(point, bits_get(given.bits, address_of(point)->signal), outputs);
    }
    const struct check *check = simulator_failed_check(self->simulator);
    return !check || !self->has_been_reset ||
           error_set(error, ERROR_BENCH, "the simulated PLC stopped: %s:%u: %s", check->place.file,
                     check->place.line, check->problem);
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
    self->keeps_order = true;
    for (size_t i = 0; i < self->points->len; i++) {
        const struct point *point = point_at(self->points, i);
        self->keeps_order &=
            point->role != POINT_OUTPUT || point->index == address_of(point)->signal;
    }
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

void sim_set_up_point(struct point *point)
{
    struct sim_address address = {point->index, point->number};
    point->address = g_memdup2(&address, sizeof address);
    point->description = g_strdup_printf("signal %zu", point->index);
}
