#include "commission/browse.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "base/words.h"
#include "drivers/driver_type.h"

static const struct device *find_named(const struct bench *bench, const char *name)
{
    for (size_t i = 0; name && i < bench->devices->len; i++) {
        if (words_equal(bench_device(bench, i)->name, name))
            return bench_device(bench, i);
    }
    return NULL;
}

static const struct device *find_only(const struct bench *bench)
{
    const struct device *found = NULL;
    for (size_t i = 0; i < bench->devices->len; i++) {
        if (!bench_device(bench, i)->type->names_its_signals)
            continue;
        if (found)
            return NULL;
        found = bench_device(bench, i);
    }
    return found;
}

static bool list(const struct device *device, const char *start, GPtrArray *lines,
                 struct error *error)
{
    struct locks *locks = locks_new(LOCKS_OF_USERS);
    struct driver *driver = driver_new(&(struct driver_request){device, NULL, clock_system()});
    bool is_listed = driver->operations->claim(driver, locks, error) &&
                     driver->operations->browse(driver, start, lines, error);
    driver_free(driver);
    locks_free(locks);
    return is_listed ||
           error_prefix(error, "device '%s' (%s): ", device->name, device->description);
}

bool browse_print(const struct bench *bench, char *const *words, struct error *error)
{
    g_autoptr(GPtrArray) lines = texts_new();
    const struct device *device = find_named(bench, words[0]);
    char *const *rest = device ? words + 1 : words;
    if (!device)
        device = find_only(bench);
    if (!device || !device->type->names_its_signals || (rest[0] && rest[1]))
        return error_set(error, ERROR_INPUT,
                         "only an opcua device can be browsed; if %s has one, name it, as in: io "
                         "browse DEVICE [PATH]",
                         bench->path);
    if (!list(device, rest[0], lines, error))
        return false;
    for (size_t i = 0; i < lines->len; i++)
        say("%s", texts_at(lines, i));
    if (lines->len == 0)
        say_note("No variables lie below that.");
    return true;
}
