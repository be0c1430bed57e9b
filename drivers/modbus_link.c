#include "drivers/modbus_link.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>

/* OpenPLC, for one, is slow to answer a new connection. */
#define FIRST_REPLY_TIMEOUT SECOND
#define LATE_REPLY_WAIT (500 * MILLISECOND)

struct modbus_link *modbus_link_new(const struct device *device)
{
    struct modbus_link *link = g_rc_box_new0(struct modbus_link);
    link->device = device;
    link->transport =
        device->driver == DRIVER_MODBUS_RTU ? &MODBUS_RTU_TRANSPORT : &MODBUS_TCP_TRANSPORT;
    return link;
}

struct modbus_link *modbus_link_share(struct modbus_link *link)
{
    return g_rc_box_acquire(link);
}

static void disconnect(struct modbus_link *link)
{
    modbus_close(link->context);
    link->connected = false;
    link->late_reply_until = 0;
}

static void clear_link(void *data)
{
    struct modbus_link *link = data;
    if (link->context) {
        disconnect(link);
        modbus_free(link->context);
    }
    if (link->addresses)
        freeaddrinfo(link->addresses);
}

void modbus_link_release(struct modbus_link *link)
{
    g_rc_box_release_full(link, clear_link);
}

bool modbus_link_claim(struct modbus_link *link, struct locks *locks, struct error *error)
{
    if (link->context)
        return true;
    if (!link->transport->claim(link, locks, error))
        return false;
    /* Without a byte time-out, the response time-out bounds the whole reply. */
    if (!link->context || modbus_set_byte_timeout(link->context, 0, 0) != 0)
        return error_system(error, ERROR_BENCH, "cannot set up libmodbus");
    return true;
}

nanos modbus_link_patience(const struct device *device)
{
    return MAX(device->timeout, FIRST_REPLY_TIMEOUT);
}

bool modbus_link_wait(int fd, short events, nanos deadline)
{
    struct pollfd watched = {.fd = fd, .events = events};
    int ready = 0;
    do {
        struct timespec timeout = duration_timespec(MAX(deadline - clock_system_now(), 0));
        ready = ppoll(&watched, 1, &timeout, NULL);
    } while (ready < 0 && errno == EINTR);
    if (ready == 0)
        errno = ETIMEDOUT;
    return ready > 0;
}

/*
 * A request that timed out may still be carried out. Its reply is awaited before starting afresh,
 * so that it can neither undo the next write nor pass for the next answer.
 */
static void abandon_failed_connection(struct modbus_link *link)
{
    if (link->late_reply_until == 0)
        return;
    int fd = modbus_get_socket(link->context);
    (void)modbus_link_wait(fd, POLLIN, link->late_reply_until);
    /*
     * An orderly close would go on resending the request. A serial port refuses this, harmlessly.
     */
    const struct linger abortive = {.l_onoff = 1, .l_linger = 0};
    (void)setsockopt(fd, SOL_SOCKET, SO_LINGER, &abortive, sizeof abortive);
    disconnect(link);
}

static bool connect_link(struct modbus_link *link, const struct modbus_request *first,
                         struct error *error)
{
    link->connected = link->transport->connect(link, first, error);
    if (!link->connected)
        disconnect(link);
    return link->connected;
}

static int send_read(modbus_t *context, const struct modbus_request *request,
                     struct modbus_data *data)
{
    int address = (int)request->address;
    int count = (int)request->count;
    if (request->area == AREA_COIL)
        return modbus_read_bits(context, address, count, data->bits);
    if (request->area == AREA_DISCRETE)
        return modbus_read_input_bits(context, address, count, data->bits);
    if (request->area == AREA_HOLDING)
        return modbus_read_registers(context, address, count, data->registers);
    return modbus_read_input_registers(context, address, count, data->registers);
}

static int send_write(modbus_t *context, const struct modbus_request *request,
                      const struct modbus_data *data)
{
    int address = (int)request->address;
    int count = (int)request->count;
    bool single = request->device->write_single;
    if (request->area == AREA_COIL)
        return single ? modbus_write_bit(context, address, data->bits[0])
                      : modbus_write_bits(context, address, count, data->bits);
    return single ? modbus_write_register(context, address, data->registers[0])
                  : modbus_write_registers(context, address, count, data->registers);
}

/* Returns false with errno set. */
static bool transact(struct modbus_link *link, const struct modbus_request *request, nanos timeout,
                     struct modbus_data *data)
{
    modbus_t *context = link->context;
    if (link->frame_gap > 0) {
        /* RTU has no transaction numbers: bytes that nobody asked for would pass for the reply. */
        if (modbus_link_wait(modbus_get_socket(context), POLLIN,
                             link->last_activity + link->frame_gap)) {
            errno = EMBBADDATA;
            return false;
        }
    }
    if (modbus_set_slave(context, (int)request->device->unit) != 0 ||
        modbus_set_response_timeout(context, (uint32_t)(timeout / SECOND),
                                    (uint32_t)(timeout % SECOND / MICROSECOND)) != 0)
        return false;

    errno = EMBBADDATA; /* for a short count, and a frame for another unit, which set none */
    int done = request->action == ACTION_READ ? send_read(context, request, data)
                                              : send_write(context, request, data);
    link->last_activity = clock_system_now();
    return done == (int)request->count;
}

static bool is_exception_reply(int cause)
{
    return cause >= EMBXILFUN && cause <= EMBXGTAR;
}

static const char *advice_for(int cause, const struct modbus_request *request)
{
    if (cause == EMBXILADD)
        return "; addresses in the bench file count from 0, as on the wire";
    if (cause == EMBXILFUN && request->action == ACTION_WRITE)
        return request->device->write_single ? "; try 'write: multiple'" : "; try 'write: single'";
    return "";
}

static bool explain(int cause, const struct modbus_request *request, nanos timeout,
                    struct error *error)
{
    bool is_permanent = cause == EMBXILFUN || cause == EMBXILADD || cause == EMBXILVAL;
    if (cause == ETIMEDOUT)
        error_set(error, ERROR_LINK,
                  "no reply from unit %u within %s; check the cable, the unit and 'timeout'",
                  request->device->unit, duration_exact(timeout).text);
    else if (is_exception_reply(cause))
        error_set(error, is_permanent ? ERROR_BENCH : ERROR_LINK, "exception reply %d (%s)%s",
                  cause - MODBUS_ENOBASE, modbus_strerror(cause), advice_for(cause, request));
    else
        error_set(error, ERROR_LINK, "link lost (%s)", modbus_strerror(cause));

    char last[16] = "";
    if (request->count > 1)
        snprintf(last, sizeof last, " to %u", request->address + request->count - 1);
    return error_prefix(error,
                        "%s %s %u%s: ", request->action == ACTION_READ ? "reading" : "writing",
                        area_name(request->area), request->address, last);
}

bool modbus_link_exchange(struct modbus_link *link, const struct modbus_request *request,
                          struct modbus_data *data, struct error *error)
{
    nanos timeout = request->device->timeout;
    link->last_errno = 0;
    abandon_failed_connection(link);
    if (!link->connected) {
        if (!connect_link(link, request, error))
            return false;
        timeout = modbus_link_patience(request->device);
    }
    if (transact(link, request, timeout, data))
        return true;

    link->last_errno = errno;
    if (!is_exception_reply(link->last_errno))
        link->late_reply_until =
            clock_system_now() + (link->last_errno == ETIMEDOUT ? LATE_REPLY_WAIT : 0);
    return explain(link->last_errno, request, timeout, error);
}
