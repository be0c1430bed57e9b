#include "drivers/modbus/server.h"

#include "base/clock.h"
#include "base/files.h"
#include "base/stop.h"
#include "base/terminal.h"
#include "drivers/modbus/server_memory.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>

enum {
    MAX_CLIENTS = 32,
    LISTENER = MAX_CLIENTS, /* its place among the watched descriptors */
    POLL_MILLISECONDS = 100,
    LENGTH_END = 6, /* a frame's length field ends here, and counts what follows */
    SHORTEST_FRAME = 8,
};

/* Frames are gathered here because modbus_receive() would let one slow client block the rest. */
struct client {
    uint8_t bytes[MODBUS_TCP_MAX_ADU_LENGTH];
    size_t size;
};

struct modbus_server {
    struct server base;
    struct server_request plc;
    const struct check *told_of; /* the latest failed check that was mentioned */
    modbus_t *context;
    modbus_mapping_t *memory;
    struct pollfd watched[MAX_CLIENTS + 1];
    struct client clients[MAX_CLIENTS];
};

static bool listen_on(struct modbus_server *server, const struct addrinfo *address)
{
    const int on = 1;
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } bound = {.v6 = {0}};
    socklen_t size = sizeof bound;
    int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    /* Accepted sockets inherit TCP_NODELAY. */
    if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0 ||
        bind(fd, address->ai_addr, address->ai_addrlen) != 0 || listen(fd, MAX_CLIENTS) != 0 ||
        getsockname(fd, &bound.any, &size) != 0) {
        file_close(&fd);
        return false;
    }
    server->base.port =
        ntohs(address->ai_family == AF_INET ? bound.v4.sin_port : bound.v6.sin6_port);
    server->watched[LISTENER].fd = fd;
    return true;
}

static bool start_listening(struct modbus_server *server, const char *host, unsigned port,
                            struct error *error)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    g_autofree char *service = g_strdup_printf("%u", port);
    struct addrinfo *addresses = NULL;
    int problem = getaddrinfo(host, service, &hints, &addresses);
    if (problem != 0)
        return error_set(error, ERROR_INPUT, "cannot listen on %s: %s", host,
                         gai_strerror(problem));
    bool listening = false;
    for (const struct addrinfo *address = addresses; address && !listening;
         address = address->ai_next)
        listening = listen_on(server, address);
    if (!listening)
        error_system(error, ERROR_BENCH, "cannot listen on %s port %u", host, port);
    freeaddrinfo(addresses);
    return listening;
}

static void tell_of_failed_check(struct modbus_server *server)
{
    const struct check *check = simulator_failed_check(server->plc.simulator);
    if (!check || check == server->told_of)
        return;
    server->told_of = check;
    say_warning("%s:%u: %s; a real PLC would stop, but this one goes on", check->place.file,
                check->place.line, check->problem);
}

static bool answer(struct modbus_server *server, int fd, const uint8_t *frame, size_t size)
{
    /* libmodbus trusts the counts inside a request, so it is given room to read past the end. */
    uint8_t request[2 * MODBUS_TCP_MAX_ADU_LENGTH] = {0};
    memcpy(request, frame, size);
    nanos now = clock_system_now();
    server_memory_show_outputs(server->memory, &server->plc, now);
    tell_of_failed_check(server);
    bool answered = modbus_set_socket(server->context, fd) == 0 &&
                    modbus_reply(server->context, request, (int)size, server->memory) >= 0;
    server_memory_take_inputs(server->memory, &server->plc, now);
    return answered;
}

/* False if the client has left, or does not speak Modbus. */
static bool serve_client(struct modbus_server *server, int fd, struct client *client)
{
    ssize_t received =
        recv(fd, client->bytes + client->size, sizeof client->bytes - client->size, 0);
    if (received <= 0)
        return received < 0 && (errno == EAGAIN || errno == EINTR);
    client->size += (size_t)received;
    while (client->size >= LENGTH_END) {
        size_t size =
            LENGTH_END + (size_t)MODBUS_GET_INT16_FROM_INT8(client->bytes, LENGTH_END - 2);
        if (size < SHORTEST_FRAME || size > sizeof client->bytes)
            return false;
        if (client->size < size)
            break;
        if (!answer(server, fd, client->bytes, size))
            return false;
        client->size -= size;
        memmove(client->bytes, client->bytes + size, client->size);
    }
    return true;
}

static void admit_client(struct modbus_server *server)
{
    int fd = accept4(server->watched[LISTENER].fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
    for (size_t i = 0; fd >= 0 && i < MAX_CLIENTS; i++) {
        if (server->watched[i].fd < 0) {
            server->watched[i].fd = fd;
            server->clients[i].size = 0;
            return;
        }
    }
    file_close(&fd);
}

static bool serve(struct server *base, struct error *error)
{
    struct modbus_server *server = (struct modbus_server *)base;
    while (!stop_requested()) {
        int ready = poll(server->watched, MAX_CLIENTS + 1, POLL_MILLISECONDS);
        if (ready < 0 && errno != EINTR)
            return error_system(error, ERROR_BENCH, "cannot wait for clients");
        if (ready <= 0) {
            /* Scans are not left to pile up for the next request. */
            simulator_scan_count(server->plc.simulator, clock_system_now());
            continue;
        }
        for (size_t i = 0; i < MAX_CLIENTS; i++) {
            struct pollfd *watched = &server->watched[i];
            if (watched->revents && !serve_client(server, watched->fd, &server->clients[i]))
                file_close(&watched->fd);
        }
        if (server->watched[LISTENER].revents)
            admit_client(server);
    }
    return true;
}

static char *bench_file(const struct server *base)
{
    return server_memory_bench_file(&((const struct modbus_server *)base)->plc, base->port);
}

static void destroy(struct server *base)
{
    struct modbus_server *server = (struct modbus_server *)base;
    for (size_t i = 0; i <= MAX_CLIENTS; i++)
        file_close(&server->watched[i].fd);
    modbus_mapping_free(server->memory);
    modbus_free(server->context);
    g_free(server);
}

struct server *modbus_server_new(const struct server_request *request, struct error *error)
{
    struct modbus_server *server = g_new0(struct modbus_server, 1);
    server->base = (struct server){
        .layout = server_memory_layout(request->program),
        .bench_file = bench_file,
        .serve = serve,
        .destroy = destroy,
    };
    server->plc = *request;
    for (size_t i = 0; i <= MAX_CLIENTS; i++)
        server->watched[i] = (struct pollfd){.fd = -1, .events = POLLIN};
    server->context = modbus_new_tcp(NULL, 0);
    server->memory = server_memory_new(request->program);

    /* libmodbus sleeps for the response time-out before it refuses a bad request. */
    if (!server->context || !server->memory ||
        modbus_set_response_timeout(server->context, 0, 1) != 0)
        error_system(error, ERROR_BENCH, "cannot set up libmodbus");
    else if (start_listening(server, request->host, request->port, error))
        return &server->base;
    destroy(&server->base);
    return NULL;
}
