#include "record/record.h"

#include "base/files.h"
#include "base/version.h"

#include <errno.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_SAFE_NAME = 40,
    LONGEST_EXTENSION = 8,
};

void record_clear(struct record *record)
{
    g_free(record->folder);
    json_decref(record->manifest);
    ledger_free(record->ledger);
    *record = (struct record){0};
}

char *record_path(const struct record *record, const char *name)
{
    return g_build_filename(record->folder, name, NULL);
}

char *record_safe_name(const char *text)
{
    g_autofree char *name = g_path_get_basename(text);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return g_strcanon(g_strndup(name, LONGEST_SAFE_NAME),
                      G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-", '_');
}

static bool is_empty_folder(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    return folder && !g_dir_read_name(folder);
}

static char *make_named_folder(const char *path, struct error *error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !is_empty_folder(path)) {
        error_set(error, ERROR_INPUT,
                  "%s exists already, and a run is never overwritten; choose another name", path);
        return NULL;
    }
    g_autofree char *parent = g_build_filename(path, "..", NULL);
    if (g_mkdir_with_parents(path, 0777) != 0) {
        error_system(error, errno == ENOSPC ? ERROR_BENCH : ERROR_INPUT, "cannot create %s", path);
        return NULL;
    }
    return file_sync_folder(parent, error) ? g_strdup(path) : NULL;
}

static char *make_dated_folder(const char *subject, struct error *error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%d_%H%M%S");
    g_autofree char *name = record_safe_name(subject);
    g_autoptr(GString) path = g_string_new(NULL);
    g_string_printf(path, "results/%s_%s", date, name);

    bool has_parent = g_mkdir_with_parents("results", 0777) == 0;
    for (unsigned number = 2; !has_parent || mkdir(path->str, 0777) != 0; number++) {
        if (!has_parent || errno != EEXIST) {
            error_system(error, ERROR_BENCH, "cannot create %s (-o names another place)",
                         path->str);
            return NULL;
        }
        g_string_printf(path, "results/%s_%s_%u", date, name, number);
    }
    return file_sync_folder("results", error) ? g_strdup(path->str) : NULL;
}

char *record_make_folder(const char *path, const char *subject, struct error *error)
{
    return path ? make_named_folder(path, error) : make_dated_folder(subject, error);
}

json_t *record_new_manifest(void)
{
    const struct passwd *account = getpwuid(getuid());
    g_autofree char *user = account ? g_strdup(account->pw_name) : g_strdup_printf("%u", getuid());
    return json_pack("{s:i, s:s, s:o, s:o, s:s, s:{}}", "format", PLCBENCH_FORMAT, "version",
                     PLCBENCH_VERSION, "host", json_text(g_get_host_name()), "user",
                     json_text(user), "started", clock_timestamp().text, "files");
}

/* The copy keeps a plain extension, so that it opens in the same program as the original. */
static char *name_of_copy(const char *role, const char *path)
{
    const char *dot = strrchr(path, '.');
    size_t length = dot ? strlen(dot + 1) : 0;
    bool is_plain = length > 0 && length <= LONGEST_EXTENSION &&
                    strspn(dot + 1, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS) == length;
    return g_strconcat(role, is_plain ? dot : ".txt", NULL);
}

bool record_keep_file(const char *folder, json_t *manifest, const char *role,
                      const struct source *source, struct error *error)
{
    g_autofree char *name = name_of_copy(role, source->path);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    struct digest digest;
    if (!source_copy(source, path, &digest, error))
        return false;
    json_object_set_new(json_object_get(manifest, "files"), role,
                        json_pack("{s:o, s:s, s:s}", "path", json_text(source->path), "copy", name,
                                  "sha256", digest.text));
    return true;
}
