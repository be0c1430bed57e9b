/* What the GPIO driver needs of libgpiod. The build picks chip_v1.c or chip_v2.c. */
#ifndef PLCBENCH_DRIVERS_GPIO_CHIP_H
#define PLCBENCH_DRIVERS_GPIO_CHIP_H

#include "drivers/gpio/settings.h"

enum {
    MAX_LINES_PER_REQUEST = 64
};

#define GPIO_CONSUMER "plcbench"

struct gpiod_chip;
struct gpio_request;

struct gpio_text {
    char text[64];
};

struct gpio_chip_facts {
    struct gpio_text name;
    struct gpio_text label;
    unsigned line_count;
};

struct gpio_line_facts {
    struct gpio_text name;
    struct gpio_text holder;
    bool is_used;
};

struct gpio_line_settings {
    unsigned offset;
    bool is_driven;
    bool level; /* a driven line has it from the moment it is requested */
    enum bias bias;
    enum drive drive;
};

/* Whether one request may hold lines that differ in bias or drive. */
extern const bool GPIO_REQUESTS_CAN_MIX_SETTINGS;

/* Each that can fail returns NULL or false, with errno set. */
bool gpio_chip_describe(struct gpiod_chip *chip, struct gpio_chip_facts *facts);
bool gpio_chip_describe_line(struct gpiod_chip *chip, unsigned offset,
                             struct gpio_line_facts *facts);

/* The lines are all driven, or all not. */
struct gpio_request *gpio_request_new(struct gpiod_chip *chip,
                                      const struct gpio_line_settings *lines, size_t count);
void gpio_request_free(struct gpio_request *request);
/* One system call each. Bit k stands for the request's k-th line. */
bool gpio_request_set(struct gpio_request *request, uint64_t levels);
bool gpio_request_get(struct gpio_request *request, uint64_t *levels);

static inline struct gpio_text gpio_text(const char *text)
{
    struct gpio_text copy;
    g_strlcpy(copy.text, text ? text : "", sizeof copy.text);
    return copy;
}

#endif
