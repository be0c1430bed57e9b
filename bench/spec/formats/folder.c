#include "spec/formats/folder.h"

#include "base/text.h"
#include "base/texts.h"
#include "base/words.h"
#include "spec/formats/vendors.h"

#include <string.h>

#define HEADING "(* A folder of files, joined by plcbench. *)\n"
#define FILE_MARK "(* file of "
#define NAME_MARK " bytes: "
#define END_MARK " *)\n"

enum {
    MAX_FOLDER_DEPTH = 16,
    MAX_ENTRIES = 100000,
};

struct search {
    const char *root;
    GPtrArray *names; /* of the source files */
    size_t entries;
    char *foreign; /* the path of a file that a vendor's tool wrote, or NULL */
    struct error *error;
};

static bool is_source_file(const char *name)
{
    static const char *const EXTENSIONS[] = {".st", ".TcPOU", ".TcGVL", ".TcDUT", ".TcTTO", NULL};
    const char *dot = strrchr(name, '.');
    return dot && words_find(EXTENSIONS, dot) >= 0;
}

static bool search_folder(struct search *search, const char *inside, unsigned depth);

static bool search_entry(struct search *search, const char *name, unsigned depth)
{
    g_autofree char *path = g_build_filename(search->root, name, NULL);
    if (++search->entries > MAX_ENTRIES || depth > MAX_FOLDER_DEPTH)
        return error_at(
            search->error, (struct place){.file = search->root},
            "more than %d entries, or folders %d deep; name the folder of the PLC project itself",
            MAX_ENTRIES, MAX_FOLDER_DEPTH);
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return g_file_test(path, G_FILE_TEST_IS_SYMLINK) || search_folder(search, name, depth + 1);
    if (is_source_file(name) && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        texts_add(search->names, "%s", name);
    else if (!search->foreign && vendor_of_name(name))
        search->foreign = g_steal_pointer(&path);
    return true;
}

static bool search_folder(struct search *search, const char *inside, unsigned depth)
{
    g_autofree char *path = g_build_filename(search->root, inside, NULL);
    g_autoptr(GError) problem = NULL;
    g_autoptr(GDir) folder = g_dir_open(path, 0, &problem);
    if (!folder)
        return error_set(search->error, ERROR_INPUT, "%s", problem->message);
    for (const char *entry = NULL; (entry = g_dir_read_name(folder));) {
        g_autofree char *name = g_build_filename(inside, entry, NULL);
        if (entry[0] != '.' && !search_entry(search, name, depth))
            return false;
    }
    return true;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool append_file(GString *joined, const char *root, const char *name, struct error *error)
{
    g_autofree char *path = g_build_filename(root, name, NULL);
    g_autofree char *shown = g_strdelimit(g_utf8_make_valid(name, -1), "\r\n\x1a", '?');
    g_autoptr(Source) source = source_open(path, error);
    g_autofree char *text = source ? text_read_document(source, error) : NULL;
    if (!text)
        return false;
    g_string_append_printf(joined, FILE_MARK "%zu" NAME_MARK "%s" END_MARK "%s", strlen(text),
                           shown, text);
    return joined->len <= MAX_DOCUMENT_BYTES ||
           error_at(error, (struct place){.file = root},
                    "its source files come to more than %d MiB; is it the right one?",
                    MAX_DOCUMENT_BYTES >> 20);
}

struct source *folder_join_sources(const char *path, struct error *error)
{
    g_autoptr(GPtrArray) names = texts_new();
    g_autoptr(GString) joined = g_string_new(HEADING);
    struct search search = {.root = path, .names = names, .error = error};
    bool is_sound = search_folder(&search, "", 0);
    g_autofree char *foreign = search.foreign;
    if (is_sound && names->len == 0 && foreign)
        is_sound = vendor_refuse(vendor_of_name(foreign), foreign, error);
    else if (is_sound && names->len == 0)
        is_sound = error_at(
            error, (struct place){.file = path},
            "this folder has no .st or .TcPOU file; name one that has, or a file such as plc.xml");
    g_ptr_array_sort(names, by_name);
    for (size_t i = 0; is_sound && i < names->len; i++)
        is_sound = append_file(joined, path, texts_at(names, i), error);
    return is_sound ? source_from_memory(path, joined->str, joined->len, error) : NULL;
}

bool folder_is_joined(const char *text)
{
    return g_str_has_prefix(text, HEADING);
}

bool folder_split(const char *text, GArray *files)
{
    for (text += strlen(HEADING); g_str_has_prefix(text, FILE_MARK);) {
        char *name = NULL;
        uint64_t size = g_ascii_strtoull(text + strlen(FILE_MARK), &name, 10);
        const char *end = strstr(name, END_MARK);
        if (!g_str_has_prefix(name, NAME_MARK) || !end || end < name + strlen(NAME_MARK))
            return false;
        name += strlen(NAME_MARK);
        text = end + strlen(END_MARK);
        if (size > MAX_DOCUMENT_BYTES || strnlen(text, (size_t)size) < size ||
            (size > 0 && text[size - 1] != '\n'))
            return false;
        struct joined_file file = {g_strndup(name, (size_t)(end - name)),
                                   g_strndup(text, (size_t)size)};
        g_array_append_val(files, file);
        text += size;
    }
    return *text == '\0';
}
