#include "base/source.h"

#include "base/files.h"

#include <fcntl.h>
#include <sha2.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    CHUNK_SIZE = 64 * 1024
};
#define LARGEST_STREAM ((size_t)1 << 30)

static struct source *adopt(const char *path, int fd, struct error *error)
{
    struct source *source = g_new0(struct source, 1);
    source->path = g_strdup(path);
    source->fd = fd;
    if (fd < 0 || fstat(fd, &source->status) != 0) {
        error_system(error, ERROR_INPUT, "cannot open %s", path);
        source_free(source);
        return NULL;
    }
    return source;
}

static bool drain(const struct source *stream, int fd, struct error *error)
{
    char chunk[CHUNK_SIZE];
    for (size_t total = 0; total <= LARGEST_STREAM;) {
        ssize_t size = TEMP_FAILURE_RETRY(read(stream->fd, chunk, sizeof chunk));
        if (size == 0)
            return true;
        if (size < 0 || !file_write_all(fd, chunk, (size_t)size))
            return error_system(error, ERROR_INPUT, "cannot read %s", stream->path);
        total += (size_t)size;
    }
    return error_set(error, ERROR_INPUT, "%s: more than 1 GiB through a pipe; save it to a file",
                     stream->path);
}

static int open_nameless_file(void)
{
    int fd = open(g_get_tmp_dir(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    return fd >= 0 ? fd : memfd_create("plcbench", MFD_CLOEXEC);
}

static struct source *spool(const struct source *stream, struct error *error)
{
    int fd = open_nameless_file();
    if (fd >= 0 && !drain(stream, fd, error)) {
        file_close(&fd);
        return NULL;
    }
    return adopt(stream->path, fd, error);
}

struct source *source_open(const char *path, struct error *error)
{
    int fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    g_autoptr(Source) source = adopt(path, fd, error);
    if (!source || S_ISREG(source->status.st_mode))
        return g_steal_pointer(&source);
    return spool(source, error);
}

struct source *source_open_as(const char *path, const char *name, struct error *error)
{
    struct source *source = source_open(path, error);
    if (source && name) {
        g_free(source->path);
        source->path = g_strdup(name);
    }
    return source;
}

struct source *source_snapshot(const char *path, struct error *error)
{
    g_autoptr(Source) source = adopt(path, open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY), error);
    return source ? spool(source, error) : NULL;
}

struct source *source_from_memory(const char *name, const void *data, size_t size,
                                  struct error *error)
{
    int fd = memfd_create("plcbench", MFD_CLOEXEC);
    if (fd >= 0 && !file_write_all(fd, data, size))
        file_close(&fd);
    return adopt(name, fd, error);
}

struct source *source_from_writer(const char *name,
                                  bool (*write)(FILE *stream, const void *context,
                                                struct error *error),
                                  const void *context, struct error *error)
{
    int fd = open_nameless_file();
    int own = fd >= 0 ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : -1;
    FILE *stream = own >= 0 ? fdopen(own, "w") : NULL;
    bool is_written = stream && write(stream, context, error);
    bool is_sound = stream && !ferror(stream);
    if (stream)
        is_sound &= fclose(stream) == 0;
    else
        file_close(&own);
    if (!is_sound)
        error_system(error, ERROR_BENCH, "cannot write %s to a temporary file", name);
    if (is_written && is_sound)
        return adopt(name, fd, error);
    file_close(&fd);
    return NULL;
}

void source_free(struct source *source)
{
    if (!source)
        return;
    file_close(&source->fd);
    g_free(source->path);
    g_free(source);
}

ssize_t source_read(const struct source *source, off_t offset, void *buffer, size_t size,
                    struct error *error)
{
    ssize_t count = TEMP_FAILURE_RETRY(pread(source->fd, buffer, size, offset));
    if (count < 0)
        error_system(error, ERROR_INPUT, "cannot read %s", source->path);
    return count;
}

static bool check_unchanged(const struct source *source, struct error *error)
{
    struct stat now;
    if (fstat(source->fd, &now) != 0)
        return error_system(error, ERROR_INPUT, "cannot read %s", source->path);
    if (now.st_size != source->status.st_size ||
        now.st_mtim.tv_sec != source->status.st_mtim.tv_sec ||
        now.st_mtim.tv_nsec != source->status.st_mtim.tv_nsec)
        return error_set(error, ERROR_INPUT, "%s changed while it was being read; try again",
                         source->path);
    return true;
}

/* Hashes the file, and writes it to `copy` unless that is -1. */
static bool hash_through(const struct source *source, int copy, struct digest *digest,
                         struct error *error)
{
    uint8_t chunk[CHUNK_SIZE];
    SHA2_CTX hash;
    SHA256Init(&hash);
    ssize_t size = 0;
    for (off_t at = 0; (size = source_read(source, at, chunk, sizeof chunk, error)) > 0;
         at += size) {
        SHA256Update(&hash, chunk, (size_t)size);
        if (copy >= 0 && !file_write_all(copy, chunk, (size_t)size))
            return error_system(error, ERROR_BENCH, "cannot keep a copy of %s", source->path);
    }
    SHA256End(&hash, digest->text);
    return size == 0 && check_unchanged(source, error);
}

bool source_digest(const struct source *source, struct digest *digest, struct error *error)
{
    return hash_through(source, -1, digest, error);
}

bool source_copy(const struct source *source, const char *path, struct digest *digest,
                 struct error *error)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0)
        return error_system(error, ERROR_BENCH, "cannot create %s", path);
    bool copied = hash_through(source, fd, digest, error);
    if (copied && fsync(fd) != 0)
        copied = error_system(error, ERROR_BENCH, "cannot write %s", path);
    file_close(&fd);
    return copied;
}
