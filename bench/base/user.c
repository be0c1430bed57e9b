#include "base/user.h"

#include <glib.h>
#include <pwd.h>

char *user_name(uid_t user)
{
    const struct passwd *account = getpwuid(user);
    return account ? g_strdup(account->pw_name) : g_strdup_printf("%u", user);
}
