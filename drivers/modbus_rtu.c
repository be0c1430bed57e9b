/* Modbus over a serial port. */
#include "drivers/modbus_link.h"

#include <errno.h>
#include <linux/serial.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BITS_PER_CHARACTER = 11,
    PROBE_SIZE = 6, /* without its checksum */
    CHECKSUM_SIZE = 2,
};

#define SHORTEST_FRAME_GAP (1750 * MICROSECOND)
/* USB adapters hold bytes back for up to 16 ms, so a shorter silence proves nothing. */
#define SURE_SILENCE (40 * MILLISECOND)

static bool rtu_claim(struct modbus_link *link, struct locks *locks, struct error *error)
{
    const struct device *device = link->device;
    const struct serial_settings *serial = &device->serial;
    struct stat status;
    if (stat(device->location, &status) != 0)
        return error_set(error, ERROR_LINK, "%s; is the adapter plugged in?", strerror(errno));
    if (!S_ISCHR(status.st_mode))
        return error_set(error, ERROR_BENCH, "this is not a serial port; check 'port'");
    /* By device number, since one port has several names under /dev/serial. */
    g_autofree char *key = g_strdup_printf("serial/%jx", (uintmax_t)status.st_rdev);
    if (!locks_take_device(locks, key, device->location, error))
        return false;

    nanos three_and_a_half_characters = 7 * BITS_PER_CHARACTER * SECOND / (2 * (nanos)serial->baud);
    link->frame_gap = MAX(three_and_a_half_characters, SHORTEST_FRAME_GAP);
    link->context = modbus_new_rtu(device->location, (int)serial->baud, serial->parity, 8,
                                   (int)serial->stop_bits);
    return true;
}

static bool set_direction_by_kernel(int fd, const struct serial_settings *serial)
{
    bool inverted = serial->direction == DIRECTION_KERNEL_INVERTED;
    uint32_t delay =
        (uint32_t)(duration_round_up(serial->direction_delay, MILLISECOND) / MILLISECOND);
    struct serial_rs485 settings = {
        .flags = SER_RS485_ENABLED | (inverted ? SER_RS485_RTS_AFTER_SEND : SER_RS485_RTS_ON_SEND),
        .delay_rts_before_send = delay,
        .delay_rts_after_send = delay,
    };
    return ioctl(fd, TIOCSRS485, &settings) == 0;
}

static bool set_direction_by_rts(modbus_t *context, const struct serial_settings *serial)
{
    /* libmodbus does not notice a port that has no RTS line. */
    int lines = 0;
    int mode = serial->direction == DIRECTION_RTS ? MODBUS_RTU_RTS_UP : MODBUS_RTU_RTS_DOWN;
    return ioctl(modbus_get_socket(context), TIOCMGET, &lines) == 0 &&
           modbus_rtu_set_rts(context, mode) == 0 &&
           (serial->direction_delay == 0 ||
            modbus_rtu_set_rts_delay(context, (int)(serial->direction_delay / MICROSECOND)) == 0);
}

static bool set_direction(const struct modbus_link *link, struct error *error)
{
    const struct serial_settings *serial = &link->device->serial;
    if (serial->direction == DIRECTION_ADAPTER)
        return true;
    bool by_rts = serial->direction == DIRECTION_RTS || serial->direction == DIRECTION_RTS_INVERTED;
    if (by_rts ? set_direction_by_rts(link->context, serial)
               : set_direction_by_kernel(modbus_get_socket(link->context), serial))
        return true;
    return error_set(error, ERROR_BENCH,
                     "this port cannot switch RS-485 direction that way (%s); most USB adapters "
                     "switch by themselves, with 'direction: adapter'",
                     strerror(errno));
}

static bool open_port(const struct modbus_link *link, struct error *error)
{
    if (modbus_connect(link->context) != 0) {
        if (errno == EACCES)
            return error_set(error, ERROR_BENCH, "permission denied; join the group 'dialout'");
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
    return set_direction(link, error);
}

/* Reads until the line has been silent, keeping the first bytes. Returns how many came, or -1. */
static ssize_t listen_until_silent(const struct modbus_link *link, uint8_t head[PROBE_SIZE])
{
    int fd = modbus_get_socket(link->context);
    nanos give_up = clock_system_now() + modbus_link_patience(link->device);
    ssize_t total = 0;
    while (modbus_link_wait(fd, POLLIN, clock_system_now() + SURE_SILENCE + link->frame_gap)) {
        uint8_t byte = 0;
        if (clock_system_now() > give_up || TEMP_FAILURE_RETRY(read(fd, &byte, 1)) != 1)
            return -1;
        if (total < PROBE_SIZE)
            head[total] = byte;
        total++;
    }
    return total;
}

static bool refuse_noise(struct error *error)
{
    return error_set(error, ERROR_LINK,
                     "the line never falls silent, or has closed; is there another master on it?");
}

/*
 * The reply to a single write is a copy of the request, so an adapter that hears itself would
 * pass for a device. A read shows it up, and also swallows any reply left over from before.
 */
static bool probe(struct modbus_link *link, const struct modbus_request *first, struct error *error)
{
    static const uint8_t READ_FUNCTIONS[] = {MODBUS_FC_READ_COILS, MODBUS_FC_READ_DISCRETE_INPUTS,
                                             MODBUS_FC_READ_HOLDING_REGISTERS,
                                             MODBUS_FC_READ_INPUT_REGISTERS};
    uint8_t request[PROBE_SIZE] = {(uint8_t)first->device->unit,
                                   READ_FUNCTIONS[first->area],
                                   (uint8_t)(first->address >> 8),
                                   (uint8_t)first->address,
                                   0,
                                   1};
    uint8_t heard[PROBE_SIZE] = {0};
    if (listen_until_silent(link, heard) < 0)
        return refuse_noise(error);
    if (modbus_send_raw_request(link->context, request, PROBE_SIZE) < 0)
        return error_system(error, ERROR_LINK, "cannot send");
    if (!modbus_link_wait(modbus_get_socket(link->context), POLLIN,
                          clock_system_now() + modbus_link_patience(first->device)))
        return error_set(
            error, ERROR_LINK,
            "no reply from unit %u; check the unit, baud, parity and the A and B wires",
            first->device->unit);

    ssize_t size = listen_until_silent(link, heard);
    if (size >= PROBE_SIZE + CHECKSUM_SIZE && memcmp(heard, request, PROBE_SIZE) == 0)
        return error_set(error, ERROR_BENCH,
                         "the adapter echoes what it sends; turn its echo off (a jumper or a "
                         "switch), or use one that does not listen while sending");
    return size >= 0 || refuse_noise(error);
}

static bool rtu_connect(struct modbus_link *link, const struct modbus_request *first,
                        struct error *error)
{
    return open_port(link, error) && probe(link, first, error);
}

static struct modbus_fault rtu_send(struct modbus_link *link, const struct modbus_message *message)
{
    /* RTU has no transaction numbers: bytes that nobody asked for would pass for the reply. */
    if (modbus_link_wait(modbus_get_socket(link->context), POLLIN,
                         link->last_activity + link->frame_gap))
        return (struct modbus_fault){.kind = MODBUS_DAMAGED};
    if (modbus_send_raw_request(link->context, message->bytes, (int)message->size) < 0)
        return (struct modbus_fault){MODBUS_LINK_LOST, (unsigned)errno};
    return (struct modbus_fault){0};
}

static struct modbus_fault rtu_check_header(struct modbus_link *link G_GNUC_UNUSED,
                                            const uint8_t *reply, unsigned unit)
{
    return (struct modbus_fault){reply[0] == unit ? MODBUS_NO_FAULT : MODBUS_OTHER_UNIT, reply[0]};
}

const struct modbus_transport MODBUS_RTU_TRANSPORT = {
    .claim = rtu_claim,
    .connect = rtu_connect,
    .send = rtu_send,
    .check_header = rtu_check_header,
    .checksum_size = CHECKSUM_SIZE,
};
