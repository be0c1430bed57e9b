#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

bool file_write_all(int fd, const void *data, size_t size)
{
    const char *next = data;
    while (size > 0) {
        ssize_t written = TEMP_FAILURE_RETRY(write(fd, next, size));
        if (written < 0)
            return false;
        next += written;
        size -= (size_t)written;
    }
    return true;
}

void file_close(int *fd)
{
    int cause = errno;
    /* Linux frees the descriptor whatever close() says, and data is synced before we get here. */
    if (*fd >= 0)
        (void)close(*fd);
    *fd = -1;
    errno = cause;
}

bool file_replace(const char *path, const char *text, struct error *error)
{
    g_autofree char *draft = g_strconcat(path, ".new", NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    int fd = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    bool written = fd >= 0 && file_write_all(fd, text, strlen(text)) && fsync(fd) == 0;
    file_close(&fd);
    if (!written || rename(draft, path) != 0) {
        error_system(error, ERROR_BENCH, "cannot write %s", path);
        (void)unlink(draft); /* the failure above is the one to report */
        return false;
    }
    return file_sync_folder(folder, error);
}

bool file_write_with(const char *path, stream_writer *write, const void *context,
                     struct error *error)
{
    if (!path || strcmp(path, "-") == 0)
        return write(stdout, context, error);
    struct stat status;
    bool in_place = lstat(path, &status) == 0 && !S_ISREG(status.st_mode);
    g_autofree char *draft =
        in_place ? g_strdup(path) : g_strdup_printf("%s.%d.new", path, getpid());
    FILE *stream = fopen(draft, "we");
    if (!stream)
        return error_system(error, errno == ENOSPC ? ERROR_BENCH : ERROR_INPUT, "cannot write %s",
                            path);
    bool written = write(stream, context, error);
    bool is_whole = !ferror(stream);
    is_whole &= fclose(stream) == 0;
    if (written && (!is_whole || (!in_place && rename(draft, path) != 0)))
        written = error_system(error, ERROR_BENCH, "cannot write %s", path);
    if (!written && !in_place)
        (void)unlink(draft); /* the failure above is the one to report */
    return written;
}

bool file_check_distinct(const char *path, const char *input, struct error *error)
{
    struct stat first;
    struct stat second;
    if (!path || !input || stat(path, &first) != 0 || stat(input, &second) != 0 ||
        !S_ISREG(first.st_mode) || first.st_dev != second.st_dev || first.st_ino != second.st_ino)
        return true;
    return error_set(error, ERROR_INPUT,
                     "%s would be overwritten, but is also being read; give -o another name", path);
}

bool file_sync_folder(const char *path, struct error *error)
{
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    /* Some network file systems cannot sync a folder, and say EINVAL. */
    bool synced = fd >= 0 && (fsync(fd) == 0 || errno == EINVAL);
    file_close(&fd);
    return synced || error_system(error, ERROR_BENCH, "cannot write to the folder %s", path);
}

int file_lock_folder(const char *path, struct error *error)
{
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0) {
        error_system(error, ERROR_INPUT, "cannot open the folder %s", path);
    } else if (flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        /* Any other failure means a file system with no locks, where the bench's own must do. */
        error_set(error, ERROR_BUSY, "%s is in use by another plcbench; wait for it", path);
        file_close(&fd);
    }
    return fd;
}

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED,
                        int type G_GNUC_UNUSED, struct FTW *walk G_GNUC_UNUSED)
{
    return remove(path);
}

bool file_remove_tree(const char *path, struct error *error)
{
    enum {
        OPEN_FOLDERS = 8
    };
    if (nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) != 0 && errno != ENOENT)
        return error_system(error, ERROR_BENCH, "cannot remove %s", path);
    return true;
}
