/*
 * One Modbus request, and whether a reply answers it. libmodbus cuts replies out of the stream and
 * checks their CRC, but its own calls would take another unit's reply, or that to another write.
 */
#ifndef PLCBENCH_DRIVERS_MODBUS_REQUEST_H
#define PLCBENCH_DRIVERS_MODBUS_REQUEST_H

#include "drivers/modbus/settings.h"

#include <modbus.h>

enum modbus_action {
    ACTION_READ,
    ACTION_WRITE,
};

/* When a request that has failed is worth sending again. */
enum modbus_insistence {
    INSIST_ALWAYS,
    INSIST_IF_ANSWERED, /* a reset may leave its own request unanswered */
    INSIST_ONCE,        /* the device may not know it at all, and say nothing */
};

struct modbus_request {
    const struct modbus_device *device;
    enum modbus_action action;
    enum modbus_area area;
    unsigned address;
    unsigned count;
    enum modbus_insistence insistence;
};

/* `bits` for coils and discrete inputs, `registers` for the rest. */
struct modbus_data {
    uint8_t bits[MODBUS_MAX_READ_BITS];
    uint16_t registers[MODBUS_MAX_READ_REGISTERS];
};

/* What every transport carries: the unit, then the function and its data. */
struct modbus_message {
    size_t size;
    uint8_t bytes[1 + MODBUS_MAX_PDU_LENGTH];
};

enum modbus_fault_kind {
    MODBUS_NO_FAULT,
    MODBUS_NOT_CONNECTED, /* the link's own error says why */
    MODBUS_NO_REPLY,
    MODBUS_LINK_LOST,         /* `number` is errno */
    MODBUS_DAMAGED,           /* a bad CRC, a wrong length, or bytes that nobody asked for */
    MODBUS_EXCEPTION,         /* `number` is its code */
    MODBUS_OTHER_UNIT,        /* `number` is that unit */
    MODBUS_OTHER_TRANSACTION, /* `number` is that transaction */
};

struct modbus_fault {
    enum modbus_fault_kind kind;
    unsigned number;
};

/* How many bytes the request and its reply take together, with units but no other framing. */
size_t modbus_request_traffic(const struct modbus_request *request);
/* Whether the device has said that it will never serve such a request. */
bool modbus_fault_is_refusal(struct modbus_fault fault);

/* `data` is used only for a write. */
void modbus_request_encode(const struct modbus_request *request, const struct modbus_data *data,
                           struct modbus_message *message);
/* `reply` starts at its function code. `data` is changed only by a sound reply to a read. */
struct modbus_fault modbus_request_decode(const struct modbus_request *request,
                                          const struct modbus_message *sent, const uint8_t *reply,
                                          size_t size, struct modbus_data *data);

#endif
