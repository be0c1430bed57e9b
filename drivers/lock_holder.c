#include "drivers/lock_holder.h"

#include "base/user.h"

#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/xattr.h>

/* How the command line of a daemon's job starts. The job's number follows. */
#define JOB_COMMAND_LINE "plcbench job "

enum {
    MOST_GROUPS = 1024
};

static bool identify(int peer, struct ucred *holder)
{
    socklen_t size = sizeof *holder;
    return getsockopt(peer, SOL_SOCKET, SO_PEERCRED, holder, &size) == 0;
}

/* One of a process's files in /proc, with spaces for its zero bytes; or NULL. */
static char *read_about(pid_t pid, const char *name)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/%s", pid, name);
    char *text = NULL;
    gsize length = 0;
    if (!g_file_get_contents(path, &text, &length, NULL))
        return NULL;
    for (gsize i = 0; i + 1 < length; i++) {
        if (text[i] == '\0')
            text[i] = ' ';
    }
    return text;
}

static bool may_have_capabilities(pid_t pid)
{
    g_autofree char *status = read_about(pid, "status");
    return !status || !strstr(status, "\nCapEff:\t0000000000000000\n");
}

static bool may_be_in_group(int peer, gid_t group)
{
    gid_t groups[MOST_GROUPS];
    socklen_t size = sizeof groups;
    if (getsockopt(peer, SOL_SOCKET, SO_PEERGROUPS, groups, &size) != 0)
        return true;
    for (size_t i = 0; i < size / sizeof groups[0]; i++) {
        if (groups[i] == group)
            return true;
    }
    return false;
}

/* Every doubt counts for the holder: two that drive one rack are worse than one that must wait. */
bool lock_holder_may_use(int peer, const char *path)
{
    struct ucred holder;
    struct stat device;
    if (!identify(peer, &holder) || stat(path, &device) != 0)
        return true;
    bool has_access_list = getxattr(path, "system.posix_acl_access", NULL, 0) > 0;
    bool is_in_group = holder.gid == device.st_gid || may_be_in_group(peer, device.st_gid);
    return holder.uid == 0 || holder.uid == device.st_uid || (device.st_mode & S_IWOTH) ||
           ((device.st_mode & S_IWGRP) && is_in_group) || has_access_list ||
           may_have_capabilities(holder.pid);
}

/* 0 unless this is the command line of a job. */
static uintmax_t job_in(const char *command)
{
    if (!command || !g_str_has_prefix(command, JOB_COMMAND_LINE))
        return 0;
    return g_ascii_strtoull(command + strlen(JOB_COMMAND_LINE), NULL, 10);
}

void lock_holder_blame(int peer, struct error *error)
{
    struct ucred holder;
    if (peer < 0 || !identify(peer, &holder)) {
        error_format(error, ERROR_BUSY, "in use by another plcbench; 'ss -xlp' shows which");
        return;
    }
    g_autofree char *user = user_name(holder.uid);
    g_autofree char *command = read_about(holder.pid, "cmdline");
    uintmax_t job = job_in(command);
    /* Stopping a job's process would not help: the daemon would start it again. */
    if (job != 0)
        error_format(error, ERROR_BUSY,
                     "in use by the daemon's job %ju (process %d of user %s); wait for it, or run "
                     "'plcbench cancel %ju'",
                     job, holder.pid, user, job);
    else
        error_format(error, ERROR_BUSY,
                     "in use by process %d of user %s (%.300s); wait for it, or stop it",
                     holder.pid, user, command ? command : "command unknown");
}
