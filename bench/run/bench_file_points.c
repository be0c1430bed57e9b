/* Where a bench file says that one signal is wired. */
#include "base/words.h"
#include "base/yaml_fields.h"
#include "run/bench_file.h"

#include <string.h>

/* The first four are in the order of `enum area`. */
#define ADDRESS_KEYS "coil", "discrete", "holding", "input_register", "ref"
enum {
    KEY_REF = 4
};

static bool read_device_name(const struct bench *bench, struct point *point,
                             const struct node *node, struct error *error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; i < bench->devices->len; i++)
        g_ptr_array_add(names, bench_device(bench, i)->name);
    g_ptr_array_add(names, NULL);
    unsigned device = 0;
    if ((bench->devices->len > 1 && !field_require(node, "device", error)) ||
        !field_choice(node, "device", (const char *const *)names->pdata, &device, error))
        return false;
    point->device = device;
    return true;
}

/* A reference counts from 1, after a first digit that names the area. */
static bool read_reference(struct point *point, const struct node *node, struct error *error)
{
    static const char AREA_DIGITS[] = "0143";
    if (!node_expect_text(node, "ref", error))
        return false;
    size_t length = strlen(node->text);
    const char *area = strchr(AREA_DIGITS, node->text[0]);
    uint64_t number = 0;
    if (!area || length < 5 || length > 6 ||
        !words_parse_number(node->text + 1, UINT16_MAX + 1, &number) || number == 0)
        return error_at(error, node->place,
                        "'%s' is not a reference; write five or six digits that count from 1, as "
                        "in 00001, 10001, 30001 or 400001, or give the address from 0 as 'coil'",
                        node->text);
    point->area = (enum area)(area - AREA_DIGITS);
    point->address = (unsigned)number - 1;
    return true;
}

static bool check_area(const struct point *point, const struct node *node, struct error *error)
{
    bool in_register = area_holds_registers(point->area);
    bool has_bit = node_get(node, "bit") != NULL;
    if (point_is_driven(point) && point->area != AREA_COIL && point->area != AREA_HOLDING)
        return error_at(error, node->place,
                        "the bench drives '%s', but Modbus cannot write this %s; use a coil or a "
                        "holding register",
                        point->name, area_name(point->area));
    if (point->role == POINT_SCAN_COUNTER)
        return (in_register && !has_bit) ||
               error_at(error, node->place,
                        "a scan counter is a whole register; use input_register or holding, "
                        "without 'bit'");
    if (in_register && !has_bit)
        return error_at(error, node->place, "say which bit of the register: add 'bit', 0 to 15");
    if (!in_register && has_bit)
        return error_at(error, node->place, "a %s is a single bit; remove 'bit'",
                        area_name(point->area));
    return true;
}

static bool read_modbus_address(const struct device *device, struct point *point,
                                const struct node *node, struct error *error)
{
    const char *const *keys = WORDS(ADDRESS_KEYS);
    unsigned key = 0;
    if (!node_expect_keys(node, "a Modbus signal",
                          WORDS("device", ADDRESS_KEYS, "bit", "invert", "safe", "wraps_at"),
                          error) ||
        !field_one_of(node, keys, &key, error) ||
        !field_number(node, "bit", 0, 15, &point->bit, error))
        return false;
    if (key == KEY_REF)
        return read_reference(point, node_get(node, "ref"), error) &&
               check_area(point, node, error);

    point->area = (enum area)key;
    unsigned highest = UINT16_MAX - (point_is_driven(point) ? device->read_back_offset : 0);
    if (!field_number(node, keys[key], 0, highest, &point->address, error)) {
        return error_suffix(error, ", or give a manual's number, such as 400001, as 'ref'");
    }
    const struct node *address = node_get(node, keys[key]);
    if (address->text[0] == '0' && strlen(address->text) >= 5 && g_ascii_isdigit(address->text[1]))
        return error_at(error, address->place,
                        "%s looks like a reference, which counts from 1; write it as 'ref', or "
                        "drop the leading zeros for an address from 0",
                        address->text);
    return check_area(point, node, error);
}

static bool read_line(struct point *point, const struct node *node, struct error *error)
{
    const char *line = "";
    unsigned bias = BIAS_AS_IS;
    unsigned drive = DRIVE_PUSH_PULL;
    uint64_t offset = 0;
    if (point->role == POINT_SCAN_COUNTER)
        return error_at(error, node->place, "a scan counter is a register; use a Modbus device");
    if (!node_expect_keys(node, "a GPIO signal",
                          WORDS("device", "line", "bias", "drive", "invert", "safe"), error) ||
        !field_require(node, "line", error) || !field_text(node, "line", &line, error) ||
        !field_choice(node, "bias", WORDS("as-is", "pull-up", "pull-down", "disabled"), &bias,
                      error) ||
        !field_choice(node, "drive", WORDS("push-pull", "open-drain", "open-source"), &drive,
                      error))
        return false;
    if (node_get(node, "drive") && !point_is_driven(point))
        return error_at(error, node->place, "the bench only reads '%s'; remove 'drive'",
                        point->name);
    point->area = AREA_LINE;
    point->bias = (enum bias)bias;
    point->drive = (enum drive)drive;
    if (words_parse_number(line, UINT16_MAX, &offset))
        point->address = (unsigned)offset;
    else
        point->line_name = g_strdup(line);
    return true;
}

static bool overlap(const struct bench *bench, const struct point *a, const struct point *b)
{
    const struct device *first = bench_device(bench, a->device);
    const struct device *second = bench_device(bench, b->device);
    bool whole_register = a->role == POINT_SCAN_COUNTER || b->role == POINT_SCAN_COUNTER;
    return device_shares_link(first, second) && first->unit == second->unit && a->area == b->area &&
           a->address == b->address && (whole_register || a->bit == b->bit) &&
           g_strcmp0(a->line_name, b->line_name) == 0;
}

/* An output on an input's address would only read back what the bench wrote, and always pass. */
static bool check_no_overlap(const struct bench *bench, const struct point *point,
                             struct error *error)
{
    for (size_t i = 0; bench_point(bench, i) != point; i++) {
        const struct point *other = bench_point(bench, i);
        if (!overlap(bench, point, other))
            continue;
        g_autofree char *address = point_describe(point);
        return error_at(error, point->place, "'%s' and '%s' (line %u) are both on %s; move one",
                        point->name, other->name, other->place.line, address);
    }
    return true;
}

bool bench_read_point(struct bench *bench, const char *name, enum point_role role,
                      const struct node *node, struct error *error)
{
    struct point *point = bench_add_point(bench, name, role);
    point->place.line = node->place.line;
    point->place.column = node->place.column;
    if (role == POINT_INPUT || role == POINT_OUTPUT)
        point->index = names_intern(
            role == POINT_INPUT ? bench->signals.inputs : bench->signals.outputs, name);
    if (!node_expect_map(node, "a signal", error) || !read_device_name(bench, point, node, error))
        return false;

    const struct device *device = bench_device(bench, point->device);
    bool located = device->driver == DRIVER_GPIO ? read_line(point, node, error)
                                                 : read_modbus_address(device, point, node, error);
    if (!located || !field_boolean(node, "invert", &point->invert, error) ||
        !field_boolean(node, "safe", &point->safe, error))
        return false;
    if (role != POINT_INPUT && node_get(node, "safe"))
        return error_at(error, node_get(node, "safe")->place,
                        "only inputs have a safe value; remove 'safe'");
    if (role != POINT_SCAN_COUNTER && node_get(node, "wraps_at"))
        return error_at(error, node_get(node, "wraps_at")->place,
                        "only a scan counter wraps; remove 'wraps_at'");
    return field_number(node, "wraps_at", 2, UINT16_MAX + 1, &point->wraps_at, error) &&
           check_no_overlap(bench, point, error);
}
