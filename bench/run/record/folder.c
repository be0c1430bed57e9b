#include "run/record/folder.h"

#include "base/clock.h"
#include "base/files.h"
#include "base/user.h"
#include "base/version.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define LETTERS_AND_DIGITS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS

enum {
    LONGEST_SAFE_NAME = 40,
    LONGEST_EXTENSION = 8,
};

char *folder_safe_name(const char *text)
{
    g_autofree char *name = g_path_get_basename(text);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return g_strcanon(g_strndup(name, LONGEST_SAFE_NAME), LETTERS_AND_DIGITS "-", '_');
}

bool folder_has(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static bool is_empty_folder(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    return folder && !g_dir_read_name(folder);
}

static char *choose_dated_path(const char *subject)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%d_%H%M%S");
    g_autofree char *name = folder_safe_name(subject);
    GString *path = g_string_new(NULL);
    g_string_printf(path, "results/%s_%s", date, name);
    for (unsigned number = 2; g_file_test(path->str, G_FILE_TEST_EXISTS); number++)
        g_string_printf(path, "results/%s_%s_%u", date, name, number);
    return g_string_free(path, FALSE);
}

static bool refuse_to_create(const char *path, struct error *error)
{
    if (errno == EEXIST || errno == ENOTEMPTY)
        return error_set(error, ERROR_INPUT,
                         "%s exists already, and a run is never overwritten; choose another name",
                         path);
    return error_system(error, errno == ENOSPC || errno == EDQUOT ? ERROR_BENCH : ERROR_INPUT,
                        "cannot create %s (-o names another place)", path);
}

static bool draft_and_publish(const char *path, folder_filler *fill, void *context, bool *was_taken,
                              struct error *error)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *parent = g_path_get_dirname(absolute);
    g_autofree char *draft = g_build_filename(parent, ".draft-XXXXXX", NULL);
    if (g_mkdir_with_parents(parent, 0777) != 0 || !g_mkdtemp_full(draft, 0777))
        return refuse_to_create(path, error);
    if (fill(context, draft, path, error)) {
        if (rename(draft, absolute) == 0)
            return file_sync_folder(parent, error);
        *was_taken = errno == ENOTEMPTY;
        refuse_to_create(path, error);
    }
    struct error ignored;
    file_remove_tree(draft, &ignored);
    return false;
}

static char *make_named(const char *path, folder_filler *fill, void *context, struct error *error)
{
    bool was_taken = false;
    /*
     * An empty folder may be a mount point or someone's working folder, so it is filled in place.
     */
    if (is_empty_folder(path))
        return fill(context, path, path, error) ? g_strdup(path) : NULL;
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        errno = EEXIST;
        refuse_to_create(path, error);
        return NULL;
    }
    return draft_and_publish(path, fill, context, &was_taken, error) ? g_strdup(path) : NULL;
}

char *folder_make(const char *path, const char *subject, folder_filler *fill, void *context,
                  struct error *error)
{
    if (path)
        return make_named(path, fill, context, error);
    for (bool was_taken = true; was_taken;) {
        g_autofree char *dated = choose_dated_path(subject);
        was_taken = false;
        if (draft_and_publish(dated, fill, context, &was_taken, error))
            return g_steal_pointer(&dated);
    }
    return NULL;
}

json_t *folder_new_manifest(void)
{
    g_autofree char *user = user_name(getuid());
    return json_pack("{s:i, s:s, s:o, s:o, s:s, s:{}}", "format", PLCBENCH_FORMAT, "version",
                     PLCBENCH_VERSION, "host", json_text(g_get_host_name()), "user",
                     json_text(user), "started", clock_timestamp().text, "files");
}

/* The copy keeps a plain extension, so that it opens in the same program as the original. */
static char *name_of_copy(const char *stem, const char *path)
{
    const char *dot = strrchr(path, '.');
    size_t length = dot ? strlen(dot + 1) : 0;
    bool is_plain =
        length > 0 && length <= LONGEST_EXTENSION && strspn(dot + 1, LETTERS_AND_DIGITS) == length;
    return g_strconcat(stem, is_plain ? dot : ".txt", NULL);
}

json_t *folder_keep_file(const char *folder, const char *stem, const struct source *source,
                         struct error *error)
{
    g_autofree char *name = name_of_copy(stem, source->path);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    struct digest digest;
    if (!source_copy(source, path, &digest, error))
        return NULL;
    return json_pack("{s:o, s:s, s:s}", "path", json_text(source->path), "copy", name, "sha256",
                     digest.text);
}

bool folder_keep_role(const char *folder, json_t *manifest, const char *role,
                      const struct source *source, struct error *error)
{
    json_t *description = folder_keep_file(folder, role, source, error);
    return description &&
           json_object_set_new(json_object_get(manifest, "files"), role, description) == 0;
}

char *folder_find_file(const char *folder, const json_t *description, struct error *error)
{
    g_autofree char *name = g_path_get_basename(json_get_text(description, "copy"));
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(Source) source = source_open(path, error);
    struct digest digest;
    if (!source || !source_digest(source, &digest, error))
        return NULL;
    if (strcmp(digest.text, json_get_text(description, "sha256")) == 0)
        return g_steal_pointer(&path);
    error_at(error, (struct place){.file = path},
             "this is no longer the file that was played; restore it, or start a new run");
    return NULL;
}

static bool copy_entry(const char *from, const char *to, struct error *error)
{
    struct stat status;
    struct digest digest;
    if (lstat(from, &status) != 0)
        return error_system(error, ERROR_INPUT, "cannot read %s", from);
    if (S_ISDIR(status.st_mode))
        return folder_copy(from, to, error);
    if (!S_ISREG(status.st_mode))
        return true;
    g_autoptr(Source) source = source_open(from, error);
    return source && source_copy(source, to, &digest, error);
}

bool folder_copy(const char *from, const char *to, struct error *error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(GDir) folder = g_dir_open(from, 0, &problem);
    if (!folder)
        return error_set(error, ERROR_INPUT, "%s", problem->message);
    if (mkdir(to, 0777) != 0)
        return refuse_to_create(to, error);
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        g_autofree char *source = g_build_filename(from, name, NULL);
        g_autofree char *copy = g_build_filename(to, name, NULL);
        if (!copy_entry(source, copy, error))
            return false;
    }
    return file_sync_folder(to, error);
}
