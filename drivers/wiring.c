#include "drivers/wiring.h"

#include <string.h>

bool point_is_driven(const struct point *point)
{
    return point->role == POINT_INPUT || point->role == POINT_RESET;
}

bool area_holds_registers(enum area area)
{
    return area == AREA_HOLDING || area == AREA_INPUT_REGISTER;
}

const char *area_name(enum area area)
{
    static const char *const NAMES[] = {"coil", "discrete input", "holding register",
                                        "input register", "line"};
    return NAMES[area];
}

bool point_wire_level(const struct point *point, const struct levels *levels)
{
    bool value =
        point->role == POINT_RESET ? levels->reset : bits_get(levels->inputs, point->index);
    return value != point->invert;
}

void point_store(const struct point *point, bool wire_level, struct bits *values)
{
    bits_set(values, point->index, wire_level != point->invert);
}

char *point_describe(const struct point *point)
{
    static const char REFERENCE_DIGITS[] = "0143";
    if (point->line_name)
        return g_strdup_printf("line %s", point->line_name);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s %u", area_name(point->area), point->address);
    if (area_holds_registers(point->area) && point->role != POINT_SCAN_COUNTER)
        g_string_append_printf(text, " bit %u", point->bit);
    if (point->area != AREA_LINE)
        g_string_append_printf(text, " (ref %c%04u)", REFERENCE_DIGITS[point->area],
                               point->address + 1);
    return g_string_free(text, FALSE);
}

char *device_describe(const struct device *device)
{
    const struct serial_settings *serial = &device->serial;
    switch (device->driver) {
    case DRIVER_MODBUS_TCP:
    case DRIVER_MODBUS_RTU_TCP:
        return g_strdup_printf(strchr(device->location, ':') ? "[%s]:%u unit %u" : "%s:%u unit %u",
                               device->location, device->port, device->unit);
    case DRIVER_MODBUS_RTU:
        return g_strdup_printf("%s %u 8%c%u unit %u", device->location, serial->baud,
                               serial->parity, serial->stop_bits, device->unit);
    case DRIVER_GPIO:
        return g_strdup_printf("GPIO chip %s", device->location);
    case DRIVER_SIM:
        break;
    }
    return g_strdup("simulated");
}

bool device_shares_link(const struct device *a, const struct device *b)
{
    return a->driver == b->driver && a->port == b->port && g_strcmp0(a->location, b->location) == 0;
}
