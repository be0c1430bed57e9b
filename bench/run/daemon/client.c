#include "run/daemon/client.h"

#include "base/clock.h"
#include "base/files.h"
#include "run/campaign/listing.h"
#include "run/daemon/socket.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* Checking a long campaign takes the daemon a while. */
#define PATIENCE_SECONDS 600
enum {
    CHUNK_SIZE = 64 * 1024
};

static void free_source(void *source)
{
    source_free(source);
}

static bool open_files(json_t *files, GPtrArray *sources, struct error *error)
{
    for (size_t i = 0; i < json_array_size(files); i++) {
        json_t *file = json_array_get(files, i);
        struct source *source = listing_open(file, error);
        if (!source)
            return false;
        g_ptr_array_add(sources, source);
        json_object_del(file, "file");
        json_object_set_new(file, "size", json_integer(source->status.st_size));
    }
    return true;
}

static bool send_all(int fd, const char *bytes, size_t size)
{
    for (ssize_t sent = 0; size > 0; bytes += sent, size -= (size_t)sent) {
        sent = TEMP_FAILURE_RETRY(send(fd, bytes, size, MSG_NOSIGNAL));
        if (sent < 0)
            return false;
    }
    return true;
}

/* If the daemon stops listening, that is no error here: its reply will say why. */
static bool send_request(int fd, const json_t *request, const GPtrArray *sources,
                         struct error *error)
{
    g_autofree char *line = json_line(request);
    bool is_heard = send_all(fd, line, strlen(line));
    for (size_t i = 0; is_heard && i < sources->len; i++) {
        const struct source *source = g_ptr_array_index(sources, i);
        char chunk[CHUNK_SIZE];
        for (off_t at = 0; is_heard && at < source->status.st_size;) {
            size_t wanted = (size_t)MIN(source->status.st_size - at, CHUNK_SIZE);
            ssize_t size = source_read(source, at, chunk, wanted, error);
            if (size <= 0)
                return size == 0 &&
                       error_set(error, ERROR_INPUT,
                                 "%s changed while it was being read; try again", source->path);
            is_heard = send_all(fd, chunk, (size_t)size);
            at += size;
        }
    }
    return true;
}

static json_t *receive_reply(int fd, struct error *error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    char chunk[CHUNK_SIZE];
    for (ssize_t size = 0; (size = TEMP_FAILURE_RETRY(recv(fd, chunk, sizeof chunk, 0))) > 0;)
        g_string_append_len(text, chunk, size);
    json_auto_t *reply = json_loadb(text->str, text->len, 0, NULL);
    if (!reply)
        error_set(error, ERROR_LINK,
                  "the daemon did not answer; 'plcbench status' shows whether it acted");
    else if (json_object_get(reply, "refused"))
        error_set(error, json_get_boolean(reply, "bad_input") ? ERROR_INPUT : ERROR_BENCH, "%s",
                  json_get_text(reply, "refused"));
    else
        return json_incref(reply);
    return NULL;
}

json_t *client_ask(const char *socket_option, json_t *request, struct error *error)
{
    json_auto_t *owned = request;
    g_autofree char *path = socket_path_for_client(socket_option, error);
    g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func(free_source);
    const struct timeval patience = {.tv_sec = PATIENCE_SECONDS};
    int fd = path && open_files(json_object_get(owned, "files"), sources, error)
                 ? socket_connect(path, error)
                 : -1;
    if (fd < 0)
        return NULL;
    json_t *reply = NULL;
    if (setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) != 0 ||
        setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) != 0)
        error_system(error, ERROR_BENCH, "cannot use %s", path);
    else if (send_request(fd, owned, sources, error))
        reply = receive_reply(fd, error);
    file_close(&fd);
    return reply;
}

json_t *client_ask_about(const char *socket_option, json_int_t id, struct error *error)
{
    json_auto_t *reply =
        client_ask(socket_option, json_pack("{s:s, s:I}", "command", "status", "job", id), error);
    json_t *job = json_array_get(json_object_get(reply, "jobs"), 0);
    if (reply && !job)
        error_format(error, ERROR_BENCH, "the daemon said nothing of job %lld", id);
    return json_incref(job);
}
