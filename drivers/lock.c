#include "drivers/lock.h"

#include "base/files.h"
#include "base/user.h"

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

struct lock {
    char *key;
    int fd;
};

struct locks {
    const char *scope;
    GPtrArray *held; /* struct lock, counted by reference */
};

struct lock_name {
    struct sockaddr_un address;
    socklen_t length;
};

/* A campaign holds the bench while each of its runs takes it again. */
static GSList *held_by_process;

static void close_lock(void *data)
{
    struct lock *lock = data;
    held_by_process = g_slist_remove(held_by_process, lock);
    file_close(&lock->fd);
    g_free(lock->key);
}

static void release(void *lock)
{
    g_rc_box_release_full(lock, close_lock);
}

struct locks *locks_new(const char *scope)
{
    struct locks *locks = g_new(struct locks, 1);
    locks->scope = scope;
    locks->held = g_ptr_array_new_with_free_func(release);
    return locks;
}

void locks_free(struct locks *locks)
{
    if (!locks)
        return;
    g_ptr_array_unref(locks->held);
    g_free(locks);
}

static struct lock_name name_for(const char *key)
{
    struct lock_name name = {.address.sun_family = AF_UNIX};
    char *text = name.address.sun_path + 1;
    g_snprintf(text, sizeof name.address.sun_path - 1, "plcbench/%s", key);
    name.length = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + strlen(text));
    return name;
}

static char *command_line_of(pid_t pid)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/cmdline", pid);
    char *text = NULL;
    gsize length = 0;
    if (!g_file_get_contents(path, &text, &length, NULL))
        return g_strdup("command unknown");
    for (gsize i = 0; i + 1 < length; i++) {
        if (text[i] == '\0')
            text[i] = ' ';
    }
    return text;
}

/* The kernel says who listens on a socket, so a holder cannot be misnamed or out of date. */
static bool refuse_naming_holder(int fd, const struct lock_name *name, struct error *error)
{
    struct ucred holder;
    socklen_t size = sizeof holder;
    if (connect(fd, (const struct sockaddr *)&name->address, name->length) != 0 ||
        getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &holder, &size) != 0)
        return error_set(error, ERROR_BUSY, "in use by another plcbench; 'ss -xlp' shows which");

    g_autofree char *user = user_name(holder.uid);
    g_autofree char *command = command_line_of(holder.pid);
    return error_set(error, ERROR_BUSY,
                     "in use by process %d of user %s (%.300s); wait for it, or stop it",
                     holder.pid, user, command);
}

bool locks_take(struct locks *locks, const char *key, struct error *error)
{
    g_autofree char *scoped = g_strconcat(locks->scope, "/", key, NULL);
    for (const GSList *item = held_by_process; item; item = item->next) {
        if (strcmp(((struct lock *)item->data)->key, scoped) == 0) {
            g_ptr_array_add(locks->held, g_rc_box_acquire(item->data));
            return true;
        }
    }
    struct lock_name name = name_for(scoped);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && bind(fd, (const struct sockaddr *)&name.address, name.length) == 0 &&
        listen(fd, SOMAXCONN) == 0) {
        struct lock *lock = g_rc_box_new(struct lock);
        *lock = (struct lock){.key = g_steal_pointer(&scoped), .fd = fd};
        held_by_process = g_slist_prepend(held_by_process, lock);
        g_ptr_array_add(locks->held, lock);
        return true;
    }
    if (errno == EADDRINUSE)
        refuse_naming_holder(fd, &name, error);
    else
        error_system(error, ERROR_BENCH, "cannot be locked");
    file_close(&fd);
    return false;
}

bool locks_take_device(struct locks *locks, const char *key, const char *path, struct error *error)
{
    if (faccessat(AT_FDCWD, path, R_OK | W_OK, AT_EACCESS) != 0)
        return error_system(error, ERROR_BENCH, "cannot use it (are you in the group 'dialout'?)");
    return locks_take(locks, key, error);
}
