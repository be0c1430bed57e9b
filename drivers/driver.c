#include "drivers/driver_type.h"

struct driver *driver_new(const struct driver_request *request)
{
    return request->device->type->new_driver(request);
}

void driver_free(struct driver *driver)
{
    if (!driver)
        return;
    g_array_unref(driver->writes);
    driver->operations->destroy(driver);
}

void driver_init(struct driver *driver, const struct driver_operations *operations)
{
    driver->operations = operations;
    driver->writes = g_array_new(FALSE, TRUE, sizeof(struct write_contents));
}

void driver_add_write(struct driver *driver, const GPtrArray *points)
{
    struct write_contents carried = {0};
    for (size_t i = 0; i < points->len; i++) {
        const struct point *point = point_at(points, i);
        if (point->role == POINT_INPUT)
            bits_set(&carried.inputs, point->index, true);
        carried.reset |= point->role == POINT_RESET;
    }
    g_array_append_val(driver->writes, carried);
}
