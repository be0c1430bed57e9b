/* The smallest driver: a board on which a jumper joins input pin k to output pin k. */
#include "base/texts.h"
#include "drivers/driver_type.h"

struct jumpers {
    struct driver driver;
    const struct device *device;
    struct bits pins;
};

static unsigned pin_of(const struct point *point)
{
    return *(const unsigned *)point->address;
}

static bool read_settings(struct device *device, const struct node *node,
                          const char *folder G_GNUC_UNUSED, struct error *error)
{
    unsigned *pin_count = g_new0(unsigned, 1);
    device->settings = pin_count;
    if (!node_expect_keys(node, "a jumper board", WORDS("driver", "pins"), error) ||
        !field_require(node, "pins", error) ||
        !field_number(node, "pins", 1, MAX_SIGNALS, pin_count, error))
        return false;
    device->description = g_strdup_printf("a board of %u jumpers", *pin_count);
    return true;
}

static bool read_address(struct point *point, const struct node *node, struct error *error)
{
    unsigned pin_count = *(const unsigned *)point->device->settings;
    point->address = g_new0(unsigned, 1);
    if (!point_expect_keys(node, "a jumper's end", WORDS("pin"), error) ||
        !field_require(node, "pin", error) ||
        !field_number(node, "pin", 0, pin_count - 1, point->address, error))
        return false;
    point->description = g_strdup_printf("pin %u", pin_of(point));
    return true;
}

static bool overlap(const struct point *a, const struct point *b)
{
    return pin_of(a) == pin_of(b) && point_is_driven(a) == point_is_driven(b);
}

static void advise(const struct point *point, GPtrArray *warnings)
{
    if (point->invert)
        texts_add(warnings, "'%s' is inverted, which no jumper does", point->name);
}

/* It exists only in this process. A real device is locked here, with locks_take(). */
static bool claim(struct driver *driver G_GNUC_UNUSED, struct locks *locks G_GNUC_UNUSED,
                  struct error *error G_GNUC_UNUSED)
{
    return true;
}

static bool write_pins(struct driver *driver, size_t which G_GNUC_UNUSED,
                       const struct levels *levels, struct error *error G_GNUC_UNUSED)
{
    struct jumpers *self = (struct jumpers *)driver;
    for (size_t i = 0; i < self->device->points->len; i++) {
        const struct point *point = point_at(self->device->points, i);
        if (point_is_driven(point))
            bits_set(&self->pins, pin_of(point), point_wire_level(point, levels));
    }
    return true;
}

static bool read_pins(struct driver *driver, struct values *outputs,
                      struct error *error G_GNUC_UNUSED)
{
    const struct jumpers *self = (struct jumpers *)driver;
    for (size_t i = 0; i < self->device->points->len; i++) {
        const struct point *point = point_at(self->device->points, i);
        if (point->role == POINT_OUTPUT)
            point_store(point, bits_get(self->pins, pin_of(point)), outputs);
    }
    return true;
}

static void destroy(struct driver *driver)
{
    g_free(driver);
}

static struct driver *new_driver(const struct driver_request *request)
{
    static const struct driver_operations OPERATIONS = {
        .claim = claim, .write = write_pins, .read = read_pins, .destroy = destroy};
    struct jumpers *self = g_new0(struct jumpers, 1);
    driver_init(&self->driver, &OPERATIONS);
    driver_add_write(&self->driver, request->device->points);
    self->device = request->device;
    return &self->driver;
}

const struct driver_type jumpers_driver_type = {
    .read_settings = read_settings,
    .read_address = read_address,
    .overlap = overlap,
    .advise = advise,
    .new_driver = new_driver,
};
