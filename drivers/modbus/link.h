/* One Modbus connection or serial port, shared by all the units behind it. */
#ifndef PLCBENCH_DRIVERS_MODBUS_LINK_H
#define PLCBENCH_DRIVERS_MODBUS_LINK_H

#include "drivers/modbus/request.h"
#include "drivers/tries.h"

struct modbus_link;

/* What carries the bytes: a socket or a serial port. */
struct modbus_medium {
    /* Finds the device, and takes its locks. */
    bool (*claim)(struct modbus_link *link, struct locks *locks, struct error *error);
    bool (*open)(struct modbus_link *link, const struct modbus_device *device, struct error *error);
    /* Whether the other end has gone, as far as that can be told without sending. */
    bool (*has_closed)(const struct modbus_link *link);
};

/* How requests and replies are framed and kept in step: as Modbus TCP, or as RTU. */
struct modbus_framing {
    modbus_t *(*new_context)(const struct modbus_device *device);
    /* Readies an open link for a request. `probe` is a read that the unit should answer. */
    bool (*prepare)(struct modbus_link *link, const struct modbus_request *probe,
                    struct error *error);
    struct modbus_fault (*send)(struct modbus_link *link, const struct modbus_message *message);
    /* Gives the reply to the latest request, from its function code on. */
    struct modbus_fault (*receive)(struct modbus_link *link, unsigned unit,
                                   struct modbus_message *reply);
    /* After a request has had no sound reply: whether the link is best closed and opened again. */
    bool (*needs_reopening)(const struct modbus_link *link);
};

extern const struct modbus_medium MODBUS_SOCKET, MODBUS_SERIAL_PORT;
extern const struct modbus_framing MODBUS_TCP_FRAMING, MODBUS_RTU_FRAMING;

struct modbus_link {
    const struct modbus_medium *medium;
    const struct modbus_framing *framing;
    const struct modbus_device *device; /* the first on the link */
    modbus_t *context;
    struct addrinfo *addresses; /* of a socket */
    nanos character_time;       /* of a serial port */

    bool is_open;
    unsigned replies; /* since it was opened */
    bool has_ever_replied;
    unsigned one_reply_connections; /* in a row: some devices close after each reply */
    nanos quiet_since;
    nanos gap; /* that the unit which was asked last needs */

    struct modbus_fault last_fault;
    unsigned unanswered;       /* requests whose replies may yet come */
    nanos write_pending_until; /* while one of those is a write */
    bool is_down;              /* the latest request failed, however often it was sent */
    nanos down_since;

    uint16_t transaction; /* TCP framing: the number of the latest request */
    bool has_echoed_unit; /* TCP framing: some reply has carried the unit that was asked */
    bool is_probed;       /* RTU framing */
};

struct modbus_link *modbus_link_new(const struct modbus_device *device);
struct modbus_link *modbus_link_share(struct modbus_link *link);
void modbus_link_release(struct modbus_link *link);

bool modbus_link_claim(struct modbus_link *link, struct locks *locks, struct error *error);

struct modbus_exchange {
    struct modbus_request request;
    const struct modbus_request *probe;
    struct modbus_data *data;
    struct link_trouble *trouble; /* is added to */
};

/*
 * One request and its reply, sent again after a fault that may pass. It never returns data that
 * belongs to another request. If it fails, `last_fault` says how.
 */
bool modbus_link_exchange(struct modbus_link *link, const struct modbus_exchange *exchange,
                          struct error *error);

/* For the media and framings: how long to allow for connecting, and for the first reply. */
nanos modbus_link_patience(const struct modbus_device *device);
/* What a request and its reply take on a serial line; 0 on a socket. */
nanos modbus_link_wire_time(const struct modbus_link *link, const struct modbus_request *request);
/* Waits for poll() events. False at the deadline, and on an error, with errno set. */
bool modbus_link_wait(int fd, short events, nanos deadline);
/* Cuts one frame out of the stream, into MODBUS_MAX_ADU_LENGTH bytes, and gives its size. */
struct modbus_fault modbus_link_read_frame(struct modbus_link *link, uint8_t *frame, size_t *size);

#endif
