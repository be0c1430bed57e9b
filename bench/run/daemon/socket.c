#include "run/daemon/socket.h"

#include "base/files.h"
#include "base/user.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define SOCKET_VARIABLE "PLCBENCH_SOCKET"
/* Anyone can see these folders, but only the group can see the sockets in them. */
#define SERVICE_FOLDERS "/run/plcbench/*/"

char *socket_state_folder(const char *option)
{
    return option ? g_strdup(option) : g_build_filename(g_get_user_state_dir(), "plcbench", NULL);
}

char *socket_path_for_daemon(const char *option, const char *state_folder)
{
    const char *chosen = option ? option : g_getenv(SOCKET_VARIABLE);
    return chosen ? g_strdup(chosen) : g_build_filename(state_folder, "socket", NULL);
}

/* With several benches on one machine, guessing could drive the wrong one. */
static char *choose_service(const glob_t *folders, struct error *error)
{
    if (folders->gl_pathc == 1)
        return g_build_filename(folders->gl_pathv[0], "socket", NULL);
    g_autofree char *sockets = g_strjoinv("socket, ", folders->gl_pathv);
    error_set(error, ERROR_LINK, "this machine has several benches; give --socket one of %ssocket",
              sockets);
    return NULL;
}

char *socket_path_for_client(const char *option, struct error *error)
{
    g_autofree char *state = socket_state_folder(NULL);
    char *path = socket_path_for_daemon(option, state);
    if (option || g_getenv(SOCKET_VARIABLE) || g_file_test(path, G_FILE_TEST_EXISTS))
        return path;
    glob_t services = {0};
    if (glob(SERVICE_FOLDERS, 0, NULL, &services) == 0) {
        g_free(path);
        path = choose_service(&services, error);
    }
    globfree(&services);
    return path;
}

/* A socket address holds only 107 bytes, so a longer path goes through its open folder. */
static bool reach(int fd, const char *path, bool to_bind)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int folder = -1;
    if (g_strlcpy(address.sun_path, path, sizeof address.sun_path) >= sizeof address.sun_path) {
        g_autofree char *parent = g_path_get_dirname(path);
        g_autofree char *name = g_path_get_basename(path);
        folder = open(parent, O_PATH | O_DIRECTORY | O_CLOEXEC);
        if (folder < 0)
            return false;
        g_snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/%s", folder, name);
    }
    const struct sockaddr *any = (const struct sockaddr *)&address;
    bool reached =
        (to_bind ? bind(fd, any, sizeof address) : connect(fd, any, sizeof address)) == 0;
    file_close(&folder);
    return reached;
}

int socket_connect(const char *path, struct error *error)
{
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && reach(fd, path, false))
        return fd;
    if (errno == EACCES) {
        g_autofree char *group = user_group_guarding(path);
        error_set(error, ERROR_BENCH,
                  "no permission to use %s; join the group '%s', and log in again", path, group);
    } else {
        error_set(error, ERROR_LINK, "no daemon answers at %s (%s); start one, or give --socket",
                  path, strerror(errno));
    }
    file_close(&fd);
    return -1;
}

/* A socket that nobody answers at was left by a daemon that was killed. */
static bool clear_the_way(const char *path, struct error *error)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return true;
    if (!S_ISSOCK(status.st_mode))
        return error_set(error, ERROR_INPUT, "%s exists, and is not a socket; choose another path",
                         path);
    int fd = socket_connect(path, error);
    if (fd >= 0) {
        file_close(&fd);
        return error_set(error, ERROR_BUSY, "a daemon is already listening at %s", path);
    }
    return error->kind == ERROR_LINK && file_remove_tree(path, error);
}

int socket_listen(const char *path, struct error *error)
{
    if (!clear_the_way(path, error))
        return -1;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    mode_t mask = umask(0117);
    bool bound = fd >= 0 && reach(fd, path, true);
    umask(mask);
    if (!bound || listen(fd, SOMAXCONN) != 0) {
        error_system(error, ERROR_BENCH, "cannot listen at %s", path);
        file_close(&fd);
    }
    return fd;
}
