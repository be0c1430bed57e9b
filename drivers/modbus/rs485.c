#include "drivers/modbus/rs485.h"

#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>

static bool refuse_direction(const char *reason, struct error *error)
{
    return error_set(error, ERROR_BENCH,
                     "this port cannot switch RS-485 direction that way (%s); most USB adapters "
                     "switch by themselves, with 'direction: adapter'",
                     reason);
}

bool rs485_check_applied(const struct serial_rs485 *asked, const struct serial_rs485 *applied,
                         struct error *error)
{
    uint32_t differing = asked->flags ^ applied->flags;
    if (differing & SER_RS485_ENABLED)
        return refuse_direction("the kernel left RS-485 mode off", error);
    if (differing & (SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND))
        return refuse_direction("the kernel applied the other polarity of RTS", error);
    if (applied->delay_rts_before_send < asked->delay_rts_before_send ||
        applied->delay_rts_after_send < asked->delay_rts_after_send)
        return error_set(
            error, ERROR_BENCH,
            "the kernel applied RS-485 delays of %u ms before and %u ms after sending, "
            "not %u ms; lower 'direction_delay', or use 'direction: rts'",
            applied->delay_rts_before_send, applied->delay_rts_after_send,
            asked->delay_rts_before_send);
    return true;
}

static bool set_by_kernel(int fd, const struct serial_settings *serial, struct error *error)
{
    bool inverted = serial->direction == DIRECTION_KERNEL_INVERTED;
    uint32_t delay =
        (uint32_t)(duration_round_up(serial->direction_delay, MILLISECOND) / MILLISECOND);
    const struct serial_rs485 asked = {
        .flags = SER_RS485_ENABLED | (inverted ? SER_RS485_RTS_AFTER_SEND : SER_RS485_RTS_ON_SEND),
        .delay_rts_before_send = delay,
        .delay_rts_after_send = delay,
    };
    struct serial_rs485 applied = asked;
    if (ioctl(fd, TIOCSRS485, &applied) != 0 || ioctl(fd, TIOCGRS485, &applied) != 0)
        return refuse_direction(strerror(errno), error);
    return rs485_check_applied(&asked, &applied, error);
}

static bool set_by_rts(modbus_t *context, const struct serial_settings *serial, struct error *error)
{
    /* libmodbus does not notice a port that has no RTS line. */
    int lines = 0;
    int mode = serial->direction == DIRECTION_RTS ? MODBUS_RTU_RTS_UP : MODBUS_RTU_RTS_DOWN;
    bool is_set =
        ioctl(modbus_get_socket(context), TIOCMGET, &lines) == 0 &&
        modbus_rtu_set_rts(context, mode) == 0 &&
        (serial->direction_delay == 0 ||
         modbus_rtu_set_rts_delay(context, (int)(serial->direction_delay / MICROSECOND)) == 0);
    return is_set || refuse_direction(strerror(errno), error);
}

bool rs485_set_direction(modbus_t *context, const struct serial_settings *serial,
                         struct error *error)
{
    if (serial->direction == DIRECTION_ADAPTER)
        return true;
    if (serial->direction == DIRECTION_RTS || serial->direction == DIRECTION_RTS_INVERTED)
        return set_by_rts(context, serial, error);
    return set_by_kernel(modbus_get_socket(context), serial, error);
}
