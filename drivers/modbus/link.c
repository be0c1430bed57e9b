#include "drivers/modbus/link.h"

#include "drivers/modbus/advice.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>

/* OpenPLC, for one, is slow to answer a new connection. */
#define FIRST_REPLY_TIMEOUT SECOND

enum {
    CONNECTIONS_THAT_SHOW_A_HABIT = 2,
    CHECKSUMS_SIZE = 4,
};

struct modbus_link *modbus_link_new(const struct modbus_device *device)
{
    struct modbus_link *link = g_rc_box_new0(struct modbus_link);
    link->device = device;
    link->medium = device->variant == VARIANT_RTU ? &MODBUS_SERIAL_PORT : &MODBUS_SOCKET;
    link->framing = device->variant == VARIANT_TCP ? &MODBUS_TCP_FRAMING : &MODBUS_RTU_FRAMING;
    return link;
}

struct modbus_link *modbus_link_share(struct modbus_link *link)
{
    return g_rc_box_acquire(link);
}

static void clear_link(void *data)
{
    struct modbus_link *link = data;
    if (link->context) {
        modbus_close(link->context);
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
    if (!link->medium->claim(link, locks, error))
        return false;
    link->context = link->framing->new_context(link->device);
    /* Without a byte time-out, the response time-out bounds the whole reply. */
    if (!link->context || modbus_set_byte_timeout(link->context, 0, 0) != 0)
        return error_system(error, ERROR_BENCH, "cannot set up libmodbus");
    return true;
}

nanos modbus_link_patience(const struct modbus_device *device)
{
    return MAX(device->timeout, FIRST_REPLY_TIMEOUT);
}

nanos modbus_link_wire_time(const struct modbus_link *link, const struct modbus_request *request)
{
    return link->character_time * (nanos)(modbus_request_traffic(request) + CHECKSUMS_SIZE);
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

static struct modbus_fault fault_from_errno(void)
{
    if (errno == ETIMEDOUT)
        return (struct modbus_fault){.kind = MODBUS_NO_REPLY};
    if (errno >= MODBUS_ENOBASE)
        return (struct modbus_fault){.kind = MODBUS_DAMAGED};
    return (struct modbus_fault){MODBUS_LINK_LOST, (unsigned)errno};
}

struct modbus_fault modbus_link_read_frame(struct modbus_link *link, uint8_t *frame, size_t *size)
{
    int received = modbus_receive_confirmation(link->context, frame);
    *size = (size_t)MAX(received, 0);
    return received < 0 ? fault_from_errno() : (struct modbus_fault){0};
}

/*
 * A write that timed out may still be carried out. Its reply is awaited before starting afresh, so
 * that it cannot undo a later write.
 */
static void close_link(struct modbus_link *link)
{
    int fd = modbus_get_socket(link->context);
    (void)modbus_link_wait(fd, POLLIN, link->write_pending_until);
    /* An orderly close would go on resending a request. A serial port refuses this, harmlessly. */
    const struct linger abortive = {.l_onoff = 1, .l_linger = 0};
    (void)setsockopt(fd, SOL_SOCKET, SO_LINGER, &abortive, sizeof abortive);
    modbus_close(link->context);
    link->is_open = false;
    link->write_pending_until = 0;
}

static bool closes_after_each_reply(const struct modbus_link *link)
{
    return link->one_reply_connections >= CONNECTIONS_THAT_SHOW_A_HABIT;
}

static void note_drop(struct modbus_link *link, struct link_trouble *trouble)
{
    link->one_reply_connections = link->replies == 1 ? link->one_reply_connections + 1 : 0;
    trouble->drops++;
    close_link(link);
}

/* Closes a link that is of no more use, and opens it again. */
static bool make_ready(struct modbus_link *link, const struct modbus_exchange *exchange,
                       struct error *error)
{
    if (link->is_open && link->replies > 0 && closes_after_each_reply(link)) {
        close_link(link);
    } else if (link->is_open && link->medium->has_closed(link)) {
        note_drop(link, exchange->trouble);
    } else if (link->is_open && link->unanswered > 0 && link->framing->needs_reopening(link)) {
        exchange->trouble->drops += link->write_pending_until > 0;
        close_link(link);
    }
    if (!link->is_open) {
        link->replies = 0;
        link->is_open = link->medium->open(link, exchange->request.device, error);
    }
    if (link->is_open && link->framing->prepare(link, exchange->probe, error))
        return true;
    modbus_close(link->context);
    link->is_open = false;
    return false;
}

static struct modbus_fault transact(struct modbus_link *link, const struct modbus_request *request,
                                    nanos timeout, struct modbus_data *data)
{
    const struct modbus_device *device = request->device;
    struct modbus_message message;
    struct modbus_message reply;
    nanos allowed = timeout + modbus_link_wire_time(link, request);
    nanos gap = MAX(link->gap, device->gap);
    modbus_request_encode(request, data, &message);
    if (modbus_set_slave(link->context, (int)device->unit) != 0 ||
        modbus_set_response_timeout(link->context, (uint32_t)(allowed / SECOND),
                                    (uint32_t)(allowed % SECOND / MICROSECOND)) != 0)
        return fault_from_errno();
    if (gap > 0)
        clock_sleep_until(clock_system(), link->quiet_since + gap);
    struct modbus_fault fault = link->framing->send(link, &message);
    if (fault.kind == MODBUS_NO_FAULT)
        fault = link->framing->receive(link, device->unit, &reply);
    link->quiet_since = clock_system_now();
    link->gap = device->gap;
    return fault.kind == MODBUS_NO_FAULT
               ? modbus_request_decode(request, &message, reply.bytes, reply.size, data)
               : fault;
}

static void note_outcome(struct modbus_link *link, const struct modbus_exchange *exchange)
{
    enum modbus_fault_kind kind = link->last_fault.kind;
    if (kind == MODBUS_NO_FAULT || kind == MODBUS_EXCEPTION) {
        link->replies++;
        link->has_ever_replied = true;
        link->unanswered = 0;
        link->write_pending_until = 0;
        return;
    }
    link->unanswered++;
    exchange->trouble->silences += kind == MODBUS_NO_REPLY;
    if (kind == MODBUS_NO_REPLY && exchange->request.action == ACTION_WRITE)
        link->write_pending_until = link->quiet_since + LATE_REPLY_WAIT;
    if (kind == MODBUS_LINK_LOST)
        note_drop(link, exchange->trouble);
}

static bool try_once(struct modbus_link *link, const struct modbus_exchange *exchange,
                     struct error *error)
{
    const struct modbus_request *request = &exchange->request;
    if (!make_ready(link, exchange, error)) {
        link->last_fault = (struct modbus_fault){.kind = MODBUS_NOT_CONNECTED};
        return false;
    }
    nanos timeout =
        link->replies == 0 ? modbus_link_patience(request->device) : request->device->timeout;
    link->last_fault = transact(link, request, timeout, exchange->data);
    note_outcome(link, exchange);
    return link->last_fault.kind == MODBUS_NO_FAULT ||
           modbus_explain(link, request, timeout, error);
}

static bool may_pass(struct modbus_fault fault, const struct error *error)
{
    if (fault.kind != MODBUS_EXCEPTION)
        return error->kind == ERROR_LINK;
    return fault.number == MODBUS_EXCEPTION_ACKNOWLEDGE ||
           fault.number == MODBUS_EXCEPTION_SLAVE_OR_SERVER_BUSY ||
           fault.number == MODBUS_EXCEPTION_GATEWAY_PATH ||
           fault.number == MODBUS_EXCEPTION_GATEWAY_TARGET;
}

/* A link that is down is tried once each time, so that nobody waits long for the bad news. */
static unsigned retries_for(const struct modbus_link *link, const struct modbus_request *request)
{
    enum modbus_fault_kind kind = link->last_fault.kind;
    bool is_unanswered = kind == MODBUS_NO_REPLY || kind == MODBUS_LINK_LOST;
    if (link->is_down || (request->insistence == INSIST_IF_ANSWERED && is_unanswered))
        return 0;
    return MIN(request->device->retries, request->insistence == INSIST_ONCE ? 1 : UINT_MAX);
}

static bool give_up(struct modbus_link *link, const struct modbus_request *request,
                    const struct tries *tries, struct error *error)
{
    bool is_down = error->kind == ERROR_LINK && request->insistence == INSIST_ALWAYS;
    if (is_down && !link->is_down)
        link->down_since = clock_system_now();
    link->is_down = is_down;
    return tries_give_up(tries, link->last_fault.kind == MODBUS_NOT_CONNECTED, error);
}

bool modbus_link_exchange(struct modbus_link *link, const struct modbus_exchange *exchange,
                          struct error *error)
{
    struct tries tries = {0};
    while (!try_once(link, exchange, error)) {
        tries_note_failure(&tries, link->last_fault.kind == MODBUS_LINK_LOST, error);
        if (!may_pass(link->last_fault, error) ||
            tries.failures > retries_for(link, &exchange->request))
            return give_up(link, &exchange->request, &tries, error);
        tries_pause(&tries, exchange->trouble);
    }
    tries_note_success(&tries, exchange->trouble);
    link->is_down = false;
    return true;
}
