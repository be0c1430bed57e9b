/* What is wired where: the devices of a bench, and the points on them. Plain data. */
#ifndef PLCBENCH_DRIVERS_WIRING_H
#define PLCBENCH_DRIVERS_WIRING_H

#include "base/bits.h"
#include "base/clock.h"
#include "base/error.h"

enum driver_kind {
    DRIVER_MODBUS_TCP,
    DRIVER_MODBUS_RTU,
    DRIVER_MODBUS_RTU_TCP,
    DRIVER_GPIO,
    DRIVER_SIM,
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

struct simulator;

struct device {
    char *name;
    enum driver_kind driver;
    char *location; /* a host, a serial port, or a GPIO chip's label, name or path */
    unsigned port;
    struct serial_settings serial;
    unsigned unit;
    nanos timeout;
    nanos gap;
    unsigned retries;
    unsigned max_read;
    struct span read_spans[4]; /* for each Modbus area */
    enum other_bits other_bits;
    bool write_single;
    bool read_back;
    unsigned read_back_offset;
    struct simulator *simulator; /* DRIVER_SIM only; not owned */
};

enum point_role {
    POINT_INPUT,
    POINT_OUTPUT,
    POINT_RESET,
    POINT_SCAN_COUNTER,
};

enum area {
    AREA_COIL,
    AREA_DISCRETE,
    AREA_HOLDING,
    AREA_INPUT_REGISTER,
    AREA_LINE,
};

enum bias {
    BIAS_AS_IS,
    BIAS_PULL_UP,
    BIAS_PULL_DOWN,
    BIAS_DISABLED,
};

enum drive {
    DRIVE_PUSH_PULL,
    DRIVE_OPEN_DRAIN,
    DRIVE_OPEN_SOURCE,
};

struct point {
    char *name;
    struct place place;
    enum point_role role;
    size_t index; /* of an input's or output's bit */
    size_t device;
    enum area area;
    unsigned address; /* as on the wire; a line's offset; a simulated signal's index */
    unsigned bit;     /* within a register */
    char *line_name;  /* if set, it stands in for `address` */
    enum bias bias;
    enum drive drive;
    bool invert;
    bool safe;
    unsigned wraps_at; /* see struct scan_count */
};

/* The logical value of everything that the bench drives. */
struct levels {
    struct bits inputs;
    bool reset;
};

bool point_is_driven(const struct point *point);
bool area_holds_registers(enum area area);
const char *area_name(enum area area);

/* The level on the wire for a driven point. */
bool point_wire_level(const struct point *point, const struct levels *levels);
/* Stores the logical value of a level that was read from the wire. */
void point_store(const struct point *point, bool wire_level, struct bits *values);

/* New strings for people: "holding register 100 bit 3 (ref 40101)", "127.0.0.1:502 unit 1". */
char *point_describe(const struct point *point);
char *device_describe(const struct device *device);

/* Whether two devices are reached through one connection or serial port. */
bool device_shares_link(const struct device *a, const struct device *b);

#endif
