/* Finds GPIO chips and lines by what the bench file calls them. An ambiguous name is an error. */
#ifndef PLCBENCH_DRIVERS_GPIO_LOOKUP_H
#define PLCBENCH_DRIVERS_GPIO_LOOKUP_H

#include "drivers/gpio/chip.h"

/*
 * `wanted` is a label, a name or a path. Returns the chip's path, as a new string. Several files
 * with one device number are one chip, which answers to the name of each.
 */
char *gpio_lookup_chip(const char *wanted, struct error *error);
/* Close the result with gpiod_chip_close(). */
struct gpiod_chip *gpio_open_chip(const char *path, struct gpio_chip_facts *facts,
                                  struct error *error);

bool gpio_lookup_line(struct gpiod_chip *chip, const struct gpio_chip_facts *facts,
                      const struct point *point, unsigned *offset, struct error *error);

#endif
