#include "drivers/gpio/lookup.h"

#include <errno.h>
#include <glob.h>
#include <gpiod.h>
#include <string.h>
#include <sys/stat.h>

#define CHIP_FILES "/dev/gpiochip"

struct gpiod_chip *gpio_open_chip(const char *path, struct gpio_chip_facts *facts,
                                  struct error *error)
{
    struct gpiod_chip *chip = gpiod_chip_open(path);
    if (chip && gpio_chip_describe(chip, facts))
        return chip;
    if (errno == EACCES || errno == EPERM)
        error_set(error, ERROR_BENCH,
                  "no permission to open %s; install the udev rule 60-plcbench.rules and join "
                  "the group 'gpio'",
                  path);
    else
        error_system(error, ERROR_BENCH, "cannot open %s", path);
    if (chip)
        gpiod_chip_close(chip);
    return NULL;
}

/* Raspberry Pi OS links gpiochip4 to gpiochip0, for programs that were written for the Pi 5. */
static bool repeats_earlier_chip(const glob_t *paths, size_t index)
{
    struct stat chip;
    struct stat earlier;
    if (stat(paths->gl_pathv[index], &chip) != 0)
        return false;
    for (size_t i = 0; i < index; i++) {
        if (stat(paths->gl_pathv[i], &earlier) == 0 && earlier.st_rdev == chip.st_rdev)
            return true;
    }
    return false;
}

/* Gives the path of the only chip with this name or label. */
static char *search_chips(const glob_t *paths, const char *wanted, struct error *error)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    const char *found = NULL;
    bool opened_all = true;
    for (size_t i = 0; i < paths->gl_pathc; i++) {
        if (repeats_earlier_chip(paths, i))
            continue;
        struct gpio_chip_facts facts;
        struct gpiod_chip *chip = gpio_open_chip(paths->gl_pathv[i], &facts, error);
        opened_all &= chip != NULL;
        if (!chip)
            continue;
        gpiod_chip_close(chip);
        g_string_append_printf(seen, " %s (%s)", facts.name.text, facts.label.text);
        if (strcmp(wanted, facts.name.text) != 0 && strcmp(wanted, facts.label.text) != 0)
            continue;
        if (found) {
            error_set(error, ERROR_BENCH, "%s and %s both have this label; give a name or a path",
                      found, paths->gl_pathv[i]);
            return NULL;
        }
        found = paths->gl_pathv[i];
    }
    if (!found && opened_all)
        error_set(error, ERROR_BENCH, "no chip has this name or label; this machine has:%s",
                  seen->len > 0 ? seen->str : " none");
    return g_strdup(found);
}

char *gpio_lookup_chip(const char *wanted, struct error *error)
{
    if (g_path_is_absolute(wanted))
        return g_strdup(wanted);
    g_autofree char *file = g_strconcat("/dev/", wanted, NULL);
    if (g_str_has_prefix(file, CHIP_FILES) && g_file_test(file, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&file);
    glob_t paths = {0};
    int problem = glob(CHIP_FILES "*", 0, NULL, &paths);
    char *path = NULL;
    if (problem == 0 || problem == GLOB_NOMATCH)
        path = search_chips(&paths, wanted, error);
    else
        error_set(error, ERROR_BENCH, "cannot list the chips in /dev");
    globfree(&paths);
    return path;
}

bool gpio_lookup_line(struct gpiod_chip *chip, const struct gpio_chip_facts *facts,
                      const struct point *point, unsigned *offset, struct error *error)
{
    const struct gpio_address *address = gpio_address(point);
    if (!address->name) {
        *offset = address->offset;
        return *offset < facts->line_count ||
               error_set(error, ERROR_BENCH, "'%s' is on line %u, but the chip has only %u lines",
                         point->name, *offset, facts->line_count);
    }
    bool found = false;
    for (unsigned i = 0; i < facts->line_count; i++) {
        struct gpio_line_facts line;
        if (!gpio_chip_describe_line(chip, i, &line))
            return error_system(error, ERROR_BENCH, "cannot look at line %u", i);
        if (strcmp(line.name.text, address->name) != 0)
            continue;
        if (found)
            return error_set(error, ERROR_BENCH,
                             "lines %u and %u are both called %s; give '%s' an offset instead",
                             *offset, i, address->name, point->name);
        found = true;
        *offset = i;
    }
    return found || error_set(error, ERROR_BENCH,
                              "no line is called %s, as '%s' needs; 'gpioinfo' lists the names",
                              address->name, point->name);
}
