/* The driver for the lines of one GPIO chip. */
#include "drivers/gpio/lookup.h"
#include "drivers/gpio/starter.h"

#include <errno.h>
#include <gpiod.h>

/* Lines that are requested, and so set or read, together. */
struct line_group {
    GPtrArray *points;
    struct gpio_line_settings lines[MAX_LINES_PER_REQUEST];
    struct gpio_request *request;
};

struct gpio_driver {
    struct driver driver;
    const struct device *device;
    struct gpiod_chip *chip;
    GPtrArray *groups; /* the driven ones first, one for each write operation */
};

static void free_group(void *data)
{
    struct line_group *group = data;
    if (group->request)
        gpio_request_free(group->request);
    g_ptr_array_unref(group->points);
    g_free(group);
}

static bool can_join(const struct line_group *group, const struct point *point)
{
    const struct point *first = point_at(group->points, 0);
    return first->role == point->role && group->points->len < MAX_LINES_PER_REQUEST &&
           (GPIO_REQUESTS_CAN_MIX_SETTINGS ||
            (gpio_address(first)->bias == gpio_address(point)->bias &&
             gpio_address(first)->drive == gpio_address(point)->drive));
}

static struct line_group *group_for(struct gpio_driver *self, const struct point *point)
{
    for (size_t i = 0; i < self->groups->len; i++) {
        if (can_join(g_ptr_array_index(self->groups, i), point))
            return g_ptr_array_index(self->groups, i);
    }
    struct line_group *group = g_new0(struct line_group, 1);
    group->points = g_ptr_array_new();
    g_ptr_array_add(self->groups, group);
    return group;
}

static void group_points(struct gpio_driver *self, const GPtrArray *points, enum point_role role)
{
    for (size_t i = 0; i < points->len; i++) {
        struct point *point = g_ptr_array_index(points, i);
        if (point->role != role)
            continue;
        struct line_group *group = group_for(self, point);
        group->lines[group->points->len] = (struct gpio_line_settings){
            .is_driven = point_is_driven(point),
            .level = (point->safe != 0) != point->invert,
            .bias = gpio_address(point)->bias,
            .drive = gpio_address(point)->drive,
        };
        g_ptr_array_add(group->points, point);
    }
}

/* A name and an offset can mean one line, which the bench file alone does not show. */
static bool find_lines(struct gpio_driver *self, const struct gpio_chip_facts *facts,
                       struct error *error)
{
    g_autoptr(GHashTable) users = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < self->groups->len; i++) {
        struct line_group *group = g_ptr_array_index(self->groups, i);
        for (size_t j = 0; j < group->points->len; j++) {
            const struct point *point = point_at(group->points, j);
            unsigned *offset = &group->lines[j].offset;
            if (!gpio_lookup_line(self->chip, facts, point, offset, error))
                return false;
            const char *other = g_hash_table_lookup(users, GUINT_TO_POINTER(*offset));
            if (other)
                return error_set(error, ERROR_BENCH, "'%s' and '%s' are both on line %u; move one",
                                 other, point->name, *offset);
            g_hash_table_insert(users, GUINT_TO_POINTER(*offset), point->name);
        }
    }
    return true;
}

static bool gpio_claim(struct driver *driver, struct locks *locks, struct error *error)
{
    struct gpio_driver *self = (struct gpio_driver *)driver;
    struct gpio_chip_facts facts;
    g_clear_pointer(&self->chip, gpiod_chip_close);
    g_autofree char *path = gpio_lookup_chip(self->device->settings, error);
    self->chip = path ? gpio_open_chip(path, &facts, error) : NULL;
    if (!self->chip)
        return false;
    /* The kernel names a chip after its device number, whichever file it was opened by. */
    g_autofree char *key = g_strdup_printf("gpio/%s", facts.name.text);
    return locks_take_device(locks, key, path, error) && find_lines(self, &facts, error);
}

static bool explain_refusal(const struct gpio_driver *self, const struct line_group *group,
                            struct error *error)
{
    int cause = errno;
    for (size_t i = 0; cause == EBUSY && i < group->points->len; i++) {
        struct gpio_line_facts line;
        if (gpio_chip_describe_line(self->chip, group->lines[i].offset, &line) && line.is_used)
            return error_set(error, ERROR_BENCH,
                             "line %u, for '%s', is held by \"%s\"; stop that, or use another line",
                             group->lines[i].offset, point_at(group->points, i)->name,
                             line.holder.text[0] ? line.holder.text : "the kernel");
    }
    errno = cause;
    return error_system(error, ERROR_BENCH, "cannot request the lines");
}

static bool request_group(const struct gpio_driver *self, struct line_group *group,
                          struct error *error)
{
    if (!group->request)
        group->request = gpio_request_new(self->chip, group->lines, group->points->len);
    return group->request || explain_refusal(self, group, error);
}

static bool gpio_write(struct driver *driver, size_t which, const struct levels *levels,
                       struct error *error)
{
    const struct gpio_driver *self = (struct gpio_driver *)driver;
    struct line_group *group = g_ptr_array_index(self->groups, which);
    uint64_t wire = 0;
    for (size_t i = 0; i < group->points->len; i++)
        wire |= (uint64_t)point_wire_level(point_at(group->points, i), levels) << i;
    if (!request_group(self, group, error))
        return false;
    return gpio_request_set(group->request, wire) ||
           error_system(error, ERROR_BENCH, "cannot set the lines");
}

static bool gpio_read(struct driver *driver, struct values *outputs, struct error *error)
{
    const struct gpio_driver *self = (struct gpio_driver *)driver;
    for (size_t i = driver->writes->len; i < self->groups->len; i++) {
        struct line_group *group = g_ptr_array_index(self->groups, i);
        uint64_t wire = 0;
        if (!request_group(self, group, error))
            return false;
        if (!gpio_request_get(group->request, &wire))
            return error_system(error, ERROR_BENCH, "cannot read the lines");
        for (size_t j = 0; j < group->points->len; j++)
            point_store(point_at(group->points, j), (wire >> j) & 1, outputs);
    }
    return true;
}

static void gpio_destroy(struct driver *driver)
{
    struct gpio_driver *self = (struct gpio_driver *)driver;
    g_ptr_array_unref(self->groups);
    g_clear_pointer(&self->chip, gpiod_chip_close);
    g_free(self);
}

static struct driver *gpio_driver_new(const struct driver_request *request)
{
    static const struct driver_operations OPERATIONS = {
        .claim = gpio_claim,
        .write = gpio_write,
        .read = gpio_read,
        .destroy = gpio_destroy,
    };
    struct gpio_driver *self = g_new0(struct gpio_driver, 1);
    driver_init(&self->driver, &OPERATIONS);
    self->device = request->device;
    self->groups = g_ptr_array_new_with_free_func(free_group);
    group_points(self, request->device->points, POINT_INPUT);
    group_points(self, request->device->points, POINT_RESET);
    for (size_t i = 0; i < self->groups->len; i++) {
        const struct line_group *group = g_ptr_array_index(self->groups, i);
        driver_add_write(&self->driver, group->points);
    }
    group_points(self, request->device->points, POINT_OUTPUT);
    self->driver.reads_in_parts = self->groups->len > self->driver.writes->len + 1;
    return &self->driver;
}

const struct driver_type gpio_driver_type = {
    .read_settings = gpio_read_settings,
    .read_address = gpio_read_address,
    .free_address = gpio_free_address,
    .overlap = gpio_overlap,
    .starter = &GPIO_STARTER,
    .new_driver = gpio_driver_new,
};
