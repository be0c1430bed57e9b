/* GPIO through libgpiod 2.x. */
#include "drivers/gpio/chip.h"

#include <errno.h>
#include <gpiod.h>

struct gpio_request {
    struct gpiod_line_request *lines;
};

const bool GPIO_REQUESTS_CAN_MIX_SETTINGS = true;

bool gpio_chip_describe(struct gpiod_chip *chip, struct gpio_chip_facts *facts)
{
    struct gpiod_chip_info *info = gpiod_chip_get_info(chip);
    if (!info)
        return false;
    facts->name = gpio_text(gpiod_chip_info_get_name(info));
    facts->label = gpio_text(gpiod_chip_info_get_label(info));
    facts->line_count = (unsigned)gpiod_chip_info_get_num_lines(info);
    gpiod_chip_info_free(info);
    return true;
}

bool gpio_chip_describe_line(struct gpiod_chip *chip, unsigned offset,
                             struct gpio_line_facts *facts)
{
    struct gpiod_line_info *info = gpiod_chip_get_line_info(chip, offset);
    if (!info)
        return false;
    facts->name = gpio_text(gpiod_line_info_get_name(info));
    facts->holder = gpio_text(gpiod_line_info_get_consumer(info));
    facts->is_used = gpiod_line_info_is_used(info);
    gpiod_line_info_free(info);
    return true;
}

static enum gpiod_line_value value_of(bool level)
{
    return level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

static bool add_line(struct gpiod_line_config *config, const struct gpio_line_settings *line)
{
    static const enum gpiod_line_bias BIASES[] = {GPIOD_LINE_BIAS_AS_IS, GPIOD_LINE_BIAS_PULL_UP,
                                                  GPIOD_LINE_BIAS_PULL_DOWN,
                                                  GPIOD_LINE_BIAS_DISABLED};
    static const enum gpiod_line_drive DRIVES[] = {
        GPIOD_LINE_DRIVE_PUSH_PULL, GPIOD_LINE_DRIVE_OPEN_DRAIN, GPIOD_LINE_DRIVE_OPEN_SOURCE};
    enum gpiod_line_direction direction =
        line->is_driven ? GPIOD_LINE_DIRECTION_OUTPUT : GPIOD_LINE_DIRECTION_INPUT;

    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    bool added = settings && gpiod_line_settings_set_direction(settings, direction) == 0 &&
                 gpiod_line_settings_set_bias(settings, BIASES[line->bias]) == 0 &&
                 gpiod_line_settings_set_drive(settings, DRIVES[line->drive]) == 0 &&
                 gpiod_line_settings_set_output_value(settings, value_of(line->level)) == 0 &&
                 gpiod_line_config_add_line_settings(config, &line->offset, 1, settings) == 0;
    gpiod_line_settings_free(settings);
    return added;
}

struct gpio_request *gpio_request_new(struct gpiod_chip *chip,
                                      const struct gpio_line_settings *lines, size_t count)
{
    struct gpiod_request_config *consumer = gpiod_request_config_new();
    struct gpiod_line_config *config = gpiod_line_config_new();
    bool configured = consumer && config;
    for (size_t i = 0; configured && i < count; i++)
        configured = add_line(config, &lines[i]);

    struct gpiod_line_request *granted = NULL;
    if (configured) {
        gpiod_request_config_set_consumer(consumer, GPIO_CONSUMER);
        granted = gpiod_chip_request_lines(chip, consumer, config);
    }
    int cause = errno;
    gpiod_line_config_free(config);
    gpiod_request_config_free(consumer);
    errno = cause;
    if (!granted)
        return NULL;
    struct gpio_request *request = g_new(struct gpio_request, 1);
    request->lines = granted;
    return request;
}

void gpio_request_free(struct gpio_request *request)
{
    gpiod_line_request_release(request->lines);
    g_free(request);
}

bool gpio_request_set(struct gpio_request *request, uint64_t levels)
{
    enum gpiod_line_value values[MAX_LINES_PER_REQUEST];
    for (size_t i = 0; i < MAX_LINES_PER_REQUEST; i++)
        values[i] = value_of((levels >> i) & 1);
    return gpiod_line_request_set_values(request->lines, values) == 0;
}

bool gpio_request_get(struct gpio_request *request, uint64_t *levels)
{
    enum gpiod_line_value values[MAX_LINES_PER_REQUEST] = {GPIOD_LINE_VALUE_INACTIVE};
    if (gpiod_line_request_get_values(request->lines, values) != 0)
        return false;
    *levels = 0;
    for (size_t i = 0; i < MAX_LINES_PER_REQUEST; i++)
        *levels |= (uint64_t)(values[i] == GPIOD_LINE_VALUE_ACTIVE) << i;
    return true;
}
