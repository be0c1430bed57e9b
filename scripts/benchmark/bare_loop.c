/* The least that a bench could do: write and read with libmodbus. Prints its steps per second. */
#include <errno.h>
#include <modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double seconds_now(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_MONOTONIC, &now) != 0)
        abort();
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: bare-loop PORT STEPS\n", stderr);
        return 2;
    }
    long steps = strtol(argv[2], NULL, 10);
    modbus_t *link = modbus_new_tcp("127.0.0.1", (int)strtol(argv[1], NULL, 10));
    int status = link ? modbus_connect(link) : -1;
    double began = seconds_now();
    for (long step = 0; status >= 0 && step < steps; step++) {
        uint8_t bit = step % 2;
        status = modbus_write_bits(link, 0, 1, &bit);
        if (status >= 0)
            status = modbus_read_input_bits(link, 0, 1, &bit);
    }
    if (status < 0)
        fprintf(stderr, "bare-loop: %s\n", modbus_strerror(errno));
    else
        printf("%f\n", (double)steps / (seconds_now() - began));
    modbus_close(link);
    modbus_free(link);
    return status < 0;
}
