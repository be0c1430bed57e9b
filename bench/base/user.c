#include "base/user.h"

#include <glib.h>
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/stat.h>

char *user_name(uid_t user)
{
    const struct passwd *account = getpwuid(user);
    return account ? g_strdup(account->pw_name) : g_strdup_printf("%u", user);
}

char *user_group_guarding(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        g_autofree char *parent = g_path_get_dirname(path);
        return strcmp(parent, path) == 0 ? g_strdup("?") : user_group_guarding(parent);
    }
    const struct group *group = getgrgid(status.st_gid);
    return group ? g_strdup(group->gr_name) : g_strdup_printf("%u", status.st_gid);
}
