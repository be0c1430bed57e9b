#include "drivers/modbus/address.h"

#include "base/words.h"
#include "drivers/modbus/settings.h"

#include <string.h>

/* The first four are in the order of `enum modbus_area`. */
#define ADDRESS_KEYS "coil", "discrete", "holding", "input_register", "ref"
enum {
    KEY_REF = 4
};

/* A reference counts from 1, after one of these digits, which names the area. */
static const char AREA_DIGITS[] = "0143";

bool area_holds_registers(enum modbus_area area)
{
    return area == AREA_HOLDING || area == AREA_INPUT_REGISTER;
}

const char *area_name(enum modbus_area area)
{
    static const char *const NAMES[] = {"coil", "discrete input", "holding register",
                                        "input register"};
    return NAMES[area];
}

static bool read_reference(struct modbus_address *address, const struct node *node,
                           struct error *error)
{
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
    address->area = (enum modbus_area)(area - AREA_DIGITS);
    address->number = (unsigned)number - 1;
    return true;
}

static bool check_area(const struct point *point, const struct node *node, struct error *error)
{
    enum modbus_area area = modbus_address(point)->area;
    bool in_register = area_holds_registers(area);
    bool has_bit = node_get(node, "bit") != NULL;
    if (point_is_driven(point) && area != AREA_COIL && area != AREA_HOLDING)
        return error_at(error, node->place,
                        "the bench drives '%s', but Modbus cannot write this %s; use a coil or a "
                        "holding register",
                        point->name, area_name(area));
    if (point->role == POINT_SCAN_COUNTER)
        return (in_register && !has_bit) ||
               error_at(error, node->place,
                        "a scan counter is a whole register; use input_register or holding, "
                        "without 'bit'");
    if (in_register && !has_bit)
        return error_at(error, node->place, "say which bit of the register: add 'bit', 0 to 15");
    if (!in_register && has_bit)
        return error_at(error, node->place, "a %s is a single bit; remove 'bit'", area_name(area));
    return true;
}

static bool read_number(struct point *point, const struct node *node, const char *key,
                        struct error *error)
{
    struct modbus_address *address = point->address;
    const struct node *number = node_get(node, key);
    unsigned offset = point_is_driven(point) ? modbus_device(point->device)->read_back_offset : 0;
    if (!field_number(node, key, 0, UINT16_MAX - offset, &address->number, error))
        return error_suffix(error, ", or give a manual's number, such as 400001, as 'ref'");
    if (number->text[0] == '0' && strlen(number->text) >= 5 && g_ascii_isdigit(number->text[1]))
        return error_at(error, number->place,
                        "%s looks like a reference, which counts from 1; write it as 'ref', or "
                        "drop the leading zeros for an address from 0",
                        number->text);
    return true;
}

static char *describe(const struct point *point)
{
    const struct modbus_address *address = modbus_address(point);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s %u", area_name(address->area), address->number);
    if (area_holds_registers(address->area) && point->role != POINT_SCAN_COUNTER)
        g_string_append_printf(text, " bit %u", address->bit);
    g_string_append_printf(text, " (ref %c%04u)", AREA_DIGITS[address->area], address->number + 1);
    return g_string_free(text, FALSE);
}

bool modbus_read_address(struct point *point, const struct node *node, struct error *error)
{
    const char *const *keys = WORDS(ADDRESS_KEYS);
    struct modbus_address *address = g_new0(struct modbus_address, 1);
    unsigned key = 0;
    point->address = address;
    if (!point_expect_keys(node, "a Modbus signal", WORDS(ADDRESS_KEYS, "bit"), error) ||
        !field_one_of(node, keys, &key, error) ||
        !field_number(node, "bit", 0, 15, &address->bit, error))
        return false;
    if (key != KEY_REF)
        address->area = (enum modbus_area)key;
    bool is_located = key == KEY_REF ? read_reference(address, node_get(node, "ref"), error)
                                     : read_number(point, node, keys[key], error);
    if (!is_located || !check_area(point, node, error))
        return false;
    point->description = describe(point);
    return true;
}

bool modbus_overlap(const struct point *a, const struct point *b)
{
    const struct modbus_address *first = modbus_address(a);
    const struct modbus_address *second = modbus_address(b);
    bool whole_register = a->role == POINT_SCAN_COUNTER || b->role == POINT_SCAN_COUNTER;
    return modbus_device(a->device)->unit == modbus_device(b->device)->unit &&
           first->area == second->area && first->number == second->number &&
           (whole_register || first->bit == second->bit);
}
