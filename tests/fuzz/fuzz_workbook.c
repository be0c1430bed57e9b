/*
 * The input is the XML of a workbook's parts, each after a line "=NAME". They are zipped here,
 * since nearly every change to a zip file would only spoil its checksums.
 */
#include "support.h"

#include "commission/io_list.h"
#include "sequence/read.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

enum {
    ZIP_ROOM = 1 << 20,
    MOST_PARTS = 8,
};

static void add_part(struct archive *zip, const char *name, const char *text)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)strlen(text));
    if (archive_write_header(zip, entry) == ARCHIVE_OK)
        (void)archive_write_data(zip, text, strlen(text));
    archive_entry_free(entry);
}

/* libarchive's writer leaks its buffer once it has refused a name. */
static bool is_plain_name(const char *name)
{
    return g_regex_match_simple("^[a-z][A-Za-z0-9_./]{0,60}[a-z]$", name, G_REGEX_RAW, 0);
}

static struct source *zip_parts(const char *text)
{
    static char bytes[ZIP_ROOM];
    size_t size = 0;
    struct archive *zip = archive_write_new();
    g_auto(GStrv) parts = g_strsplit(text, "\n=", MOST_PARTS);
    g_assert_cmpint(archive_write_set_format_zip(zip), ==, ARCHIVE_OK);
    g_assert_cmpint(archive_write_open_memory(zip, bytes, sizeof bytes, &size), ==, ARCHIVE_OK);
    for (char **part = parts; *part; part++) {
        g_auto(GStrv) name_and_text = g_strsplit(*part + (**part == '='), "\n", 2);
        if (g_strv_length(name_and_text) == 2 && is_plain_name(name_and_text[0]))
            add_part(zip, name_and_text[0], name_and_text[1]);
    }
    archive_write_free(zip);
    return fuzz_source(bytes, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autoptr(Source) source = zip_parts(text ? text : "");
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    struct read_context context = {.notices = notices, .table.takes_all_sheets = true};
    struct error error = {0};
    g_autoptr(Sequence) sequence = sequence_read(source, &context, &error);
    if (!sequence)
        fuzz_check_refusal(&error);
    g_autoptr(IoList) list = io_list_is_one(source) ? io_list_read(source, &error) : NULL;
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    return fuzz_mutate_xml(data, size, room, seed);
}
