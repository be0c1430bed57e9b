#include "drivers/lock.h"

#include "base/files.h"
#include "base/user.h"
#include "drivers/lock_holder.h"

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/*
 * Anyone can bind a name. So a device's lock has spare names, for when someone who may not use the
 * device has the first. It is ours once we have one name, and no rightful user has another.
 */
enum {
    NAMES_OF_A_DEVICE = 8
};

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

static struct lock_name name_for(const char *key, int number)
{
    struct lock_name name = {.address.sun_family = AF_UNIX};
    char *text = name.address.sun_path + 1;
    if (number == 0)
        g_snprintf(text, sizeof name.address.sun_path - 1, "plcbench/%s", key);
    else
        g_snprintf(text, sizeof name.address.sun_path - 1, "plcbench-%d/%s", number, key);
    name.length = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + strlen(text));
    return name;
}

/* These two return a socket, or -1 with errno set. */
static int listen_at(struct lock_name name)
{
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && (bind(fd, (const struct sockaddr *)&name.address, name.length) != 0 ||
                    listen(fd, SOMAXCONN) != 0))
        file_close(&fd);
    return fd;
}

static int connect_to(struct lock_name name)
{
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && connect(fd, (const struct sockaddr *)&name.address, name.length) != 0)
        file_close(&fd);
    return fd;
}

/* Whoever has bound a name but does not listen yet is no rival: they will find us when they do. */
static bool check_no_rival(struct lock_name name, const char *device, struct error *error)
{
    int peer = connect_to(name);
    bool is_rival = peer < 0 ? errno != ECONNREFUSED : !device || lock_holder_may_use(peer, device);
    if (is_rival)
        lock_holder_blame(peer, error);
    file_close(&peer);
    return !is_rival;
}

/* Returns the socket that holds it, and which one it was; or -1. */
static int take_free_name(const char *key, const char *device, int *number, struct error *error)
{
    for (*number = 0; *number < (device ? NAMES_OF_A_DEVICE : 1); ++*number) {
        int fd = listen_at(name_for(key, *number));
        if (fd >= 0)
            return fd;
        if (errno != EADDRINUSE) {
            error_system(error, ERROR_BENCH, "cannot be locked");
            return -1;
        }
        if (!check_no_rival(name_for(key, *number), device, error))
            return -1;
    }
    lock_holder_blame(-1, error);
    return -1;
}

static int open_lock(const char *key, const char *device, struct error *error)
{
    int ours = 0;
    int fd = take_free_name(key, device, &ours, error);
    for (int other = 0; device && fd >= 0 && other < NAMES_OF_A_DEVICE; other++) {
        if (other != ours && !check_no_rival(name_for(key, other), device, error))
            file_close(&fd);
    }
    return fd;
}

/* `device` is the path of its file, or NULL if it has none. */
static bool take(struct locks *locks, const char *key, const char *device, struct error *error)
{
    g_autofree char *scoped = g_strconcat(locks->scope, "/", key, NULL);
    for (const GSList *item = held_by_process; item; item = item->next) {
        if (strcmp(((struct lock *)item->data)->key, scoped) == 0) {
            g_ptr_array_add(locks->held, g_rc_box_acquire(item->data));
            return true;
        }
    }
    int fd = open_lock(scoped, device, error);
    if (fd < 0)
        return false;
    struct lock *lock = g_rc_box_new(struct lock);
    *lock = (struct lock){.key = g_steal_pointer(&scoped), .fd = fd};
    held_by_process = g_slist_prepend(held_by_process, lock);
    g_ptr_array_add(locks->held, lock);
    return true;
}

bool locks_take(struct locks *locks, const char *key, struct error *error)
{
    return take(locks, key, NULL, error);
}

bool locks_take_device(struct locks *locks, const char *key, const char *path, struct error *error)
{
    if (faccessat(AT_FDCWD, path, R_OK | W_OK, AT_EACCESS) == 0)
        return take(locks, key, path, error);
    if (errno != EACCES)
        return error_system(error, ERROR_BENCH, "cannot use it");
    g_autofree char *group = user_group_guarding(path);
    return error_set(error, ERROR_BENCH, "permission denied; join its group '%s', and log in again",
                     group);
}

bool lock_is_held(const char *scope, const char *key)
{
    g_autofree char *scoped = g_strconcat(scope, "/", key, NULL);
    int peer = connect_to(name_for(scoped, 0));
    bool is_held = peer >= 0 || errno == EAGAIN;
    file_close(&peer);
    return is_held;
}
