/* Office Open XML workbooks. */
#include "base/texts.h"
#include "base/words.h"
#include "sheets/formats.h"

#include <string.h>

#define SECONDS_A_DAY 86400.0

/* Whether a number is a time is told only by how it is shown. */
enum look {
    LOOK_PLAIN,
    LOOK_PERCENT,
    LOOK_TIME,
    LOOK_DATE,
};

struct book {
    struct package *package;
    GPtrArray *strings;
    GArray *looks; /* enum look, for each style */
    struct error *error;
};

static size_t count_in(const char *text)
{
    uint64_t number = 0;
    return words_parse_number(text, UINT32_MAX, &number) ? (size_t)number : SIZE_MAX;
}

/* A string may come in runs of different fonts. Its phonetic guides are left out. */
static char *text_of_string(const xmlNode *string)
{
    GString *whole = g_string_new(NULL);
    for (const xmlNode *child = xml_child(string, NULL); child; child = xml_next(child, NULL)) {
        g_autofree char *text = xml_text(xml_is(child, "r") ? xml_child(child, "t") : child);
        if (xml_is(child, "r") || xml_is(child, "t"))
            g_string_append(whole, text);
    }
    g_string_replace(whole, "_x000D_", "", 0);
    return g_string_free(whole, FALSE);
}

static enum look look_of_code(const char *code)
{
    /* Quoted text, escapes, colours and locales say nothing. Elapsed time, as in [h], does. */
    g_autoptr(GRegex) decoration = g_regex_new(
        "\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^]]*\\]|general", G_REGEX_CASELESS, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(decoration, code, -1, 0, "", 0, NULL);
    if (!bare)
        return LOOK_PLAIN;
    if (strpbrk(bare, "dDyY"))
        return LOOK_DATE;
    if (strpbrk(bare, "hHmMsS"))
        return LOOK_TIME;
    return strchr(bare, '%') ? LOOK_PERCENT : LOOK_PLAIN;
}

/* The formats that the standard numbers, and a file need not spell out. */
static enum look look_of_number(size_t format)
{
    if (format == 9 || format == 10)
        return LOOK_PERCENT;
    if ((format >= 14 && format <= 17) || format == 22)
        return LOOK_DATE;
    return (format >= 18 && format <= 21) || (format >= 45 && format <= 47) ? LOOK_TIME
                                                                            : LOOK_PLAIN;
}

static void read_looks(struct book *book, const xmlNode *styles)
{
    g_autoptr(GHashTable) spelt = g_hash_table_new(g_str_hash, g_str_equal);
    for (const xmlNode *format = xml_child(xml_child(styles, "numFmts"), "numFmt"); format;
         format = xml_next(format, "numFmt"))
        g_hash_table_insert(spelt, (char *)xml_attribute(format, "numFmtId"),
                            GINT_TO_POINTER(look_of_code(xml_attribute(format, "formatCode"))));
    for (const xmlNode *style = xml_child(xml_child(styles, "cellXfs"), "xf"); style;
         style = xml_next(style, "xf")) {
        const char *format = xml_attribute(style, "numFmtId");
        enum look look = g_hash_table_contains(spelt, format)
                             ? (enum look)GPOINTER_TO_INT(g_hash_table_lookup(spelt, format))
                             : look_of_number(count_in(format));
        g_array_append_val(book->looks, look);
    }
}

static char *cell_of_date(double days)
{
    g_autoptr(GDateTime) epoch = g_date_time_new_utc(1899, 12, 30, 0, 0, 0);
    g_autoptr(GDateTime) date = days >= 0 && days < 1e6
                                    ? g_date_time_add_seconds(epoch, days * SECONDS_A_DAY + 0.0005)
                                    : NULL;
    if (!date)
        return g_strdup("(a date)");
    g_autofree char *text = g_date_time_format(date, "%F %T");
    return g_strdup_printf("%s.%03d", text, g_date_time_get_microsecond(date) / 1000);
}

static char *text_of_number(const struct book *book, const xmlNode *cell, const char *stored)
{
    size_t style = xml_attribute(cell, "s")[0] ? count_in(xml_attribute(cell, "s")) : 0;
    enum look look =
        style < book->looks->len ? g_array_index(book->looks, enum look, style) : LOOK_PLAIN;
    char *end = NULL;
    double value = g_ascii_strtod(stored, &end);
    if (end == stored || *end != '\0')
        return g_strdup(stored);
    if (look == LOOK_TIME)
        return cell_of_time(value * SECONDS_A_DAY);
    if (look == LOOK_DATE)
        return cell_of_date(value);
    return look == LOOK_PERCENT ? cell_of_number(100 * value, "%") : cell_of_number(value, "");
}

/* NULL, with the flaw, for a cell that has no value to give. */
static char *text_of_cell(const struct book *book, const xmlNode *cell, const char **flaw)
{
    const char *type = xml_attribute(cell, "t");
    g_autofree char *stored = xml_text(xml_child(cell, "v"));
    bool may_be_empty = g_str_equal(type, "str") && xml_child(cell, "v");
    *flaw = g_str_equal(type, "e") ? FLAW_OF_ERROR : FLAW_OF_FORMULA;
    if (g_str_equal(type, "inlineStr"))
        return text_of_string(xml_child(cell, "is"));
    if (g_str_equal(type, "e") || (xml_child(cell, "f") && stored[0] == '\0' && !may_be_empty))
        return NULL;
    if (stored[0] == '\0' || g_str_equal(type, "str") || g_str_equal(type, "d"))
        return g_steal_pointer(&stored);
    if (g_str_equal(type, "b"))
        return g_strdup(g_str_equal(stored, "0") || g_str_equal(stored, "false") ? "FALSE"
                                                                                 : "TRUE");
    if (!g_str_equal(type, "s"))
        return text_of_number(book, cell, stored);
    *flaw = "the text of this cell is missing; " SAVE_IT_AGAIN;
    return count_in(stored) < book->strings->len
               ? g_strdup(texts_at(book->strings, count_in(stored)))
               : NULL;
}

/* Reads "D7", and leaves alone what it cannot. Returns what follows. */
static const char *parse_reference(const char *text, size_t *row, size_t *column)
{
    size_t letters = 0;
    char *end = NULL;
    for (; g_ascii_isupper(*text) && letters <= MAX_GRID_COLUMNS; text++)
        letters = 26 * letters + (size_t)(*text - 'A') + 1;
    guint64 number = g_ascii_strtoull(text, &end, 10);
    if (letters > 0 && number > 0) {
        *row = (size_t)MIN(number - 1, MAX_GRID_ROWS);
        *column = letters - 1;
    }
    return end;
}

static bool read_row(const struct book *book, const xmlNode *element, size_t row, struct grid *grid)
{
    size_t column = 0;
    for (const xmlNode *cell = xml_child(element, "c"); cell;
         cell = xml_next(cell, "c"), column++) {
        const char *flaw = NULL;
        parse_reference(xml_attribute(cell, "r"), &row, &column);
        g_autofree char *text = text_of_cell(book, cell, &flaw);
        if (!text)
            grid_note_flaw(grid, row, column, flaw);
        else if (!grid_set(grid, row, column, text, book->error))
            return false;
    }
    if (xml_flag(element, "hidden") && row < grid->rows->len)
        grid_note_hidden(grid, true, row, 1);
    return true;
}

static bool merge_cells(const xmlNode *merges, struct grid *grid, struct error *error)
{
    for (const xmlNode *merge = xml_child(merges, "mergeCell"); merge;
         merge = xml_next(merge, "mergeCell")) {
        struct grid_range range = {0};
        size_t last_row = 0;
        size_t last_column = 0;
        const char *rest = parse_reference(xml_attribute(merge, "ref"), &range.row, &range.column);
        parse_reference(rest + (*rest == ':'), &last_row, &last_column);
        range.height = MAX(last_row, range.row) - range.row + 1;
        range.width = MAX(last_column, range.column) - range.column + 1;
        if (!grid_merge(grid, range, error))
            return false;
    }
    return true;
}

static void note_hidden_columns(const xmlNode *columns, struct grid *grid)
{
    for (const xmlNode *column = xml_child(columns, "col"); column;
         column = xml_next(column, "col")) {
        size_t first = count_in(xml_attribute(column, "min"));
        size_t last = MIN(count_in(xml_attribute(column, "max")), grid->width);
        if (xml_flag(column, "hidden") && first >= 1 && first <= last)
            grid_note_hidden(grid, false, first - 1, last - first + 1);
    }
}

static bool read_sheet(const struct book *book, const char *part, struct grid *grid)
{
    g_autoptr(xmlDoc) document = package_require(book->package, part, book->error);
    if (!document)
        return false;
    const xmlNode *root = xmlDocGetRootElement(document);
    size_t row = 0;
    for (const xmlNode *element = xml_child(xml_child(root, "sheetData"), "row"); element;
         element = xml_next(element, "row"), row++) {
        if (xml_attribute(element, "r")[0] != '\0')
            row = MIN(count_in(xml_attribute(element, "r")) - 1, MAX_GRID_ROWS);
        if (!read_row(book, element, row, grid))
            return false;
    }
    note_hidden_columns(xml_child(root, "cols"), grid);
    return merge_cells(xml_child(root, "mergeCells"), grid, book->error);
}

/* A new string: the part of the first relationship whose attribute ends so; "" if there is none. */
static char *find_part(const xmlDoc *relationships, const char *attribute, const char *ending)
{
    for (const xmlNode *each = xml_child(xmlDocGetRootElement(relationships), "Relationship"); each;
         each = xml_next(each, "Relationship")) {
        const char *value = xml_attribute(each, attribute);
        const char *target = xml_attribute(each, "Target");
        if (ending[0] == '/' ? g_str_has_suffix(value, ending) : g_str_equal(value, ending))
            return target[0] == '/' ? g_strdup(target + 1) : g_strconcat("xl/", target, NULL);
    }
    return g_strdup("");
}

static bool read_shared_parts(struct book *book, const xmlDoc *relationships)
{
    g_autofree char *strings_part = find_part(relationships, "Type", "/sharedStrings");
    g_autofree char *styles_part = find_part(relationships, "Type", "/styles");
    g_autoptr(xmlDoc) strings = NULL;
    g_autoptr(xmlDoc) styles = NULL;
    if (!package_read(book->package, strings_part, &strings, book->error) ||
        !package_read(book->package, styles_part, &styles, book->error))
        return false;
    for (const xmlNode *string = xml_child(xmlDocGetRootElement(strings), "si"); string;
         string = xml_next(string, "si"))
        g_ptr_array_add(book->strings, text_of_string(string));
    read_looks(book, xmlDocGetRootElement(styles));
    return true;
}

bool xlsx_read(struct package *package, GPtrArray *sheets, struct error *error)
{
    g_autoptr(GPtrArray) strings = texts_new();
    g_autoptr(GArray) looks = g_array_new(FALSE, FALSE, sizeof(enum look));
    struct book book = {package, strings, looks, error};
    g_autoptr(xmlDoc) workbook = package_require(package, "xl/workbook.xml", error);
    g_autoptr(xmlDoc) relationships =
        workbook ? package_require(package, "xl/_rels/workbook.xml.rels", error) : NULL;
    if (!relationships || !read_shared_parts(&book, relationships))
        return false;
    for (const xmlNode *sheet =
             xml_child(xml_child(xmlDocGetRootElement(workbook), "sheets"), "sheet");
         sheet; sheet = xml_next(sheet, "sheet")) {
        g_autofree char *part = find_part(relationships, "Id", xml_attribute(sheet, "id"));
        struct grid *grid =
            sheets_add(sheets, package->source->path, xml_attribute(sheet, "name"), error);
        if (!grid || !read_sheet(&book, part, grid))
            return false;
        const char *state = xml_attribute(sheet, "state");
        if (state[0] != '\0' && !g_str_equal(state, "visible"))
            texts_add(grid->hidden, "the whole sheet");
    }
    return true;
}
