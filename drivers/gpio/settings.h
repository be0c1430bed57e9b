/* What a bench file says of a GPIO chip and its lines. A device's settings are the chip's name. */
#ifndef PLCBENCH_DRIVERS_GPIO_SETTINGS_H
#define PLCBENCH_DRIVERS_GPIO_SETTINGS_H

#include "drivers/driver_type.h"

enum bias {
    BIAS_AS_IS,
    BIAS_PULL_UP,
    BIAS_PULL_DOWN,
    BIAS_DISABLED,
};

enum drive {
    DRIVE_PUSH_PULL,
    DRIVE_OPEN_DRAIN,
    DRIVE_OPEN_SOURCE,
};

struct gpio_address {
    unsigned offset;
    char *name; /* if set, it stands in for `offset` */
    enum bias bias;
    enum drive drive;
};

static inline const struct gpio_address *gpio_address(const struct point *point)
{
    return point->address;
}

/* These are as `struct driver_type` has them. */
bool gpio_read_settings(struct device *device, const struct node *node, const char *folder,
                        struct error *error);
bool gpio_read_address(struct point *point, const struct node *node, struct error *error);
void gpio_free_address(void *address);
bool gpio_overlap(const struct point *a, const struct point *b);

#endif
