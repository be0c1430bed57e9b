/* Where a bench file says that one signal is wired. The device's driver reads the address. */
#include "base/yaml_quantity.h"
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

static bool refuse_keys(const struct node *node, const char *const *keys, const char *reason,
                        struct error *error)
{
    for (; *keys; keys++) {
        if (node_get(node, *keys))
            return error_at(error, node_get(node, *keys)->place, "%s remove '%s'", reason, *keys);
    }
    return true;
}

static bool read_type(struct bench *bench, const struct point *point, const struct node *node,
                      struct error *error)
{
    const char *const *types =
        WORDS("bool", "int16", "uint16", "int32", "uint32", "float32", "float64");
    unsigned type = 0;
    struct quantity quantity;
    if (!field_choice(node, "type", types, &type, error))
        return false;
    if (type == 0)
        return refuse_keys(node, WORDS("raw", "range", "unit", "tolerance"),
                           "with no 'type' a signal is Boolean; give it one such as int16, or",
                           error);
    if (point->role != POINT_INPUT && point->role != POINT_OUTPUT)
        return refuse_keys(node, WORDS("type"), "only an input or an output has a type;", error);
    if (!point->device->type->carries_numbers)
        return error_at(error, node_get(node, "type")->place,
                        "the driver '%s' carries no numbers; put '%s' on another device",
                        point->device->driver_name, point->name);
    if (number_type_named(types[type]) == NUMBER_FLOAT64 && !point->device->type->carries_float64)
        return error_at(error, node_get(node, "type")->place,
                        "the driver '%s' carries at most 32 bits; write 'type: float32'",
                        point->device->driver_name);
    return refuse_keys(node, WORDS("invert"), "a number is turned round with 'raw';", error) &&
           (point->role == POINT_OUTPUT ||
            refuse_keys(node, WORDS("tolerance"), "only an output has a tolerance;", error)) &&
           yaml_read_quantity(node, number_type_named(types[type]), &quantity, error) &&
           signals_make_numeric(&bench->signals, point->role == POINT_INPUT, quantity, node->place,
                                error);
}

static bool read_safe_value(struct point *point, const struct node *node, struct error *error)
{
    const struct node *safe = node_get(node, "safe");
    bool level = false;
    struct error problem;
    if (!point->is_numeric) {
        bool is_read = field_boolean(node, "safe", &level, error);
        point->safe = level;
        return is_read;
    }
    if (!field_real(node, "safe", &point->safe, error))
        return false;
    if (point->role != POINT_INPUT || quantity_check(&point->quantity, point->safe, &problem))
        return true;
    return safe ? error_at(error, safe->place, "safe: '%s' %s", safe->text, problem.message)
                : error_at(error, node->place,
                           "0 is outside the range of '%s'; add 'safe', its value between runs",
                           point->name);
}

static bool read_common_keys(struct point *point, const struct node *node, struct error *error)
{
    const char *label = NULL;
    if (!field_boolean(node, "invert", &point->invert, error) ||
        !read_safe_value(point, node, error) || !field_text(node, "description", &label, error))
        return false;
    point->label = g_strdup(label);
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
    if (role == POINT_SCAN_COUNTER && !device->type->counts_scans)
        return error_at(error, node->place,
                        "a scan counter is a register, which the driver '%s' cannot read; put it "
                        "on another device",
                        device->driver_name);
    if (!read_type(bench, point, node, error))
        return false;
    if (role == POINT_INPUT || role == POINT_OUTPUT)
        bench_number_point(bench, point);
    return device->type->read_address(point, node, error) && read_common_keys(point, node, error) &&
           check_no_overlap(bench, point, error);
}
