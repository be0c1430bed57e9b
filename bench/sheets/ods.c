/* OpenDocument spreadsheets. */
#include "sheets/formats.h"

#include <string.h>

struct sheet {
    struct grid *grid;
    size_t row;
    GArray *merges; /* struct grid_range */
    struct error *error;
};

/* An empty row or cell may well be repeated to the edge of the sheet. */
static size_t count_of(const xmlNode *element, const char *attribute)
{
    guint64 count = g_ascii_strtoull(xml_attribute(element, attribute), NULL, 10);
    return (size_t)CLAMP(count, 1, MAX_GRID_ROWS + 1);
}

static bool is_hidden(const xmlNode *element)
{
    const char *visibility = xml_attribute(element, "visibility");
    return visibility[0] != '\0' && !g_str_equal(visibility, "visible");
}

static void append_words(GString *text, const xmlNode *parent)
{
    for (const xmlNode *node = parent->children; node; node = node->next) {
        if (node->type == XML_TEXT_NODE)
            g_string_append(text, (const char *)node->content);
        else if (xml_is(node, "s") || xml_is(node, "tab") || xml_is(node, "line-break"))
            g_string_append_c(text, ' ');
        else if (xml_is(node, NULL))
            append_words(text, node);
    }
}

/* A comment on the cell is no paragraph of its own. */
static char *shown_text(const xmlNode *cell)
{
    GString *text = g_string_new(NULL);
    for (const xmlNode *line = xml_child(cell, "p"); line; line = xml_next(line, "p")) {
        g_string_append(text, text->len > 0 ? "\n" : "");
        append_words(text, line);
    }
    return g_string_free(text, FALSE);
}

/* Reads "PT00H01M30.5S". */
static char *text_of_time(const char *stored)
{
    static const char UNITS[] = "DHMS";
    static const double SECONDS[] = {86400, 3600, 60, 1};
    double seconds = 0;
    for (const char *at = stored + strspn(stored, "PT"); *at != '\0'; at += strspn(at, "T")) {
        char *end = NULL;
        double count = g_ascii_strtod(at, &end);
        const char *unit = *end != '\0' ? strchr(UNITS, *end) : NULL;
        if (end == at || !unit)
            return g_strdup(stored);
        seconds += count * SECONDS[unit - UNITS];
        at = end + 1;
    }
    return cell_of_time(seconds);
}

/* LibreOffice marks an error in a second attribute of this name. */
static bool has_type(const xmlNode *cell, const char *type)
{
    for (const xmlAttr *each = cell->properties; each; each = each->next) {
        if (g_str_equal(each->name, "value-type") && each->children &&
            g_strcmp0((const char *)each->children->content, type) == 0)
            return true;
    }
    return false;
}

/* NULL, with the flaw, for a cell that has no value to give. */
static char *text_of_cell(const xmlNode *cell, const char **flaw)
{
    const char *number = xml_attribute(cell, "value");
    *flaw = has_type(cell, "error") ? FLAW_OF_ERROR : FLAW_OF_FORMULA;
    if (has_type(cell, "error"))
        return NULL;
    if (xml_attribute(cell, "boolean-value")[0] != '\0')
        return g_ascii_strup(xml_attribute(cell, "boolean-value"), -1);
    if (xml_attribute(cell, "time-value")[0] != '\0')
        return text_of_time(xml_attribute(cell, "time-value"));
    if (xml_attribute(cell, "date-value")[0] != '\0')
        return g_strdelimit(g_strdup(xml_attribute(cell, "date-value")), "T", ' ');
    if (number[0] != '\0')
        return has_type(cell, "percentage")
                   ? cell_of_number(100 * g_ascii_strtod(number, NULL), "%")
                   : cell_of_number(g_ascii_strtod(number, NULL), "");
    if (xml_child(cell, "p"))
        return shown_text(cell);
    bool lacks_value = xml_attribute(cell, "formula")[0] != '\0' && !has_type(cell, "string");
    return lacks_value ? NULL : g_strdup(xml_attribute(cell, "string-value"));
}

static bool read_cell(struct sheet *sheet, const xmlNode *cell, struct grid_range repeats)
{
    const char *flaw = NULL;
    g_autofree char *text = text_of_cell(cell, &flaw);
    struct grid_range merge = {repeats.row, repeats.column, count_of(cell, "number-rows-spanned"),
                               count_of(cell, "number-columns-spanned")};
    if (merge.height > 1 || merge.width > 1)
        g_array_append_val(sheet->merges, merge);
    if (!text) {
        grid_note_flaw(sheet->grid, repeats.row, repeats.column, flaw);
        return true;
    }
    return grid_set(sheet->grid, repeats.row, repeats.column, text, sheet->error) &&
           ((repeats.height == 1 && repeats.width == 1) ||
            grid_fill(sheet->grid, repeats, sheet->error));
}

static bool read_row(struct sheet *sheet, const xmlNode *row)
{
    struct grid_range repeats = {.row = sheet->row,
                                 .height = count_of(row, "number-rows-repeated")};
    for (const xmlNode *cell = xml_child(row, NULL); cell; cell = xml_next(cell, NULL)) {
        repeats.width = count_of(cell, "number-columns-repeated");
        if (xml_is(cell, "table-cell") && !read_cell(sheet, cell, repeats))
            return false;
        repeats.column = MIN(repeats.column + repeats.width, MAX_GRID_COLUMNS);
    }
    if (is_hidden(row) && sheet->row < sheet->grid->rows->len)
        grid_note_hidden(sheet->grid, true, sheet->row, repeats.height);
    sheet->row = MIN(sheet->row + repeats.height, MAX_GRID_ROWS);
    return true;
}

/* Rows may be grouped, or marked as a heading for printing. */
static bool read_rows(struct sheet *sheet, const xmlNode *parent)
{
    for (const xmlNode *child = xml_child(parent, NULL); child; child = xml_next(child, NULL)) {
        bool is_group = xml_is(child, "table-row-group") || xml_is(child, "table-header-rows") ||
                        xml_is(child, "table-rows");
        if ((is_group && !read_rows(sheet, child)) ||
            (xml_is(child, "table-row") && !read_row(sheet, child)))
            return false;
    }
    return true;
}

static void note_hidden_columns(const xmlNode *table, struct grid *grid)
{
    g_autoptr(GPtrArray) columns = xml_find_all(table, "table-column");
    for (size_t i = 0, first = 0; i < columns->len && first < grid->width; i++) {
        size_t count = count_of(g_ptr_array_index(columns, i), "number-columns-repeated");
        if (is_hidden(g_ptr_array_index(columns, i)))
            grid_note_hidden(grid, false, first, MIN(count, grid->width - first));
        first += count;
    }
}

static bool read_sheet(const xmlNode *table, struct grid *grid, struct error *error)
{
    g_autoptr(GArray) merges = g_array_new(FALSE, FALSE, sizeof(struct grid_range));
    bool is_read = read_rows(&(struct sheet){grid, 0, merges, error}, table);
    for (size_t i = 0; is_read && i < merges->len; i++)
        is_read = grid_merge(grid, g_array_index(merges, struct grid_range, i), error);
    note_hidden_columns(table, grid);
    return is_read;
}

bool ods_read(const char *path, const xmlDoc *content, GPtrArray *sheets, struct error *error)
{
    const xmlNode *body =
        xml_child(xml_child(xmlDocGetRootElement(content), "body"), "spreadsheet");
    for (const xmlNode *table = xml_child(body, "table"); table; table = xml_next(table, "table")) {
        struct grid *grid = sheets_add(sheets, path, xml_attribute(table, "name"), error);
        if (!grid || !read_sheet(table, grid, error))
            return false;
    }
    return true;
}
