#include "drivers/modbus/advice.h"

#include <stdio.h>
#include <string.h>

#define READ_SIZE_ADVICE                                                                           \
    "if the device limits or fixes the size of a read, set 'max_read' or 'read_span'"

const char *modbus_advice_for_silence(const struct modbus_link *link)
{
    if (link->medium == &MODBUS_SERIAL_PORT)
        return "check the unit, baud, parity and the A and B wires; " READ_SIZE_ADVICE;
    if (link->framing == &MODBUS_RTU_FRAMING)
        return "check the unit and the serial server's settings; if it translates to Modbus TCP, "
               "use 'driver: modbus-tcp'; " READ_SIZE_ADVICE;
    return "check the unit and 'timeout'; if this is a serial server that passes RTU frames on, "
           "use 'driver: modbus-rtu-tcp'";
}

static const char *advice_for_no_reply(const struct modbus_link *link,
                                       const struct modbus_request *request)
{
    if (!link->has_ever_replied && !link->is_probed)
        return modbus_advice_for_silence(link);
    if (request->action == ACTION_READ)
        return "check the cable, the unit and 'timeout'; if the device needs a pause between "
               "requests, set 'gap'; " READ_SIZE_ADVICE;
    return "check the cable, the unit and 'timeout'; if the device needs a pause between requests, "
           "set 'gap'";
}

static const char *advice_for_exception(unsigned code, const struct modbus_request *request)
{
    bool is_read = request->action == ACTION_READ;
    if (code == MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS)
        return is_read
                   ? "; addresses in the bench file count from 0, as on the wire; " READ_SIZE_ADVICE
                   : "; addresses in the bench file count from 0, as on the wire";
    if (code == MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE && is_read)
        return "; " READ_SIZE_ADVICE;
    if (code == MODBUS_EXCEPTION_ILLEGAL_FUNCTION && !is_read)
        return request->device->write_single ? "; try 'write: multiple'" : "; try 'write: single'";
    if (code == MODBUS_EXCEPTION_SLAVE_OR_SERVER_BUSY)
        return "; if the device needs a pause between requests, set 'gap'";
    return "";
}

static bool explain_fault(const struct modbus_link *link, const struct modbus_request *request,
                          nanos timeout, struct error *error)
{
    struct modbus_fault fault = link->last_fault;
    unsigned unit = request->device->unit;
    switch (fault.kind) {
    case MODBUS_NO_REPLY:
        return error_set(error, ERROR_LINK, "no reply from unit %u within %s; %s", unit,
                         duration_exact(timeout).text, advice_for_no_reply(link, request));
    case MODBUS_EXCEPTION:
        return error_set(error, modbus_fault_is_refusal(fault) ? ERROR_BENCH : ERROR_DECLINED,
                         "exception reply %u (%s)%s", fault.number,
                         modbus_strerror(MODBUS_ENOBASE + (int)fault.number),
                         advice_for_exception(fault.number, request));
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
    case MODBUS_NOT_CONNECTED:
    case MODBUS_NO_FAULT:
        break;
    }
    return error_set(error, ERROR_LINK,
                     "the reply was damaged; check the cable and its termination");
}

bool modbus_explain(const struct modbus_link *link, const struct modbus_request *request,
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
