/*
 * Modbus RTU framing. It has no transaction numbers, so a reply that comes late would pass for the
 * answer to the next request.
 */
#include "drivers/modbus/advice.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    CHECKSUM_SIZE = 2,
    PROBE_SIZE = 6, /* without its checksum, as are the next two */
    FENCE_SIZE = 6,
    EXCEPTION_SIZE = 3,
    FUNCTION_DIAGNOSTICS = 8,
    EXCEPTION_FLAG = 0x80,
    DEFAULT_BAUD = 9600,
};

#define SHORTEST_FRAME_GAP (1750 * MICROSECOND)
/* USB adapters hold bytes back for up to 16 ms, so a shorter silence proves nothing. */
#define SURE_SILENCE (40 * MILLISECOND)

/* The first and the latest bytes that have come. */
struct heard {
    size_t count;
    uint8_t head[PROBE_SIZE];
    uint8_t tail[FENCE_SIZE + CHECKSUM_SIZE];
};

static modbus_t *rtu_new_context(const struct modbus_device *device)
{
    const struct serial_settings *serial = &device->serial;
    /* On a socket it only frames, and never applies these settings. */
    if (device->variant == VARIANT_RTU_OVER_TCP)
        return modbus_new_rtu(device->host, DEFAULT_BAUD, 'N', 8, 1);
    return modbus_new_rtu(device->path, (int)serial->baud, serial->parity, 8,
                          (int)serial->stop_bits);
}

/* The silence that must precede a request. A serial server sees to that itself. */
static nanos frame_gap(const struct modbus_link *link)
{
    return link->character_time == 0 ? 0 : MAX(7 * link->character_time / 2, SHORTEST_FRAME_GAP);
}

static bool await_byte(const struct modbus_link *link, nanos deadline)
{
    return modbus_link_wait(modbus_get_socket(link->context), POLLIN, deadline);
}

static bool hear_byte(struct modbus_link *link, struct heard *heard, struct error *error)
{
    uint8_t byte = 0;
    if (TEMP_FAILURE_RETRY(read(modbus_get_socket(link->context), &byte, 1)) != 1)
        return error_set(error, ERROR_LINK, "link lost (the line has closed)");
    if (heard->count < sizeof heard->head)
        heard->head[heard->count] = byte;
    memmove(heard->tail, heard->tail + 1, sizeof heard->tail - 1);
    heard->tail[sizeof heard->tail - 1] = byte;
    heard->count++;
    link->quiet_since = clock_system_now();
    return true;
}

static bool listen_until_silent(struct modbus_link *link, struct heard *heard, struct error *error)
{
    nanos longest_frame = MODBUS_RTU_MAX_ADU_LENGTH * link->character_time;
    nanos give_up = clock_system_now() + modbus_link_patience(link->device) + longest_frame;
    while (await_byte(link, clock_system_now() + SURE_SILENCE + frame_gap(link))) {
        if (!hear_byte(link, heard, error))
            return false;
        if (link->quiet_since > give_up)
            return error_set(error, ERROR_LINK,
                             "the line never falls silent; is there another master on it?");
    }
    return true;
}

static bool send_after_silence(struct modbus_link *link, const struct modbus_device *device,
                               const uint8_t *request, size_t size, struct error *error)
{
    if (!listen_until_silent(link, &(struct heard){0}, error))
        return false;
    clock_sleep_until(clock_system(), link->quiet_since + MAX(link->gap, device->gap));
    return modbus_send_raw_request(link->context, request, (int)size) >= 0 ||
           error_system(error, ERROR_LINK, "cannot send");
}

/*
 * The reply to a single write is a copy of the request, so an adapter that hears itself would
 * pass for a device. A read shows it up, and also swallows any reply left over from before.
 */
static bool send_probe(struct modbus_link *link, const struct modbus_request *probe,
                       struct error *error)
{
    struct modbus_message message;
    struct heard heard = {0};
    modbus_request_encode(probe, NULL, &message);
    if (!send_after_silence(link, probe->device, message.bytes, message.size, error))
        return false;
    if (!await_byte(link, clock_system_now() + modbus_link_patience(probe->device) +
                              modbus_link_wire_time(link, probe)))
        return error_set(error, ERROR_LINK, "no reply from unit %u; %s", probe->device->unit,
                         modbus_advice_for_silence(link));
    /* A device may close its connection after replying. */
    if (!listen_until_silent(link, &heard, error) &&
        (heard.count == 0 || !link->medium->has_closed(link)))
        return false;
    link->replies++;
    if (heard.count >= PROBE_SIZE + CHECKSUM_SIZE &&
        memcmp(heard.head, message.bytes, PROBE_SIZE) == 0)
        return error_set(error, ERROR_BENCH,
                         "the adapter echoes what it sends; turn its echo off (a jumper or a "
                         "switch), or use one that does not listen while sending");
    return true;
}

static bool ends_with_fence(const struct heard *heard, const uint8_t fence[FENCE_SIZE])
{
    const uint8_t *refusal = heard->tail + FENCE_SIZE - EXCEPTION_SIZE;
    return memcmp(heard->tail, fence, FENCE_SIZE) == 0 ||
           (refusal[0] == fence[0] && refusal[1] == (FUNCTION_DIAGNOSTICS | EXCEPTION_FLAG));
}

/*
 * Asks for an echo, which no other request of ours does. A unit answers in order, so once it has
 * echoed or refused this, no older reply can follow. If it does neither, the time has served as a
 * wait for late replies; and an echo that comes later still spoils the next reply, not its data.
 */
static bool send_fence(struct modbus_link *link, const struct modbus_device *device,
                       struct error *error)
{
    link->transaction++;
    const uint8_t fence[FENCE_SIZE] = {
        (uint8_t)device->unit,     FUNCTION_DIAGNOSTICS, 0, 0, (uint8_t)(link->transaction >> 8),
        (uint8_t)link->transaction};
    struct heard heard = {0};
    if (!send_after_silence(link, device, fence, FENCE_SIZE, error))
        return false;
    nanos give_up =
        clock_system_now() + LATE_REPLY_WAIT + 2 * sizeof heard.tail * link->character_time;
    while (!ends_with_fence(&heard, fence) && clock_system_now() < give_up &&
           await_byte(link, give_up)) {
        if (!hear_byte(link, &heard, error))
            return false;
    }
    link->write_pending_until = 0;
    return listen_until_silent(link, &heard, error);
}

static bool rtu_prepare(struct modbus_link *link, const struct modbus_request *probe,
                        struct error *error)
{
    if (!link->is_probed) {
        link->is_probed = send_probe(link, probe, error);
        return link->is_probed;
    }
    /* A device that closes after each reply would take the fence for this connection's request. */
    bool may_close = link->replies == 0 && link->one_reply_connections > 0;
    return link->unanswered == 0 || may_close || send_fence(link, probe->device, error);
}

static struct modbus_fault rtu_send(struct modbus_link *link, const struct modbus_message *message)
{
    /* Bytes that nobody asked for would pass for the reply. */
    if (await_byte(link, link->quiet_since + frame_gap(link)))
        return (struct modbus_fault){.kind = link->medium->has_closed(link) ? MODBUS_LINK_LOST
                                                                            : MODBUS_DAMAGED,
                                     .number = EPIPE};
    if (modbus_send_raw_request(link->context, message->bytes, (int)message->size) < 0)
        return (struct modbus_fault){MODBUS_LINK_LOST, (unsigned)errno};
    return (struct modbus_fault){0};
}

static struct modbus_fault rtu_receive(struct modbus_link *link, unsigned unit,
                                       struct modbus_message *reply)
{
    uint8_t frame[MODBUS_MAX_ADU_LENGTH];
    size_t size = 0;
    struct modbus_fault fault = modbus_link_read_frame(link, frame, &size);
    if (fault.kind != MODBUS_NO_FAULT)
        return fault;
    /* libmodbus gives another unit's frame no size. */
    if (frame[0] != unit || size <= CHECKSUM_SIZE)
        return (struct modbus_fault){MODBUS_OTHER_UNIT, frame[0]};
    reply->size = size - 1 - CHECKSUM_SIZE;
    memcpy(reply->bytes, frame + 1, reply->size);
    return fault;
}

/* A connection that stays silent may be dead at its other end. */
static bool rtu_needs_reopening(const struct modbus_link *link)
{
    return link->unanswered > 1 && link->last_fault.kind == MODBUS_NO_REPLY;
}

const struct modbus_framing MODBUS_RTU_FRAMING = {
    .new_context = rtu_new_context,
    .prepare = rtu_prepare,
    .send = rtu_send,
    .receive = rtu_receive,
    .needs_reopening = rtu_needs_reopening,
};
