#include "drivers/gpio/settings.h"

#include "base/words.h"

bool gpio_read_settings(struct device *device, const struct node *node, const char *folder,
                        struct error *error)
{
    const char *chip = "";
    if (!node_expect_keys(node, "a gpio device", WORDS("driver", "chip"), error) ||
        !field_require(node, "chip", error) || !field_text(node, "chip", &chip, error))
        return false;
    /* A label may hold a slash, so only these two beginnings make a path. */
    bool is_path = chip[0] == '/' || chip[0] == '.';
    char *name = is_path ? g_canonicalize_filename(chip, folder) : g_strdup(chip);
    device->settings = name;
    device->link = g_strdup(name);
    device->description = g_strdup_printf("GPIO chip %s", name);
    return true;
}

static void locate(struct point *point, const char *line, enum bias bias, enum drive drive)
{
    struct gpio_address *address = g_new0(struct gpio_address, 1);
    uint64_t offset = 0;
    *address = (struct gpio_address){.bias = bias, .drive = drive};
    if (words_parse_number(line, UINT16_MAX, &offset))
        address->offset = (unsigned)offset;
    else
        address->name = g_strdup(line);
    point->address = address;
    point->description = address->name ? g_strdup_printf("line %s", address->name)
                                       : g_strdup_printf("line %u", address->offset);
}

bool gpio_read_address(struct point *point, const struct node *node, struct error *error)
{
    const char *line = "";
    unsigned bias = BIAS_AS_IS;
    unsigned drive = DRIVE_PUSH_PULL;
    if (!point_expect_keys(node, "a GPIO signal", WORDS("line", "bias", "drive"), error) ||
        !field_require(node, "line", error) || !field_text(node, "line", &line, error) ||
        !field_choice(node, "bias", WORDS("as-is", "pull-up", "pull-down", "disabled"), &bias,
                      error) ||
        !field_choice(node, "drive", WORDS("push-pull", "open-drain", "open-source"), &drive,
                      error))
        return false;
    if (node_get(node, "drive") && !point_is_driven(point))
        return error_at(error, node->place, "the bench only reads '%s'; remove 'drive'",
                        point->name);
    locate(point, line, (enum bias)bias, (enum drive)drive);
    return true;
}

void gpio_free_address(void *address)
{
    g_free(((struct gpio_address *)address)->name);
    g_free(address);
}

bool gpio_overlap(const struct point *a, const struct point *b)
{
    return gpio_address(a)->offset == gpio_address(b)->offset &&
           g_strcmp0(gpio_address(a)->name, gpio_address(b)->name) == 0;
}
