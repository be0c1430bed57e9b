#include "base/own_files.h"

#include "base/source.h"
#include "base/terminal.h"

#include <string.h>
#include <sys/xattr.h>

/* Beside the contents, so that equal sequences stay equal files. Where it is lost, a copy is kept.
 */
#define DIGEST_ATTRIBUTE "user.plcbench.sha256"

static bool is_regular(const char *path)
{
    struct stat status;
    return path && strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           status.st_size > 0;
}

static bool keep_copy_unless_ours(const char *path, struct error *error)
{
    struct digest now;
    struct digest written = {""};
    g_autoptr(Source) source = source_open(path, error);
    if (!source || !source_digest(source, &now, error))
        return false;
    if (fgetxattr(source->fd, DIGEST_ATTRIBUTE, written.text, sizeof written.text - 1) > 0 &&
        strcmp(written.text, now.text) == 0)
        return true;
    g_autoptr(GString) copy = g_string_new(NULL);
    g_string_printf(copy, "%s.bak", path);
    for (unsigned number = 2; g_file_test(copy->str, G_FILE_TEST_EXISTS); number++)
        g_string_printf(copy, "%s.bak.%u", path, number);
    if (!source_copy(source, copy->str, &now, error))
        return false;
    say_note("%s was not as plcbench left it, so it is kept as %s", path, copy->str);
    return true;
}

static void mark_as_ours(const char *path)
{
    struct digest digest;
    struct error ignored;
    g_autoptr(Source) source = source_open(path, &ignored);
    if (source && source_digest(source, &digest, &ignored))
        (void)fsetxattr(source->fd, DIGEST_ATTRIBUTE, digest.text, strlen(digest.text), 0);
}

bool own_file_write(const char *path, stream_writer *write, const void *context,
                    struct error *error)
{
    if ((is_regular(path) && !keep_copy_unless_ours(path, error)) ||
        !file_write_with(path, write, context, error))
        return false;
    if (is_regular(path))
        mark_as_ours(path);
    return true;
}
