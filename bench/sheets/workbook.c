#include "sheets/workbook.h"

#include "sheets/formats.h"

#include <math.h>
#include <string.h>

#define ZIP_SIGNATURE "PK\3\4"
/* That of .xls, and of an .xlsx that has a password. */
#define OLE_SIGNATURE "\xd0\xcf\x11\xe0"

static bool starts_with(const struct source *source, const char *signature)
{
    char start[sizeof ZIP_SIGNATURE] = "";
    struct error ignored;
    return source_read(source, 0, start, sizeof start - 1, &ignored) > 0 &&
           strcmp(start, signature) == 0;
}

bool workbook_is_one(const struct source *source)
{
    return starts_with(source, ZIP_SIGNATURE) || starts_with(source, OLE_SIGNATURE);
}

GPtrArray *workbook_read(const struct source *source, struct error *error)
{
    g_autoptr(GPtrArray) sheets = g_ptr_array_new_with_free_func((GDestroyNotify)grid_free);
    g_autoptr(xmlDoc) content = NULL;
    struct package package = {.source = source};
    if (starts_with(source, OLE_SIGNATURE)) {
        error_format_at(error, (struct place){.file = source->path},
                        "this is an .xls file, or has a password; " SAVE_IT_AGAIN);
        return NULL;
    }
    bool is_read = package_read(&package, "content.xml", &content, error) &&
                   (content ? ods_read(source->path, content, sheets, error)
                            : xlsx_read(&package, sheets, error));
    if (is_read && sheets->len == 0)
        is_read = error_at(error, (struct place){.file = source->path},
                           "this document has no sheets; give a spreadsheet");
    return is_read ? g_steal_pointer(&sheets) : NULL;
}

struct grid *sheets_add(GPtrArray *sheets, const char *path, const char *name, struct error *error)
{
    enum {
        LONGEST_NAME = 100
    };
    const struct grid *last = sheets->len > 0 ? g_ptr_array_index(sheets, sheets->len - 1) : NULL;
    if (sheets->len == MAX_SHEETS) {
        error_format_at(error, (struct place){.file = path}, "more than %d sheets; split it",
                        MAX_SHEETS);
        return NULL;
    }
    g_autofree char *start = g_utf8_make_valid(name, (gssize)strnlen(name, LONGEST_NAME));
    g_ptr_array_add(sheets, grid_new(path, start, last ? last->cells : 0));
    return g_ptr_array_index(sheets, sheets->len - 1);
}

/* Spreadsheets show 15 digits. A fourth decimal keeps 1.125 from looking like thousands. */
char *cell_of_number(double value, const char *unit)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    const char *dot = strchr(g_ascii_formatd(text, sizeof text, "%.15g", value), '.');
    return g_strconcat(text, dot && strlen(dot + 1) == 3 ? "0" : "", unit, NULL);
}

char *cell_of_time(double seconds)
{
    if (!(seconds >= 0 && seconds < INT32_MAX))
        return cell_of_number(seconds, "s");
    long long milliseconds = llround(seconds * 1000);
    return g_strdup_printf("%lld:%02lld:%02lld.%03lld", milliseconds / 3600000,
                           milliseconds / 60000 % 60, milliseconds / 1000 % 60,
                           milliseconds % 1000);
}
