/* GPIO through libgpiod 1.x. */
#include "drivers/gpio/chip.h"

#include <gpiod.h>

struct gpio_request {
    struct gpiod_line_bulk bulk;
};

const bool GPIO_REQUESTS_CAN_MIX_SETTINGS = false;

bool gpio_chip_describe(struct gpiod_chip *chip, struct gpio_chip_facts *facts)
{
    facts->name = gpio_text(gpiod_chip_name(chip));
    facts->label = gpio_text(gpiod_chip_label(chip));
    facts->line_count = gpiod_chip_num_lines(chip);
    return true;
}

bool gpio_chip_describe_line(struct gpiod_chip *chip, unsigned offset,
                             struct gpio_line_facts *facts)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip, offset);
    if (!line)
        return false;
    facts->name = gpio_text(gpiod_line_name(line));
    facts->holder = gpio_text(gpiod_line_consumer(line));
    facts->is_used = gpiod_line_is_used(line);
    return true;
}

static int flags_for(const struct gpio_line_settings *line)
{
    static const int BIASES[] = {
        [BIAS_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
        [BIAS_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
        [BIAS_DISABLED] = GPIOD_LINE_REQUEST_FLAG_BIAS_DISABLE,
    };
    static const int DRIVES[] = {
        [DRIVE_OPEN_DRAIN] = GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN,
        [DRIVE_OPEN_SOURCE] = GPIOD_LINE_REQUEST_FLAG_OPEN_SOURCE,
    };
    return BIASES[line->bias] | DRIVES[line->drive];
}

struct gpio_request *gpio_request_new(struct gpiod_chip *chip,
                                      const struct gpio_line_settings *lines, size_t count)
{
    unsigned offsets[MAX_LINES_PER_REQUEST];
    int levels[MAX_LINES_PER_REQUEST];
    for (size_t i = 0; i < count; i++) {
        offsets[i] = lines[i].offset;
        levels[i] = lines[i].level;
    }
    const struct gpiod_line_request_config config = {
        .consumer = GPIO_CONSUMER,
        .request_type = lines[0].is_driven ? GPIOD_LINE_REQUEST_DIRECTION_OUTPUT
                                           : GPIOD_LINE_REQUEST_DIRECTION_INPUT,
        .flags = flags_for(&lines[0]),
    };
    struct gpiod_line_bulk bulk;
    if (gpiod_chip_get_lines(chip, offsets, (unsigned)count, &bulk) != 0 ||
        gpiod_line_request_bulk(&bulk, &config, levels) != 0)
        return NULL;
    struct gpio_request *request = g_new(struct gpio_request, 1);
    request->bulk = bulk;
    return request;
}

void gpio_request_free(struct gpio_request *request)
{
    gpiod_line_release_bulk(&request->bulk);
    g_free(request);
}

bool gpio_request_set(struct gpio_request *request, uint64_t levels)
{
    int values[MAX_LINES_PER_REQUEST];
    for (size_t i = 0; i < MAX_LINES_PER_REQUEST; i++)
        values[i] = (int)((levels >> i) & 1);
    return gpiod_line_set_value_bulk(&request->bulk, values) == 0;
}

bool gpio_request_get(struct gpio_request *request, uint64_t *levels)
{
    int values[MAX_LINES_PER_REQUEST] = {0};
    if (gpiod_line_get_value_bulk(&request->bulk, values) != 0)
        return false;
    *levels = 0;
    for (size_t i = 0; i < MAX_LINES_PER_REQUEST; i++)
        *levels |= (uint64_t)(values[i] != 0) << i;
    return true;
}
