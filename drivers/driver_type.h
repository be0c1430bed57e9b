/*
 * A kind of device: what a folder of drivers/ gives the bench, under the name FOLDER_driver_type.
 * It reads its own part of a bench file, and makes the drivers that driver.h describes.
 */
#ifndef PLCBENCH_DRIVERS_DRIVER_TYPE_H
#define PLCBENCH_DRIVERS_DRIVER_TYPE_H

#include "base/yaml_fields.h"
#include "drivers/driver.h"

struct server_request;
struct starter;

struct driver_type {
    /*
     * Reads a device's keys, and fills in the driver's part of it. Relative paths start from
     * `folder`, which is absolute. Neither this nor any of the next three touches a device.
     */
    bool (*read_settings)(struct device *device, const struct node *node, const char *folder,
                          struct error *error);
    /* Reads the keys that say where a point is, and fills in the driver's part. Its type is known.
     */
    bool (*read_address)(struct point *point, const struct node *node, struct error *error);
    /* Whether two points on one link share a wire or a bit of memory. */
    bool (*overlap)(const struct point *a, const struct point *b);
    struct driver *(*new_driver)(const struct driver_request *request);

    /* The rest may be left out. A bench file that needs one of the first three is then refused. */
    bool carries_numbers;   /* see point_wire_number() and point_store_number() */
    bool carries_float64;   /* besides the types of up to 32 bits */
    bool counts_scans;      /* its drivers have `read_counter` */
    bool names_its_signals; /* its drivers have `browse` */
    /* Without these, settings and addresses are given to g_free(). */
    void (*free_settings)(void *settings);
    void (*free_address)(void *address);
    /* Refuses a device that cannot share its link with an earlier one. */
    bool (*check_sibling)(const struct device *device, const struct device *earlier,
                          struct place place, struct error *error);
    /* Adds new strings, for whatever is allowed about a point but may not be what was meant. */
    void (*advise)(const struct point *point, GPtrArray *warnings);
    const struct starter *starter; /* for `plcbench init` */
    /* What to try when many requests have had to be sent again. */
    const char *advice_for_retries;
    /*
     * Makes a certificate and a key for the bench in a folder, and replaces nothing. It adds the
     * lines that a bench file needs for them.
     */
    bool (*make_certificate)(const char *folder, GPtrArray *lines, struct error *error);
    /* Starts to serve a simulated PLC in this protocol; see server.h. */
    struct server *(*new_server)(const struct server_request *request, struct error *error);
};

/* Refuses any key but the driver's own and those that every point may have. */
bool point_expect_keys(const struct node *node, const char *what, const char *const *own_keys,
                       struct error *error);

#endif
