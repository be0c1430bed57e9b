#include "drivers/modbus/request.h"

#include <string.h>

enum {
    EXCEPTION_FLAG = 0x80,
    COIL_ON = 0xFF00,
    WRITE_REPLY_SIZE = 5,
    READ_REPLY_HEADER = 2, /* the function, and how many bytes follow */
};

static uint8_t function_of(const struct modbus_request *request)
{
    static const uint8_t READS[] = {
        [AREA_COIL] = MODBUS_FC_READ_COILS,
        [AREA_DISCRETE] = MODBUS_FC_READ_DISCRETE_INPUTS,
        [AREA_HOLDING] = MODBUS_FC_READ_HOLDING_REGISTERS,
        [AREA_INPUT_REGISTER] = MODBUS_FC_READ_INPUT_REGISTERS,
    };
    bool single = request->device->write_single;
    if (request->action == ACTION_READ)
        return READS[request->area];
    if (request->area == AREA_COIL)
        return single ? MODBUS_FC_WRITE_SINGLE_COIL : MODBUS_FC_WRITE_MULTIPLE_COILS;
    return single ? MODBUS_FC_WRITE_SINGLE_REGISTER : MODBUS_FC_WRITE_MULTIPLE_REGISTERS;
}

static size_t data_size(const struct modbus_request *request)
{
    return area_holds_registers(request->area) ? 2 * request->count : (request->count + 7) / 8;
}

size_t modbus_request_traffic(const struct modbus_request *request)
{
    enum {
        LONGEST_HEADERS = 13 /* those of a multiple write and of its reply */
    };
    return LONGEST_HEADERS + data_size(request);
}

bool modbus_fault_is_refusal(struct modbus_fault fault)
{
    return fault.kind == MODBUS_EXCEPTION && fault.number <= MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
}

static void put_byte(struct modbus_message *message, unsigned byte)
{
    message->bytes[message->size++] = (uint8_t)byte;
}

static void put_word(struct modbus_message *message, unsigned word)
{
    put_byte(message, word >> 8);
    put_byte(message, word);
}

static void put_values(struct modbus_message *message, const struct modbus_request *request,
                       const struct modbus_data *data)
{
    put_byte(message, (unsigned)data_size(request));
    if (area_holds_registers(request->area)) {
        for (unsigned i = 0; i < request->count; i++)
            put_word(message, data->registers[i]);
        return;
    }
    for (unsigned i = 0; i < request->count; i += 8)
        put_byte(message,
                 modbus_get_byte_from_bits(data->bits, (int)i, MIN(request->count - i, 8)));
}

void modbus_request_encode(const struct modbus_request *request, const struct modbus_data *data,
                           struct modbus_message *message)
{
    bool is_write = request->action == ACTION_WRITE;
    message->size = 0;
    put_byte(message, request->device->unit);
    put_byte(message, function_of(request));
    put_word(message, request->address);
    if (is_write && request->device->write_single) {
        put_word(message,
                 request->area == AREA_COIL ? data->bits[0] * COIL_ON : data->registers[0]);
        return;
    }
    put_word(message, request->count);
    if (is_write)
        put_values(message, request, data);
}

static void take_values(const struct modbus_request *request, const uint8_t *values,
                        struct modbus_data *data)
{
    if (!area_holds_registers(request->area)) {
        modbus_set_bits_from_bytes(data->bits, 0, request->count, values);
        return;
    }
    for (unsigned i = 0; i < request->count; i++)
        data->registers[i] = (uint16_t)MODBUS_GET_INT16_FROM_INT8(values, 2 * i);
}

/* A single write's value is left out: some devices reply with what they made of it. */
static bool confirms_write(const struct modbus_request *request, const struct modbus_message *sent,
                           const uint8_t *reply, size_t size)
{
    size_t echoed = request->device->write_single ? WRITE_REPLY_SIZE - 2 : WRITE_REPLY_SIZE;
    return size == WRITE_REPLY_SIZE && memcmp(reply, sent->bytes + 1, echoed) == 0;
}

struct modbus_fault modbus_request_decode(const struct modbus_request *request,
                                          const struct modbus_message *sent, const uint8_t *reply,
                                          size_t size, struct modbus_data *data)
{
    uint8_t function = function_of(request);
    if (size == 2 && reply[0] == (function | EXCEPTION_FLAG))
        return (struct modbus_fault){MODBUS_EXCEPTION, reply[1]};
    bool is_sound = request->action == ACTION_WRITE
                        ? confirms_write(request, sent, reply, size)
                        : size == READ_REPLY_HEADER + data_size(request) && reply[0] == function;
    if (is_sound && request->action == ACTION_READ)
        take_values(request, reply + READ_REPLY_HEADER, data);
    return (struct modbus_fault){.kind = is_sound ? MODBUS_NO_FAULT : MODBUS_DAMAGED};
}
