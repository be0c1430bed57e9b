/* Modbus over a serial port. */
#include "drivers/modbus/link.h"

#include "drivers/modbus/rs485.h"

#include <errno.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BITS_PER_CHARACTER = 11
};

#define ADAPTER_PATIENCE (10 * SECOND)
#define ADAPTER_POLL (100 * MILLISECOND)

static bool serial_claim(struct modbus_link *link, struct locks *locks, struct error *error)
{
    const struct modbus_device *device = link->device;
    struct stat status;
    if (stat(device->path, &status) != 0)
        return error_set(error, ERROR_LINK, "%s; is the adapter plugged in?", strerror(errno));
    if (!S_ISCHR(status.st_mode))
        return error_set(error, ERROR_BENCH, "this is not a serial port; check 'port'");
    /* By device number, since one port has several names under /dev/serial. */
    g_autofree char *key = g_strdup_printf("serial/%jx", (uintmax_t)status.st_rdev);
    link->character_time = BITS_PER_CHARACTER * SECOND / device->serial.baud;
    return locks_take_device(locks, key, device->path, error);
}

/* A USB adapter that drops out is back within seconds, and the safe state is worth the wait. */
static void await_adapter(const struct modbus_link *link)
{
    while (link->is_down && link->has_ever_replied &&
           clock_system_now() < link->down_since + ADAPTER_PATIENCE &&
           access(link->device->path, R_OK | W_OK) != 0)
        clock_system_sleep(ADAPTER_POLL);
}

static bool serial_open(struct modbus_link *link, const struct modbus_device *device,
                        struct error *error)
{
    await_adapter(link);
    if (modbus_connect(link->context) != 0) {
        if (errno == EACCES)
            return error_set(error, link->has_ever_replied ? ERROR_LINK : ERROR_BENCH,
                             "permission denied; join the group 'dialout'");
        if (errno == EINVAL)
            return error_set(error, ERROR_BENCH,
                             "the port refuses these settings; check 'baud' and 'parity'");
        return error_system(error, ERROR_LINK, "cannot open the port");
    }
    int fd = modbus_get_socket(link->context);
    if (fd >= FD_SETSIZE) /* libmodbus uses select(), which would abort */
        return error_set(error, ERROR_BENCH, "cannot open the port: too many open files");
    /* Terminal programs respect this lock. */
    if (flock(fd, LOCK_EX | LOCK_NB) != 0)
        return error_system(error, ERROR_BENCH, "another program has locked the port");
    return rs485_set_direction(link->context, &device->serial, error);
}

static bool serial_has_closed(const struct modbus_link *link)
{
    /* A hang-up is reported whatever was asked for. */
    return modbus_link_wait(modbus_get_socket(link->context), 0, 0);
}

const struct modbus_medium MODBUS_SERIAL_PORT = {
    .claim = serial_claim,
    .open = serial_open,
    .has_closed = serial_has_closed,
};
