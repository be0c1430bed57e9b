#include "drivers/modbus/warnings.h"

#include "base/texts.h"

enum {
    REGISTER_BITS = 16
};

static bool is_at(const struct point *point, enum modbus_area area, unsigned number)
{
    return modbus_address(point)->area == area && modbus_address(point)->number == number;
}

static bool input_is_on_coil(const struct device *device, unsigned number)
{
    for (size_t i = 0; i < device->points->len; i++) {
        const struct point *point = point_at(device->points, i);
        if (point->role == POINT_INPUT && is_at(point, AREA_COIL, number))
            return true;
    }
    return false;
}

/* The first coil after the write that starts with this point; 0 if no write starts with it. */
static unsigned end_of_write(const struct point *first)
{
    unsigned start = modbus_address(first)->number;
    unsigned end = start + 1;
    if (first->role == POINT_RESET)
        return end;
    if (first->role != POINT_INPUT || input_is_on_coil(first->device, start - 1))
        return 0;
    while (input_is_on_coil(first->device, end))
        end++;
    return end;
}

/* OpenPLC takes the padding of a multiple-coil write for coils, and clears them. */
static void warn_of_padding(const struct point *first, GPtrArray *warnings)
{
    const struct device *device = first->device;
    if (modbus_address(first)->area != AREA_COIL || modbus_device(device)->write_single)
        return;
    unsigned start = modbus_address(first)->number;
    unsigned end = end_of_write(first);
    unsigned padded_end = end == 0 ? 0 : start + (end - start + 7) / 8 * 8;
    for (size_t i = 0; i < device->points->len; i++) {
        const struct point *point = point_at(device->points, i);
        const struct modbus_address *address = modbus_address(point);
        if (address->area == AREA_COIL && address->number >= end && address->number < padded_end) {
            texts_add(
                warnings,
                "some devices, OpenPLC among them, clear the coils up to %u when coils %u to %u "
                "are written, and '%s' is on coil %u; move it, or use 'write: single'",
                padded_end - 1, start, end - 1, point->name, address->number);
            return;
        }
    }
}

static void warn_of_reference(const struct point *point, GPtrArray *warnings)
{
    static const unsigned FIRST_REFERENCE[AREA_COUNT] = {
        [AREA_DISCRETE] = 10001, [AREA_HOLDING] = 40001, [AREA_INPUT_REGISTER] = 30001};
    const struct modbus_address *address = modbus_address(point);
    unsigned first = FIRST_REFERENCE[address->area];
    if (first > 0 && address->number >= first && address->number < first + 1000)
        texts_add(
            warnings,
            "%s:%u: '%s' is at %s %u on the wire; if that number is a manual's reference, write "
            "it as 'ref'",
            point->place.file, point->place.line, point->name, area_name(address->area),
            address->number);
}

/* Once for each register, at the first of its points. */
static void warn_of_shared_register(const struct point *point, GPtrArray *warnings)
{
    const struct device *device = point->device;
    const struct modbus_address *address = modbus_address(point);
    unsigned driven = 0;
    if (address->area != AREA_HOLDING || !point_is_driven(point) ||
        modbus_device(device)->other_bits != OTHER_BITS_UNSAID)
        return;
    for (size_t i = 0; i < device->points->len; i++) {
        const struct point *other = point_at(device->points, i);
        if (!point_is_driven(other) || !is_at(other, AREA_HOLDING, address->number))
            continue;
        if (driven++ == 0 && other != point)
            return;
    }
    if (driven < REGISTER_BITS)
        texts_add(warnings,
                  "%s:%u: holding register %u has bits that are not the bench's, which will be "
                  "written back as they read; give device '%s' 'other_bits: keep' if it reads as "
                  "it was written, or 'other_bits: zero' if nothing else uses them",
                  point->place.file, point->place.line, address->number, device->name);
}

void modbus_warn_of_point(const struct point *point, GPtrArray *warnings)
{
    warn_of_padding(point, warnings);
    warn_of_reference(point, warnings);
    warn_of_shared_register(point, warnings);
}
