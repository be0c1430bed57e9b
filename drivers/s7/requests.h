/* Packs a device's points into as few requests as the size of a message allows. */
#ifndef PLCBENCH_DRIVERS_S7_REQUESTS_H
#define PLCBENCH_DRIVERS_S7_REQUESTS_H

#include "drivers/s7/address.h"

enum {
    S7_MAX_ITEMS = 20,     /* in one request */
    S7_SMALLEST_PDU = 240, /* the size of a message that every CPU takes */
    S7_LARGEST_PDU = 960,
};

struct s7_item {
    struct s7_range range;
    unsigned offset; /* of its bytes in the request's data */
};

struct s7_request {
    struct s7_item items[S7_MAX_ITEMS];
    size_t item_count;
    GPtrArray *points; /* those that its items hold */
};

/* An empty array of struct s7_request. */
GArray *s7_requests_new(void);
/* Each adds the requests for the points of one role. A write holds no bit but theirs. */
void s7_plan_writes(GArray *requests, const GPtrArray *points, enum point_role role, unsigned pdu);
void s7_plan_reads(GArray *requests, const GPtrArray *points, enum point_role role, unsigned pdu);

/* The index of the item that holds one of the request's points. */
size_t s7_item_of(const struct s7_request *request, const struct point *point);

/* Each converts between one of the request's points and its data, of S7_LARGEST_PDU bytes. */
void s7_put(const struct s7_request *request, const struct point *point,
            const struct levels *levels, uint8_t *data);
void s7_get(const struct s7_request *request, const struct point *point, const uint8_t *data,
            struct values *values);
uint32_t s7_get_pattern(const struct s7_request *request, const struct point *point,
                        const uint8_t *data);

#endif
