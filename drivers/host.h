/* A device that is reached over TCP: its name in a bench file, its addresses and its locks. */
#ifndef PLCBENCH_DRIVERS_HOST_H
#define PLCBENCH_DRIVERS_HOST_H

#include "base/yaml_fields.h"
#include "drivers/lock.h"
#include <netdb.h>

/* Reads the keys `host` and `port`. The port has its default already; the host is a new string. */
bool host_read(const struct node *node, char **host, unsigned *port, struct error *error);
/* A new string: "192.0.2.1:502", or "[::1]:502". */
char *host_with_port(const char *host, unsigned port);

/*
 * Looks the host up, unless `*addresses` is set already, and locks the port at each address. That
 * is the only look-up, so that connecting is bounded in time. The caller frees the addresses.
 */
bool host_claim(const char *host, unsigned port, struct addrinfo **addresses, struct locks *locks,
                struct error *error);

/* Whether `plcbench sim` serves there, on this machine. It locks its own address to say so. */
bool host_is_simulated(const struct addrinfo *addresses, unsigned port);

struct numeric_host {
    char text[NI_MAXHOST];
};

/* In digits. An IPv4 address that is mapped into IPv6 is given as IPv4. */
bool host_in_digits(const struct addrinfo *address, struct numeric_host *host, struct error *error);

#define CHECK_THE_HOST "check the host, the port and the cable"

#endif
