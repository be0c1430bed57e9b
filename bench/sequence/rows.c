#include "sequence/rows.h"

#include <string.h>

static void append_cell(GString *line, const char *text)
{
    bool is_quoted = strpbrk(text, ",\"") != NULL;
    g_string_append(line, is_quoted ? "\"" : "");
    for (; *text != '\0'; text++) {
        if (*text == '"')
            g_string_append_c(line, '"');
        g_string_append_c(line, g_ascii_iscntrl(*text) ? ' ' : *text);
    }
    g_string_append(line, is_quoted ? "\"," : ",");
}

static size_t count_cells(const struct rows *rows)
{
    size_t count =
        rows->is_transposed ? rows->grid->rows->len : grid_row_width(rows->grid, rows->next);
    return MIN(count, MAX_CELLS - 1);
}

static enum read_result next_of_grid(struct rows *rows, struct csv_row *row, struct error *error)
{
    const struct grid *grid = rows->grid;
    if (rows->next >= (rows->is_transposed ? grid->width : grid->rows->len))
        return READ_END;
    g_autoptr(GString) line = g_string_new(NULL);
    for (size_t i = 0; i < count_cells(rows) && line->len <= MAX_LINE_BYTES; i++)
        append_cell(line, rows->is_transposed ? grid_text(grid, i, rows->next)
                                              : grid_text(grid, rows->next, i));
    rows->next++;
    if (line->len > MAX_LINE_BYTES ||
        (rows->is_transposed ? grid->rows->len : grid->width) >= MAX_CELLS) {
        error_format_at(error, rows_place(rows),
                        "this table is too wide; is this the right sheet?");
        return READ_FAILED;
    }
    csv_row_set(row, line->str, (struct place){grid->path, (unsigned)rows->next, 1});
    row->grid = grid;
    row->is_column = rows->is_transposed;
    return READ_OK;
}

enum read_result rows_next(struct rows *rows, struct csv_row *row, struct error *error)
{
    char *line = NULL;
    if (rows->grid)
        return next_of_grid(rows, row, error);
    enum read_result result = text_reader_next(rows->text, &line, error);
    if (result == READ_OK)
        csv_row_set(row, line, text_reader_place(rows->text));
    return result;
}

struct place rows_place(const struct rows *rows)
{
    size_t last = MAX(rows->next, 1) - 1;
    if (!rows->grid)
        return text_reader_place(rows->text);
    return rows->is_transposed ? grid_place(rows->grid, 0, last) : grid_place(rows->grid, last, 0);
}

struct grid *rows_load_grid(const struct source *source, char delimiter, struct error *error)
{
    g_autoptr(Grid) grid = grid_new(source->path, NULL, 0);
    g_autoptr(CsvRow) row = csv_row_new();
    g_autoptr(TextReader) text = text_reader_new(source, error);
    struct rows rows = {.text = text};
    enum read_result result = text ? READ_OK : READ_FAILED;
    while (result == READ_OK && (result = rows_next(&rows, row, error)) == READ_OK) {
        if (g_str_has_prefix(row->raw->str, "# "))
            continue;
        if (!csv_row_split(row, delimiter, text, error))
            return NULL;
        for (size_t i = 0; i < row->count; i++) {
            if (!grid_set(grid, row->place.line - 1, i, row->cells[i].text, error))
                return NULL;
        }
    }
    grid->has_guessed_code_page = text && text_reader_guessed_code_page(text);
    return result == READ_END ? g_steal_pointer(&grid) : NULL;
}
