/*
 * A gate controller on the far side of gpio-sim's lines. It shares no code with the bench.
 *
 * usage: gate-plc correct|faulty CLOSED OPEN REMOTE VEHICLE RESET CLOSE_GATE OPEN_GATE
 * Each signal is a line's folder in sysfs, with '!' before it if it is active low; or "modbus",
 * for coil 0 or discrete input 0 on 127.0.0.1:1502.
 */
#include <err.h>
#include <fcntl.h>
#include <modbus.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum signal {
    CLOSED,
    OPEN,
    REMOTE,
    VEHICLE,
    RESET,
    CLOSE_GATE,
    OPEN_GATE,
    SIGNALS
};
enum {
    SCAN_MILLISECONDS = 2
};

static struct {
    int fd; /* -1: on Modbus */
    bool active_low;
} wires[SIGNALS];

static modbus_mapping_t *memory;

static void connect_wire(enum signal signal, const char *place)
{
    char path[256];
    bool is_input = signal < CLOSE_GATE;
    wires[signal].fd = -1;
    wires[signal].active_low = place[0] == '!';
    if (strcmp(place, "modbus") == 0)
        return;
    snprintf(path, sizeof path, "%s/%s", place + wires[signal].active_low,
             is_input ? "value" : "pull");
    wires[signal].fd = open(path, is_input ? O_RDONLY : O_WRONLY);
    if (wires[signal].fd < 0)
        err(1, "%s", path);
}

static bool get(enum signal signal)
{
    char level = '0';
    if (wires[signal].fd < 0)
        return memory->tab_bits[0];
    if (pread(wires[signal].fd, &level, 1, 0) != 1)
        err(1, "reading a line");
    return (level == '1') != wires[signal].active_low;
}

static void set(enum signal signal, bool value)
{
    const char *pull = value != wires[signal].active_low ? "pull-up" : "pull-down";
    if (wires[signal].fd < 0)
        memory->tab_input_bits[0] = value;
    else if (pwrite(wires[signal].fd, pull, strlen(pull), 0) < 0)
        err(1, "pulling a line");
}

static void scan(bool faulty)
{
    static bool opening;
    bool closed = get(CLOSED);
    bool remote = get(REMOTE);
    bool vehicle = get(VEHICLE);
    if (get(OPEN) || get(RESET))
        opening = false;
    else if (remote || (vehicle && (faulty || !closed)))
        opening = true;
    set(OPEN_GATE, opening);
    set(CLOSE_GATE, !(opening || closed || remote || vehicle));
}

/* Waits out a scan, unless the one client has something to ask. */
static void serve(modbus_t *context, int listener)
{
    int client = modbus_get_socket(context);
    struct pollfd watched = {.fd = client >= 0 ? client : listener, .events = POLLIN};
    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
    if (poll(&watched, 1, SCAN_MILLISECONDS) <= 0)
        return;
    if (client < 0) {
        if (modbus_tcp_accept(context, &listener) < 0)
            err(1, "accepting");
        return;
    }
    int size = modbus_receive(context, request);
    if (size < 0 || modbus_reply(context, request, size, memory) < 0)
        modbus_close(context);
}

int main(int argc, char **argv)
{
    if (argc != 2 + SIGNALS)
        errx(2, "wrong number of arguments");
    for (int i = 0; i < SIGNALS; i++)
        connect_wire((enum signal)i, argv[2 + i]);
    memory = modbus_mapping_new(1, 1, 0, 0);
    modbus_t *context = modbus_new_tcp("127.0.0.1", 1502);
    int listener = context && memory ? modbus_tcp_listen(context, 1) : -1;
    if (listener < 0 || puts("ready") < 0 || fflush(stdout) != 0)
        err(1, "starting");
    for (;;) {
        scan(strcmp(argv[1], "faulty") == 0);
        serve(context, listener);
    }
}
