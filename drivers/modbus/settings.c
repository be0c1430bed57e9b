#include "drivers/modbus/settings.h"

#include "base/words.h"
#include "drivers/host.h"
#include "drivers/tries.h"

#include <modbus.h>

enum {
    MODBUS_PORT = 502,
    HIGHEST_UNIT = 247,
    GATEWAY_ITSELF = 255,
};

#define LONGEST_GAP (10 * SECOND)
#define MODBUS_KEYS                                                                                \
    "driver", "unit", "timeout", "write", "read_back", "read_back_offset", "gap", "retries",       \
        "max_read", "read_span", "other_bits"

static bool read_span(const struct node *node, enum modbus_area area, struct span *span,
                      struct error *error)
{
    uint64_t first = 0;
    uint64_t last = 0;
    unsigned longest =
        area_holds_registers(area) ? MODBUS_MAX_READ_REGISTERS : MODBUS_MAX_READ_BITS;
    if (node->kind != NODE_LIST || node_count(node) != 2 ||
        node_item(node, 0)->kind != NODE_SCALAR || node_item(node, 1)->kind != NODE_SCALAR ||
        !words_parse_number(node_item(node, 0)->text, UINT16_MAX, &first) ||
        !words_parse_number(node_item(node, 1)->text, UINT16_MAX, &last) || last < first ||
        last - first >= longest)
        return error_at(error, node->place,
                        "write a span as [first, last], such as [0, 7], of at most %u addresses",
                        longest);
    *span = (struct span){(unsigned)first, (unsigned)(last - first + 1)};
    return true;
}

static bool read_habits(struct modbus_device *device, const struct node *node, struct error *error)
{
    const char *const *areas = WORDS("coil", "discrete", "holding", "input_register");
    const struct node *spans = node_get(node, "read_span");
    unsigned other_bits = OTHER_BITS_UNSAID;
    device->retries = DEFAULT_RETRIES;
    device->max_read = MODBUS_MAX_READ_BITS;
    if (spans && spans->kind != NODE_MAP)
        return error_at(error, spans->place, "write it like read_span: {discrete: [0, 7]}");
    if (!field_duration(node, "gap", 0, &device->gap, error) ||
        !field_number(node, "retries", 0, MOST_RETRIES, &device->retries, error) ||
        !field_number(node, "max_read", 1, MODBUS_MAX_READ_BITS, &device->max_read, error) ||
        !field_choice(node, "other_bits", WORDS("keep", "zero"), &other_bits, error) ||
        !node_expect_keys(spans, "read_span", areas, error))
        return false;
    if (device->gap > LONGEST_GAP)
        return error_at(error, node_get(node, "gap")->place, "make gap at most %s",
                        duration_exact(LONGEST_GAP).text);
    device->other_bits = (enum other_bits)other_bits;
    for (enum modbus_area area = AREA_COIL; areas[area]; area++) {
        const struct node *span = node_get(spans, areas[area]);
        if (span && !read_span(span, area, &device->read_spans[area], error))
            return false;
    }
    return true;
}

static nanos default_timeout(enum modbus_variant variant)
{
    /* Behind a serial server, the time on the wire is unknown. */
    if (variant == VARIANT_RTU_OVER_TCP)
        return 500 * MILLISECOND;
    return variant == VARIANT_TCP ? 100 * MILLISECOND : 250 * MILLISECOND;
}

static bool read_unit(struct modbus_device *device, const struct node *node, struct error *error)
{
    bool is_tcp = device->variant == VARIANT_TCP;
    unsigned write = 0;
    device->unit = 1;
    device->timeout = default_timeout(device->variant);
    device->read_back = node_get(node, "read_back_offset") != NULL;
    /* On a serial line unit 0 is a broadcast, which nothing answers. */
    if (!field_number(node, "unit", is_tcp ? 0 : 1, is_tcp ? GATEWAY_ITSELF : HIGHEST_UNIT,
                      &device->unit, error) ||
        !field_duration(node, "timeout", MILLISECOND, &device->timeout, error) ||
        !field_choice(node, "write", WORDS("multiple", "single"), &write, error) ||
        !field_boolean(node, "read_back", &device->read_back, error) ||
        !field_number(node, "read_back_offset", 0, UINT16_MAX, &device->read_back_offset, error))
        return false;
    if (device->unit > HIGHEST_UNIT && device->unit != GATEWAY_ITSELF)
        return error_at(error, node_get(node, "unit")->place,
                        "this unit is reserved; write 0 to 247, or 255");
    device->write_single = write == 1;
    return read_habits(device, node, error);
}

static bool read_tcp(struct modbus_device *device, const struct node *node, struct error *error)
{
    const char *what =
        device->variant == VARIANT_TCP ? "a modbus-tcp device" : "a modbus-rtu-tcp device";
    device->port = MODBUS_PORT;
    return node_expect_keys(node, what, WORDS("host", "port", MODBUS_KEYS), error) &&
           host_read(node, &device->host, &device->port, error) && read_unit(device, node, error);
}

static bool read_serial(struct serial_settings *serial, const struct node *node,
                        struct error *error)
{
    /* libmodbus would silently use 9600 for a rate that it does not know. */
    const char *const *rates =
        WORDS("300", "600", "1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200",
              "230400", "460800", "500000", "921600", "1000000");
    unsigned rate = 0;
    unsigned parity = 0;
    unsigned direction = DIRECTION_ADAPTER;
    serial->stop_bits = 1;
    if (!field_require(node, "baud", error) || !field_choice(node, "baud", rates, &rate, error) ||
        !field_choice(node, "parity", WORDS("even", "odd", "none"), &parity, error) ||
        !field_number(node, "stop_bits", 1, 2, &serial->stop_bits, error) ||
        !field_choice(node, "direction",
                      WORDS("adapter", "kernel", "kernel-inverted", "rts", "rts-inverted"),
                      &direction, error) ||
        !field_duration(node, "direction_delay", 0, &serial->direction_delay, error))
        return false;
    serial->baud = (unsigned)g_ascii_strtoull(rates[rate], NULL, 10);
    serial->parity = "EON"[parity];
    serial->direction = (enum direction_control)direction;
    return true;
}

static bool read_rtu(struct modbus_device *device, const struct node *node, const char *folder,
                     struct error *error)
{
    const char *port = "";
    if (!node_expect_keys(node, "a modbus-rtu device",
                          WORDS("port", "baud", "parity", "stop_bits", "direction",
                                "direction_delay", MODBUS_KEYS),
                          error) ||
        !field_require(node, "port", error) || !field_text(node, "port", &port, error))
        return false;
    device->path = g_canonicalize_filename(port, folder);
    return read_serial(&device->serial, node, error) && read_unit(device, node, error);
}

static void describe(struct device *device)
{
    const struct modbus_device *settings = modbus_device(device);
    const struct serial_settings *serial = &settings->serial;
    if (settings->variant == VARIANT_RTU) {
        device->link = g_strdup(settings->path);
        device->description = g_strdup_printf("%s %u 8%c%u unit %u", settings->path, serial->baud,
                                              serial->parity, serial->stop_bits, settings->unit);
        return;
    }
    device->link = g_strdup_printf("%s %s %u", device->driver_name, settings->host, settings->port);
    g_autofree char *host = host_with_port(settings->host, settings->port);
    device->description = g_strdup_printf("%s unit %u", host, settings->unit);
}

bool modbus_read_settings(struct device *device, const struct node *node, const char *folder,
                          struct error *error)
{
    const char *const *variants = WORDS("modbus-tcp", "modbus-rtu", "modbus-rtu-tcp");
    struct modbus_device *settings = g_new0(struct modbus_device, 1);
    device->settings = settings;
    settings->variant = (enum modbus_variant)words_find(variants, device->driver_name);
    bool is_read = settings->variant == VARIANT_RTU ? read_rtu(settings, node, folder, error)
                                                    : read_tcp(settings, node, error);
    if (is_read)
        describe(device);
    return is_read;
}

void modbus_free_settings(void *settings)
{
    struct modbus_device *device = settings;
    g_free(device->host);
    g_free(device->path);
    g_free(device);
}

bool modbus_check_sibling(const struct device *device, const struct device *earlier,
                          struct place place, struct error *error)
{
    const struct serial_settings *a = &modbus_device(device)->serial;
    const struct serial_settings *b = &modbus_device(earlier)->serial;
    return (a->baud == b->baud && a->parity == b->parity && a->stop_bits == b->stop_bits &&
            a->direction == b->direction && a->direction_delay == b->direction_delay) ||
           error_at(error, place,
                    "'%s' shares its port with '%s'; give them the same serial settings",
                    device->name, earlier->name);
}
