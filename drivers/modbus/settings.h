/* What a bench file says of one Modbus unit, and of the link to it. */
#ifndef PLCBENCH_DRIVERS_MODBUS_SETTINGS_H
#define PLCBENCH_DRIVERS_MODBUS_SETTINGS_H

#include "drivers/modbus/address.h"

enum modbus_variant {
    VARIANT_TCP,
    VARIANT_RTU,
    VARIANT_RTU_OVER_TCP,
};

/* What turns an RS-485 transceiver round. */
enum direction_control {
    DIRECTION_ADAPTER,
    DIRECTION_KERNEL,
    DIRECTION_KERNEL_INVERTED,
    DIRECTION_RTS,
    DIRECTION_RTS_INVERTED,
};

struct serial_settings {
    unsigned baud;
    char parity; /* 'N', 'E' or 'O' */
    unsigned stop_bits;
    enum direction_control direction;
    nanos direction_delay;
};

/* What becomes of the bits of a register that no signal is mapped to. */
enum other_bits {
    OTHER_BITS_KEEP,
    OTHER_BITS_ZERO,
    OTHER_BITS_UNSAID, /* kept, with more caution */
};

struct span {
    unsigned address;
    unsigned count; /* 0 for none */
};

struct modbus_device {
    enum modbus_variant variant;
    char *host; /* with `port`, unless the variant is RTU */
    unsigned port;
    char *path; /* with `serial`, if it is */
    struct serial_settings serial;
    unsigned unit;
    nanos timeout;
    nanos gap;
    unsigned retries;
    unsigned max_read;
    struct span read_spans[AREA_COUNT];
    enum other_bits other_bits;
    bool write_single;
    bool read_back;
    unsigned read_back_offset;
};

static inline const struct modbus_device *modbus_device(const struct device *device)
{
    return device->settings;
}

/* These are as `struct driver_type` has them. */
bool modbus_read_settings(struct device *device, const struct node *node, const char *folder,
                          struct error *error);
void modbus_free_settings(void *settings);
bool modbus_check_sibling(const struct device *device, const struct device *earlier,
                          struct place place, struct error *error);

#endif
