#include "drivers/lock.h"

#include "base/files.h"

#include <errno.h>
#include <pwd.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

struct locks {
    GHashTable *sockets; /* key -> descriptor */
};

struct lock_name {
    struct sockaddr_un address;
    socklen_t length;
};

static void release(void *descriptor)
{
    int fd = GPOINTER_TO_INT(descriptor);
    file_close(&fd);
}

struct locks *locks_new(void)
{
    struct locks *locks = g_new(struct locks, 1);
    locks->sockets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, release);
    return locks;
}

void locks_free(struct locks *locks)
{
    if (!locks)
        return;
    g_hash_table_unref(locks->sockets);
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

    const struct passwd *account = getpwuid(holder.uid);
    g_autofree char *user =
        account ? g_strdup(account->pw_name) : g_strdup_printf("%u", holder.uid);
    g_autofree char *command = command_line_of(holder.pid);
    return error_set(error, ERROR_BUSY,
                     "in use by process %d of user %s (%.300s); wait for it, or stop it",
                     holder.pid, user, command);
}

bool locks_take(struct locks *locks, const char *key, struct error *error)
{
    if (g_hash_table_contains(locks->sockets, key))
        return true;
    struct lock_name name = name_for(key);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && bind(fd, (const struct sockaddr *)&name.address, name.length) == 0 &&
        listen(fd, SOMAXCONN) == 0) {
        g_hash_table_insert(locks->sockets, g_strdup(key), GINT_TO_POINTER(fd));
        return true;
    }
    if (errno == EADDRINUSE)
        refuse_naming_holder(fd, &name, error);
    else
        error_system(error, ERROR_BENCH, "cannot be locked");
    file_close(&fd);
    return false;
}
