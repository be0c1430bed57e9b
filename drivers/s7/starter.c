#include "drivers/s7/starter.h"

#include "drivers/s7/address.h"

static const char *device_keys(const char *driver_name G_GNUC_UNUSED)
{
    return "host: 127.0.0.1, rack: 0, slot: 1";
}

static char *known_keys(const struct starter_signal *signal)
{
    return s7_is_address(signal->address) ? g_strdup_printf("address: '%s'", signal->address)
                                          : NULL;
}

/* A data block for each direction, with the bits first, and then four bytes for each number. */
static char *guessed_keys(const struct starter_signal *signal, bool stays_clear)
{
    enum {
        BYTES_OF_BITS = MAX_SIGNALS / 8 + 4
    };
    bool is_driven = signal->role == POINT_INPUT || signal->role == POINT_RESET;
    unsigned block = (stays_clear ? 900 : 0) + (is_driven ? 1 : 2);
    if (signal->role == POINT_RESET || signal->role == POINT_SCAN_COUNTER)
        return g_strdup_printf(is_driven ? "address: DB%u.DBX%d.0" : "address: DB%u.DBW%d", block,
                               MAX_SIGNALS / 8);
    if (!signal->quantity)
        return g_strdup_printf("address: DB%u.DBX%zu.%zu", block, signal->index / 8,
                               signal->index % 8);
    return g_strdup_printf("address: DB%u.DB%c%zu", block,
                           number_type_bits(starter_type_of(signal->quantity)) > 16 ? 'D' : 'W',
                           BYTES_OF_BITS + 4 * signal->number);
}

const struct starter S7_STARTER = {device_keys, known_keys, guessed_keys};
