/* Writes a bench file to start from, for `plcbench init` and for `plcbench sim`. */
#ifndef PLCBENCH_DRIVERS_STARTER_H
#define PLCBENCH_DRIVERS_STARTER_H

#include "drivers/wiring.h"

struct starter_signal {
    const char *name;
    enum point_role role;
    size_t index;                    /* among those of its role */
    size_t number;                   /* among the numeric ones of those */
    const struct quantity *quantity; /* NULL for a Boolean */
    const char *address;             /* as an I/O list or a program has it; "" if unknown */
    const char *description;         /* or "" */
};

/* What a driver contributes. Keys are written as in a YAML map on one line: "coil: 3". */
struct starter {
    /* Those of a device, besides `driver`. They name nothing but this machine. */
    const char *(*device_keys)(const char *driver_name);
    /* A new string, or NULL unless the signal's address means something to this driver. */
    char *(*known_keys)(const struct starter_signal *signal);
    /* A new string. With `stays_clear`, it keeps away from where known addresses tend to be. */
    char *(*guessed_keys)(const struct starter_signal *signal, bool stays_clear);
};

/* The type that a number has on a wire, which takes at most 32 bits. */
enum number_type starter_type_of(const struct quantity *quantity);
/* Appends a text in quotes. */
void starter_append_text(GString *file, const char *text);
/* Appends a number's keys, each after a comma. */
void starter_append_quantity(GString *file, const struct quantity *quantity, bool is_input);

#endif
