/* Where a bench file says that one signal is wired. The device's driver reads the address. */
#include "drivers/driver_type.h"
#include "run/config/bench_file.h"

static const struct device *choose_device(const struct bench *bench, const struct node *node,
                                          struct error *error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; i < bench->devices->len; i++)
        g_ptr_array_add(names, bench_device(bench, i)->name);
    g_ptr_array_add(names, NULL);
    unsigned device = 0;
    if (!node_expect_map(node, "a signal", error) ||
        (bench->devices->len > 1 && !field_require(node, "device", error)) ||
        !field_choice(node, "device", (const char *const *)names->pdata, &device, error))
        return NULL;
    return bench_device(bench, device);
}

static bool read_common_keys(struct point *point, const struct node *node, struct error *error)
{
    if (!field_boolean(node, "invert", &point->invert, error) ||
        !field_boolean(node, "safe", &point->safe, error))
        return false;
    if (point->role != POINT_INPUT && node_get(node, "safe"))
        return error_at(error, node_get(node, "safe")->place,
                        "only inputs have a safe value; remove 'safe'");
    if (point->role != POINT_SCAN_COUNTER && node_get(node, "wraps_at"))
        return error_at(error, node_get(node, "wraps_at")->place,
                        "only a scan counter wraps; remove 'wraps_at'");
    return field_number(node, "wraps_at", 2, UINT16_MAX + 1, &point->wraps_at, error);
}

/* An output on an input's address would only read back what the bench wrote, and always pass. */
static bool check_no_overlap(const struct bench *bench, const struct point *point,
                             struct error *error)
{
    for (size_t i = 0; bench_point(bench, i) != point; i++) {
        const struct point *other = bench_point(bench, i);
        bool may_meet =
            point->device == other->device || device_shares_link(point->device, other->device);
        if (may_meet && point->device->type->overlap(point, other))
            return error_at(error, point->place, "'%s' and '%s' (line %u) are both on %s; move one",
                            point->name, other->name, other->place.line, point->description);
    }
    return true;
}

bool bench_read_point(struct bench *bench, const char *name, enum point_role role,
                      const struct node *node, struct error *error)
{
    const struct device *device = choose_device(bench, node, error);
    if (!device)
        return false;
    struct point *point = bench_add_point(bench, device, name, role);
    point->place.line = node->place.line;
    point->place.column = node->place.column;
    if (role == POINT_INPUT || role == POINT_OUTPUT)
        point->index = names_intern(
            role == POINT_INPUT ? bench->signals.inputs : bench->signals.outputs, name);
    return device->type->read_address(point, node, error) && read_common_keys(point, node, error) &&
           check_no_overlap(bench, point, error);
}
