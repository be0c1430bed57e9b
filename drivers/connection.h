/*
 * A connection that a protocol's library keeps for a driver. This decides when it is opened, when
 * it is given up, and when a request is sent again.
 */
#ifndef PLCBENCH_DRIVERS_CONNECTION_H
#define PLCBENCH_DRIVERS_CONNECTION_H

#include "base/yaml_fields.h"
#include "drivers/driver.h"

/* What became of a request, or of an attempt to connect. All but the first come with an error. */
enum reply {
    REPLY_GOOD,
    REPLY_REFUSED, /* and it would be again */
    REPLY_BUSY,    /* it was not carried out, but may be later */
    REPLY_MISSING, /* none came in time */
    REPLY_LOST,    /* the connection ended, or could not be made */
};

/* The keys that every such device has in a bench file. */
#define CONNECTION_KEYS "driver", "timeout", "retries", "read_back"

struct connection_settings {
    nanos timeout;
    unsigned retries;
    bool read_back;
};

bool connection_read_settings(const struct node *node, struct connection_settings *settings,
                              struct error *error);

/* One attempt at each of the things in driver.h. All but `open` need the connection open. */
struct protocol {
    /* It leaves nothing open if it fails. */
    enum reply (*open)(struct driver *driver, struct error *error);
    void (*close)(struct driver *driver);
    enum reply (*write)(struct driver *driver, size_t which, const struct levels *levels,
                        struct error *error);
    /* The role is that of the inputs or of the outputs. */
    enum reply (*read)(struct driver *driver, enum point_role role, struct values *values,
                       struct error *error);
    enum reply (*read_counter)(struct driver *driver, uint16_t *count, struct error *error);
};

/* The first member of the driver's own structure. */
struct connection {
    struct driver driver;
    const struct protocol *protocol;
    const struct connection_settings *settings;
    bool is_open;
    bool is_down; /* the latest request failed, however often it was sent */
};

void connection_init(struct connection *connection, const struct driver_operations *operations,
                     const struct protocol *protocol, const struct connection_settings *settings);
void connection_close(struct connection *connection);

/*
 * Each connects if need be, and tries again after a fault that may pass. A request that goes
 * unanswered ends its connection, so a late reply is never taken for a later one's.
 */
bool connection_write(struct driver *driver, size_t which, const struct levels *levels,
                      struct error *error);
bool connection_read(struct driver *driver, struct values *outputs, struct error *error);
bool connection_read_back(struct driver *driver, struct values *inputs, struct error *error);
bool connection_read_counter(struct driver *driver, uint16_t *count, struct error *error);

/* Those four, for a struct driver_operations. */
#define CONNECTED_OPERATIONS                                                                       \
    .write = connection_write, .read = connection_read, .read_back = connection_read_back,         \
    .read_counter = connection_read_counter

/* What is allowed for each step of connecting, which takes longer than a request. */
nanos connection_patience(const struct connection_settings *settings);
/* Fills in the error of a request that went unanswered. */
enum reply connection_no_reply(nanos waited, struct error *error);

#define CONNECTION_ADVICE_FOR_RETRIES "check the network, or give the device a longer 'timeout'"

#endif
