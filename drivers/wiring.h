/* What is wired where: the devices of a bench, and the points on them. Plain data. */
#ifndef PLCBENCH_DRIVERS_WIRING_H
#define PLCBENCH_DRIVERS_WIRING_H

#include "base/clock.h"
#include "base/quantity.h"

struct driver_type;

struct device {
    char *name;
    size_t index;
    const struct driver_type *type;
    const char *driver_name; /* which of its type's names the bench file used */
    GPtrArray *points;       /* those that are on it; not owned */

    /* Its driver sets the rest; only `link` may stay NULL. */
    void *settings;
    char *description; /* for people: "127.0.0.1:502 unit 1" */
    char *link;        /* equal for devices of one type that share a connection, port or chip */
};

enum point_role {
    POINT_INPUT,
    POINT_OUTPUT,
    POINT_RESET,
    POINT_SCAN_COUNTER,
};

struct point {
    char *name;
    struct place place;
    enum point_role role;
    size_t index; /* of an input's or output's bit */
    const struct device *device;
    char *label; /* the bench file's description of it, or NULL */
    bool invert;
    double safe;
    bool is_numeric; /* then the next two hold */
    size_t number;   /* its index among the numbers; see values.h */
    struct quantity quantity;
    unsigned wraps_at; /* see struct scan_count */

    /* Its device's driver must set these two. */
    void *address;
    char *description; /* for people: "holding register 100 bit 3 (ref 40101)" */
};

/* The logical value of everything that the bench drives. */
struct levels {
    struct values inputs;
    bool reset;
};

static inline const struct point *point_at(const GPtrArray *points, size_t index)
{
    return g_ptr_array_index(points, index);
}

/* A new array, in the same order. */
GPtrArray *points_with_role(const GPtrArray *points, enum point_role role);

bool point_is_driven(const struct point *point);
/* What goes on the wire for a driven point: a level, or a raw number that its type can hold. */
bool point_wire_level(const struct point *point, const struct levels *levels);
double point_wire_number(const struct point *point, const struct levels *levels);
/* Each stores the logical value of what was read from the wire. */
void point_store(const struct point *point, bool wire_level, struct values *values);
void point_store_number(const struct point *point, double raw, struct values *values);

bool device_shares_link(const struct device *a, const struct device *b);

#endif
