/* One Modbus connection or serial port, shared by all the units behind it. */
#ifndef PLCBENCH_DRIVERS_MODBUS_LINK_H
#define PLCBENCH_DRIVERS_MODBUS_LINK_H

#include "drivers/lock.h"
#include "drivers/modbus_request.h"

struct modbus_link;

/* What differs between TCP and RTU. */
struct modbus_transport {
    /* Takes the locks and makes `context`. */
    bool (*claim)(struct modbus_link *link, struct locks *locks, struct error *error);
    /* `first` is the request that is about to be made. */
    bool (*connect)(struct modbus_link *link, const struct modbus_request *first,
                    struct error *error);
    struct modbus_fault (*send)(struct modbus_link *link, const struct modbus_message *message);
    /* Checks what a reply has in front of its function code. */
    struct modbus_fault (*check_header)(struct modbus_link *link, const uint8_t *reply,
                                        unsigned unit);
    size_t checksum_size;
};

extern const struct modbus_transport MODBUS_TCP_TRANSPORT;
extern const struct modbus_transport MODBUS_RTU_TRANSPORT;

struct modbus_link {
    const struct modbus_transport *transport;
    const struct device *device; /* the first on the link */
    modbus_t *context;
    struct addrinfo *addresses; /* TCP */
    nanos frame_gap;            /* RTU: the silence that must precede a request */
    nanos last_activity;
    nanos late_reply_until; /* after a failure: how long its reply may still arrive */
    bool connected;
    uint16_t transaction; /* TCP: the number of the latest request */
    bool has_echoed_unit; /* TCP: some reply has carried the unit that was asked */
    struct modbus_fault last_fault;
};

struct modbus_link *modbus_link_new(const struct device *device);
struct modbus_link *modbus_link_share(struct modbus_link *link);
void modbus_link_release(struct modbus_link *link);

bool modbus_link_claim(struct modbus_link *link, struct locks *locks, struct error *error);

/* One request and its reply. It never returns data that belongs to another request. */
bool modbus_link_exchange(struct modbus_link *link, const struct modbus_request *request,
                          struct modbus_data *data, struct error *error);

/* For the transports: how long to allow for connecting, and for the first reply. */
nanos modbus_link_patience(const struct device *device);
/* Waits for poll() events. False at the deadline, and on an error, with errno set. */
bool modbus_link_wait(int fd, short events, nanos deadline);

#endif
