/* Modbus TCP framing: each reply carries its request's transaction number. */
#include "drivers/modbus/link.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* In a frame, after the transaction number. */
enum {
    PROTOCOL_OFFSET = 2,
    LENGTH_OFFSET = 4,
    UNIT_OFFSET = 6,
    FUNCTION_OFFSET = 7,
};

static modbus_t *tcp_new_context(const struct modbus_device *device G_GNUC_UNUSED)
{
    return modbus_new_tcp(NULL, 0); /* it is given a socket that is connected already */
}

static bool tcp_prepare(struct modbus_link *link G_GNUC_UNUSED,
                        const struct modbus_request *probe G_GNUC_UNUSED,
                        struct error *error G_GNUC_UNUSED)
{
    return true;
}

static struct modbus_fault tcp_send(struct modbus_link *link, const struct modbus_message *message)
{
    uint8_t frame[UNIT_OFFSET + sizeof message->bytes] = {0};
    size_t size = UNIT_OFFSET + message->size;
    link->transaction++;
    MODBUS_SET_INT16_TO_INT8(frame, 0, link->transaction);
    MODBUS_SET_INT16_TO_INT8(frame, LENGTH_OFFSET, message->size);
    memcpy(frame + UNIT_OFFSET, message->bytes, message->size);
    ssize_t sent =
        TEMP_FAILURE_RETRY(send(modbus_get_socket(link->context), frame, size, MSG_NOSIGNAL));
    if (sent == (ssize_t)size)
        return (struct modbus_fault){0};
    return (struct modbus_fault){MODBUS_LINK_LOST, sent < 0 ? (unsigned)errno : ENOBUFS};
}

static struct modbus_fault check_header(struct modbus_link *link, const uint8_t *frame,
                                        unsigned unit)
{
    unsigned transaction = MODBUS_GET_INT16_FROM_INT8(frame, 0);
    unsigned sender = frame[UNIT_OFFSET];
    if (MODBUS_GET_INT16_FROM_INT8(frame, PROTOCOL_OFFSET) != 0)
        return (struct modbus_fault){.kind = MODBUS_DAMAGED};
    if (transaction != link->transaction)
        return (struct modbus_fault){MODBUS_OTHER_TRANSACTION, transaction};
    /* A device with no units behind it may sign every reply as 0 or 255, which mean "myself". */
    bool signs_as_itself = !link->has_echoed_unit && (sender == 0 || sender == MODBUS_TCP_SLAVE);
    link->has_echoed_unit |= sender == unit;
    if (sender != unit && !signs_as_itself)
        return (struct modbus_fault){MODBUS_OTHER_UNIT, sender};
    return (struct modbus_fault){0};
}

static struct modbus_fault read_reply(struct modbus_link *link, unsigned unit,
                                      struct modbus_message *reply)
{
    uint8_t frame[MODBUS_MAX_ADU_LENGTH];
    size_t size = 0;
    struct modbus_fault fault = modbus_link_read_frame(link, frame, &size);
    if (fault.kind != MODBUS_NO_FAULT)
        return fault;
    reply->size = size - FUNCTION_OFFSET;
    memcpy(reply->bytes, frame + FUNCTION_OFFSET, reply->size);
    return check_header(link, frame, unit);
}

/* The reply to the request before may come after all, and is passed over. */
static struct modbus_fault tcp_receive(struct modbus_link *link, unsigned unit,
                                       struct modbus_message *reply)
{
    struct modbus_fault fault = read_reply(link, unit, reply);
    bool is_late_reply = link->unanswered > 0 && fault.kind == MODBUS_OTHER_TRANSACTION &&
                         fault.number == (uint16_t)(link->transaction - 1);
    return is_late_reply ? read_reply(link, unit, reply) : fault;
}

/* After one time-out the connection is kept, since it keeps a late write before the next one. */
static bool tcp_needs_reopening(const struct modbus_link *link)
{
    return link->unanswered > 1 || link->last_fault.kind != MODBUS_NO_REPLY;
}

const struct modbus_framing MODBUS_TCP_FRAMING = {
    .new_context = tcp_new_context,
    .prepare = tcp_prepare,
    .send = tcp_send,
    .receive = tcp_receive,
    .needs_reopening = tcp_needs_reopening,
};
