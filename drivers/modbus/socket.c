/*
 * Modbus over a TCP connection. The socket is opened here rather than by libmodbus, whose own
 * connect sets no TCP_NODELAY on IPv6, looks the host up again each time, and hides why it failed.
 */
#include "drivers/modbus/link.h"

#include "base/files.h"
#include "drivers/host.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>

static bool socket_claim(struct modbus_link *link, struct locks *locks, struct error *error)
{
    return host_claim(link->device->host, link->device->port, &link->addresses, locks, error);
}

static bool finish_connecting(int fd, nanos deadline)
{
    int problem = 0;
    socklen_t size = sizeof problem;
    if (!modbus_link_wait(fd, POLLOUT, deadline) ||
        getsockopt(fd, SOL_SOCKET, SO_ERROR, &problem, &size) != 0)
        return false;
    errno = problem;
    return problem == 0;
}

/* Returns the socket, or -1 with errno set. */
static int connect_to(const struct addrinfo *address, nanos deadline)
{
    const int on = 1;
    int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= FD_SETSIZE) { /* libmodbus uses select(), which would abort */
        file_close(&fd);
        errno = EMFILE;
    }
    bool connected = fd >= 0 && setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0 &&
                     (connect(fd, address->ai_addr, address->ai_addrlen) == 0 ||
                      (errno == EINPROGRESS && finish_connecting(fd, deadline)));
    if (!connected)
        file_close(&fd);
    return fd;
}

static bool socket_open(struct modbus_link *link, const struct modbus_device *device,
                        struct error *error)
{
    for (const struct addrinfo *address = link->addresses; address; address = address->ai_next) {
        int fd = connect_to(address, clock_system_now() + modbus_link_patience(device));
        if (fd >= 0 && modbus_set_socket(link->context, fd) == 0)
            return true;
        file_close(&fd);
    }
    return error_set(error, ERROR_LINK, "cannot connect: %s; " CHECK_THE_HOST, strerror(errno));
}

static bool socket_has_closed(const struct modbus_link *link)
{
    return modbus_link_wait(modbus_get_socket(link->context), POLLRDHUP, 0);
}

const struct modbus_medium MODBUS_SOCKET = {
    .claim = socket_claim,
    .open = socket_open,
    .has_closed = socket_has_closed,
};
