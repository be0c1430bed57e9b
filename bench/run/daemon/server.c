#include "run/daemon/server.h"

#include "base/files.h"
#include "run/daemon/socket.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define IDLE_LIMIT (30 * SECOND)

enum {
    MAX_CLIENTS = 64,
    LISTENER = MAX_CLIENTS, /* its place among the watched descriptors */
    CHUNK_SIZE = 128 * 1024,
};

struct client {
    uid_t user;
    nanos last_heard;
    struct intake intake;
    char *reply; /* NULL while the request is arriving */
    size_t sent;
};

struct server {
    char *path;
    const struct store *store;
    request_handler *handle;
    void *context;
    struct pollfd watched[MAX_CLIENTS + 1];
    struct client clients[MAX_CLIENTS];
};

struct server *server_new(const char *path, const struct store *store, request_handler *handle,
                          void *context, struct error *error)
{
    int listener = socket_listen(path, error);
    if (listener < 0)
        return NULL;
    struct server *server = g_new(struct server, 1);
    *server = (struct server){
        .path = g_strdup(path), .store = store, .handle = handle, .context = context};
    for (size_t i = 0; i < MAX_CLIENTS; i++)
        server->watched[i].fd = -1;
    server->watched[LISTENER] = (struct pollfd){.fd = listener, .events = POLLIN};
    return server;
}

static void dismiss(struct server *server, size_t index)
{
    if (server->watched[index].fd < 0)
        return;
    file_close(&server->watched[index].fd);
    intake_clear(&server->clients[index].intake);
    g_free(server->clients[index].reply);
}

void server_free(struct server *server)
{
    if (!server)
        return;
    for (size_t i = 0; i < MAX_CLIENTS; i++)
        dismiss(server, i);
    (void)unlink(server->path); /* the next daemon would remove it anyway */
    file_close(&server->watched[LISTENER].fd);
    g_free(server->path);
    g_free(server);
}

/*
 * When all places are taken, the quietest client gives way, so silent ones cannot lock others out.
 */
static size_t make_room(struct server *server)
{
    size_t quietest = 0;
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (server->watched[i].fd < 0)
            return i;
        if (server->clients[i].last_heard < server->clients[quietest].last_heard)
            quietest = i;
    }
    dismiss(server, quietest);
    return quietest;
}

static void admit(struct server *server)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    int fd = accept4(server->watched[LISTENER].fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
    if (fd < 0 || getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) {
        file_close(&fd);
        return;
    }
    size_t index = make_room(server);
    server->watched[index] = (struct pollfd){.fd = fd, .events = POLLIN};
    server->clients[index] = (struct client){
        .user = peer.uid, .last_heard = clock_system_now(), .intake = intake_begin(server->store)};
}

static char *describe_refusal(const struct error *error)
{
    json_auto_t *refusal = json_pack("{s:o, s:b}", "refused", json_text(error->message),
                                     "bad_input", error->kind == ERROR_INPUT);
    return json_line(refusal);
}

/* Each returns whether the connection stays. */
static bool receive(struct server *server, struct pollfd *watched, struct client *client)
{
    char chunk[CHUNK_SIZE];
    ssize_t size = recv(watched->fd, chunk, sizeof chunk, 0);
    if (size <= 0)
        return size < 0 && (errno == EAGAIN || errno == EINTR);
    struct error error;
    enum read_result result = intake_feed(&client->intake, chunk, (size_t)size, &error);
    if (result == READ_OK)
        return true;
    json_auto_t *reply =
        result == READ_END ? server->handle(server->context, &client->intake, client->user, &error)
                           : NULL;
    client->reply = reply ? json_line(reply) : describe_refusal(&error);
    watched->events = POLLOUT;
    return true;
}

static bool send_reply(int fd, struct client *client)
{
    const char *rest = client->reply + client->sent;
    ssize_t size = send(fd, rest, strlen(rest), MSG_NOSIGNAL);
    if (size < 0)
        return errno == EAGAIN || errno == EINTR;
    client->sent += (size_t)size;
    return rest[size] != '\0';
}

static bool attend(struct server *server, size_t index, nanos polled_at)
{
    struct pollfd *watched = &server->watched[index];
    struct client *client = &server->clients[index];
    if (!watched->revents)
        return polled_at - client->last_heard < IDLE_LIMIT;
    bool stays = (client->reply || receive(server, watched, client)) &&
                 (!client->reply || send_reply(watched->fd, client));
    client->last_heard = clock_system_now();
    return stays;
}

bool server_serve(struct server *server, nanos timeout, struct error *error)
{
    if (poll(server->watched, MAX_CLIENTS + 1, (int)(timeout / MILLISECOND)) < 0)
        return errno == EINTR || error_system(error, ERROR_BENCH, "cannot wait for clients");
    nanos polled_at = clock_system_now();
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (server->watched[i].fd >= 0 && !attend(server, i, polled_at))
            dismiss(server, i);
    }
    if (server->watched[LISTENER].revents)
        admit(server);
    return true;
}
