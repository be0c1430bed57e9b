#include "drivers/modbus_link.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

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

static struct modbus_fault fault_from_errno(void)
{
    if (errno == ETIMEDOUT)
        return (struct modbus_fault){.kind = MODBUS_NO_REPLY};
    if (errno >= MODBUS_ENOBASE)
        return (struct modbus_fault){.kind = MODBUS_DAMAGED};
    return (struct modbus_fault){MODBUS_LINK_LOST, (unsigned)errno};
}

static struct modbus_fault receive(struct modbus_link *link, const struct modbus_request *request,
                                   const struct modbus_message *sent, struct modbus_data *data)
{
    uint8_t reply[MODBUS_MAX_ADU_LENGTH];
    int size = modbus_receive_confirmation(link->context, reply);
    if (size < 0)
        return fault_from_errno();
    struct modbus_fault fault = link->transport->check_header(link, reply, request->device->unit);
    size_t header = (size_t)modbus_get_header_length(link->context);
    size_t framing = header + link->transport->checksum_size;
    if (fault.kind != MODBUS_NO_FAULT)
        return fault;
    return modbus_request_decode(request, sent, reply + header,
                                 MAX((size_t)size, framing) - framing, data);
}

static struct modbus_fault transact(struct modbus_link *link, const struct modbus_request *request,
                                    nanos timeout, struct modbus_data *data)
{
    struct modbus_message message;
    modbus_request_encode(request, data, &message);
    if (modbus_set_slave(link->context, (int)request->device->unit) != 0 ||
        modbus_set_response_timeout(link->context, (uint32_t)(timeout / SECOND),
                                    (uint32_t)(timeout % SECOND / MICROSECOND)) != 0)
        return fault_from_errno();
    struct modbus_fault fault = link->transport->send(link, &message);
    if (fault.kind == MODBUS_NO_FAULT)
        fault = receive(link, request, &message, data);
    link->last_activity = clock_system_now();
    return fault;
}

static const char *advice_for(unsigned exception, const struct modbus_request *request)
{
    if (exception == MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS)
        return "; addresses in the bench file count from 0, as on the wire";
    if (exception == MODBUS_EXCEPTION_ILLEGAL_FUNCTION && request->action == ACTION_WRITE)
        return request->device->write_single ? "; try 'write: multiple'" : "; try 'write: single'";
    return "";
}

static bool explain_fault(const struct modbus_link *link, const struct modbus_request *request,
                          nanos timeout, struct error *error)
{
    struct modbus_fault fault = link->last_fault;
    unsigned unit = request->device->unit;
    switch (fault.kind) {
    case MODBUS_NO_REPLY:
        return error_set(error, ERROR_LINK,
                         "no reply from unit %u within %s; check the cable, the unit and 'timeout'",
                         unit, duration_exact(timeout).text);
    case MODBUS_EXCEPTION:
        return error_set(
            error, fault.number <= MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE ? ERROR_BENCH : ERROR_LINK,
            "exception reply %u (%s)%s", fault.number,
            modbus_strerror(MODBUS_ENOBASE + (int)fault.number), advice_for(fault.number, request));
    case MODBUS_OTHER_UNIT:
        return error_set(error, ERROR_LINK,
                         "the reply came from unit %u, not from unit %u; check 'unit', and that no "
                         "other master shares the gateway or the line",
                         fault.number, unit);
    case MODBUS_OTHER_TRANSACTION:
        return error_set(error, ERROR_LINK,
                         "the reply has transaction number %u, not %u, so it may answer another "
                         "request; the device must send the number back unchanged",
                         fault.number, link->transaction);
    case MODBUS_LINK_LOST:
        return error_set(error, ERROR_LINK, "link lost (%s)", strerror((int)fault.number));
    case MODBUS_DAMAGED:
    case MODBUS_NO_FAULT:
        break;
    }
    return error_set(error, ERROR_LINK,
                     "the reply was damaged; check the cable and its termination");
}

static bool explain(const struct modbus_link *link, const struct modbus_request *request,
                    nanos timeout, struct error *error)
{
    char last[16] = "";
    if (request->count > 1)
        snprintf(last, sizeof last, " to %u", request->address + request->count - 1);
    explain_fault(link, request, timeout, error);
    return error_prefix(error,
                        "%s %s %u%s: ", request->action == ACTION_READ ? "reading" : "writing",
                        area_name(request->area), request->address, last);
}

bool modbus_link_exchange(struct modbus_link *link, const struct modbus_request *request,
                          struct modbus_data *data, struct error *error)
{
    nanos timeout = request->device->timeout;
    link->last_fault = (struct modbus_fault){0};
    abandon_failed_connection(link);
    if (!link->connected) {
        if (!connect_link(link, request, error))
            return false;
        timeout = modbus_link_patience(request->device);
    }
    link->last_fault = transact(link, request, timeout, data);
    if (link->last_fault.kind == MODBUS_NO_FAULT)
        return true;
    if (link->last_fault.kind != MODBUS_EXCEPTION)
        link->late_reply_until =
            clock_system_now() + (link->last_fault.kind == MODBUS_NO_REPLY ? LATE_REPLY_WAIT : 0);
    return explain(link, request, timeout, error);
}
