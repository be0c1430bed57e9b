/*
 * The one interface to a device. A driver moves values; it knows nothing of steps or verdicts.
 *
 * Making a driver touches no device. The first operation connects, and so does the first one
 * after a failure. Every operation is bounded in time, and once connected none allocates, unless
 * its library does. One that meets a passing fault may try again, but gives only what the device
 * said after the call began. tests/e2e/drivers/test_contract.py holds every driver to this.
 */
#ifndef PLCBENCH_DRIVERS_DRIVER_H
#define PLCBENCH_DRIVERS_DRIVER_H

#include "drivers/lock.h"
#include "drivers/wiring.h"

struct driver;

struct driver_operations {
    /* Finds the device, and takes its locks, under keys such as "tcp/HOST/PORT". */
    bool (*claim)(struct driver *driver, struct locks *locks, struct error *error);
    /* Performs one of the driver's `writes`. */
    bool (*write)(struct driver *driver, size_t which, const struct levels *levels,
                  struct error *error);
    /* Stores the device's outputs, leaving the others alone. */
    bool (*read)(struct driver *driver, struct values *outputs, struct error *error);
    /* Stores the inputs as the device holds them. NULL if it cannot tell. */
    bool (*read_back)(struct driver *driver, struct values *inputs, struct error *error);
    /* NULL unless its type counts scans. */
    bool (*read_counter)(struct driver *driver, uint16_t *count, struct error *error);
    /*
     * Adds a line for each signal that the device has, below `start` if that is not NULL. It needs
     * no points. NULL unless its type names its signals.
     */
    bool (*browse)(struct driver *driver, const char *start, GPtrArray *lines, struct error *error);
    void (*destroy)(struct driver *driver);
};

/* What a driver has got over by itself, since it was made. */
struct link_trouble {
    unsigned retries;        /* requests that were sent again */
    unsigned silences;       /* requests that had no reply in time */
    unsigned drops;          /* connections that ended, perhaps with the device's program */
    unsigned repeated_drops; /* those that ended again at the same request */
};

/* What is to be learnt by reading the inputs back. */
struct verification {
    bool is_required;   /* the bench file wants them compared after each write */
    bool has_statuses;  /* the read fails if someone has forced one, which a write may not show */
    nanos patience;     /* for which the device's image of them may trail the write */
    const char *advice; /* what to check if it stays wrong */
};

/* What one write operation carries. */
struct write_contents {
    struct bits inputs;
    bool reset;
};

/* The first member of each driver's own structure. */
struct driver {
    const struct driver_operations *operations;
    GArray *writes;      /* struct write_contents, for each write operation */
    bool reads_in_parts; /* its outputs are not all read at one instant */
    bool is_simulator;   /* once claimed: the device is known to be `plcbench sim` */
    struct link_trouble trouble;
    struct verification verification;
};

struct driver_request {
    const struct device *device; /* it and its points must outlive the driver */
    struct driver *sibling;      /* an earlier driver on the same link, or NULL */
    struct clock *clock;
};

struct driver *driver_new(const struct driver_request *request);
void driver_free(struct driver *driver);

/* For the drivers themselves. */
void driver_init(struct driver *driver, const struct driver_operations *operations);
/* Declares the next write operation, by the driven points that it carries. */
void driver_add_write(struct driver *driver, const GPtrArray *points);

#endif
