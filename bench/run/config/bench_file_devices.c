/* The `devices` block of a bench file. Each driver reads its own keys. */
#include "drivers/table.h"
#include "run/config/bench_file.h"

enum {
    MAX_DEVICES = 64
};

static bool check_against_earlier(const struct bench *bench, const struct device *device,
                                  struct place place, struct error *error)
{
    for (size_t i = 0; device->type->check_sibling && i < device->index; i++) {
        const struct device *earlier = bench_device(bench, i);
        if (device_shares_link(device, earlier) &&
            !device->type->check_sibling(device, earlier, place, error))
            return false;
    }
    return true;
}

static bool read_device(struct bench *bench, const struct node *name, const struct node *node,
                        struct error *error)
{
    struct device *device = bench_add_device(bench, name->text);
    return name_check(name->text, name->place, error) && node_expect_map(node, "a device", error) &&
           drivers_choose(device, node, error) &&
           device->type->read_settings(device, node, bench->folder, error) &&
           check_against_earlier(bench, device, name->place, error);
}

bool bench_read_devices(struct bench *bench, const struct node *devices, struct error *error)
{
    if (!node_expect_map(devices, "devices", error))
        return false;
    if (node_count(devices) == 0 || node_count(devices) > MAX_DEVICES)
        return error_at(error, devices->place, "list from 1 to %d devices", MAX_DEVICES);
    for (size_t i = 0; i < node_count(devices); i++) {
        if (!read_device(bench, node_key(devices, i), node_value(devices, i), error))
            return false;
    }
    return true;
}
