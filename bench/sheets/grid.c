#include "sheets/grid.h"

#include "base/texts.h"

#include <string.h>

enum {
    TEXT_CHUNK = 4096,
    LETTERS = 26,
};

static void free_row(void *row)
{
    if (row)
        g_ptr_array_unref(row);
}

struct grid *grid_new(const char *path, const char *name, size_t cells)
{
    struct grid *grid = g_new(struct grid, 1);
    *grid = (struct grid){
        .path = g_strdup(path),
        .name = g_strdup(name),
        .rows = g_ptr_array_new_with_free_func(free_row),
        .cells = cells,
        .texts = g_string_chunk_new(TEXT_CHUNK),
        .hidden = texts_new(),
        .banners = g_hash_table_new(NULL, NULL),
    };
    return grid;
}

void grid_free(struct grid *grid)
{
    if (!grid)
        return;
    g_free(grid->path);
    g_free(grid->name);
    g_ptr_array_unref(grid->rows);
    g_string_chunk_free(grid->texts);
    g_ptr_array_unref(grid->hidden);
    g_hash_table_unref(grid->banners);
    g_free(grid->flaw);
    g_free(grid);
}

size_t grid_row_width(const struct grid *grid, size_t row)
{
    const GPtrArray *cells = row < grid->rows->len ? g_ptr_array_index(grid->rows, row) : NULL;
    return cells ? cells->len : 0;
}

const char *grid_text(const struct grid *grid, size_t row, size_t column)
{
    if (column >= grid_row_width(grid, row))
        return "";
    const GPtrArray *cells = g_ptr_array_index(grid->rows, row);
    const char *text = g_ptr_array_index(cells, column);
    return text ? text : "";
}

static bool refuse_size(const struct grid *grid, struct error *error)
{
    return error_at(error, (struct place){.file = grid->path},
                    "more than %d cells, or one outside a sheet; save the table as CSV, with its "
                    "signals in columns",
                    MAX_GRID_CELLS);
}

/* The text is the grid's own. */
static bool store(struct grid *grid, size_t row, size_t column, const char *text,
                  struct error *error)
{
    if (row >= MAX_GRID_ROWS || column >= MAX_GRID_COLUMNS)
        return refuse_size(grid, error);
    if (row >= grid->rows->len) {
        grid->cells += row - grid->rows->len;
        g_ptr_array_set_size(grid->rows, (int)row + 1);
    }
    if (!g_ptr_array_index(grid->rows, row))
        g_ptr_array_index(grid->rows, row) = g_ptr_array_new();
    GPtrArray *cells = g_ptr_array_index(grid->rows, row);
    grid->cells += MAX(column, cells->len) + 1 - cells->len;
    if (grid->cells > MAX_GRID_CELLS)
        return refuse_size(grid, error);
    if (column >= cells->len)
        g_ptr_array_set_size(cells, (int)column + 1);
    g_ptr_array_index(cells, column) = (char *)text;
    grid->width = MAX(grid->width, column + 1);
    return true;
}

bool grid_set(struct grid *grid, size_t row, size_t column, const char *text, struct error *error)
{
    enum {
        LONGEST_TEXT = 4096 /* one string may stand in every cell */
    };
    if (text[0] == '\0')
        return true;
    g_autofree char *start = g_utf8_make_valid(text, (gssize)strnlen(text, LONGEST_TEXT));
    return store(grid, row, column, g_string_chunk_insert_const(grid->texts, start), error);
}

bool grid_fill(struct grid *grid, struct grid_range range, struct error *error)
{
    const char *text = grid_text(grid, range.row, range.column);
    for (size_t i = 0; text[0] != '\0' && i < range.height; i++) {
        for (size_t j = 0; j < range.width; j++) {
            if (!store(grid, range.row + i, range.column + j, text, error))
                return false;
        }
    }
    return true;
}

bool grid_merge(struct grid *grid, struct grid_range range, struct error *error)
{
    if (range.column == 0 && range.height == 1)
        g_hash_table_insert(grid->banners, GSIZE_TO_POINTER(range.row),
                            GSIZE_TO_POINTER(range.width));
    return grid_fill(grid, range, error);
}

size_t grid_banner_width(const struct grid *grid, size_t row)
{
    return GPOINTER_TO_SIZE(g_hash_table_lookup(grid->banners, GSIZE_TO_POINTER(row)));
}

static char *column_letters(size_t column)
{
    GString *letters = g_string_new(NULL);
    for (size_t rest = column + 1; rest > 0; rest = (rest - 1) / LETTERS)
        g_string_prepend_c(letters, (char)('A' + (rest - 1) % LETTERS));
    return g_string_free(letters, FALSE);
}

struct place grid_place(const struct grid *grid, size_t row, size_t column)
{
    if (!grid->name)
        return (struct place){g_intern_string(grid->path), (unsigned)row + 1, (unsigned)column + 1};
    g_autofree char *letters = column_letters(column);
    g_autofree char *cell =
        g_strdup_printf("%s:%s!%s%zu", grid->path, grid->name, letters, row + 1);
    return (struct place){.file = g_intern_string(cell)};
}

void grid_note_flaw(struct grid *grid, size_t row, size_t column, const char *problem)
{
    if (!grid->flaw)
        grid->flaw = g_strdup_printf("%s: %s", grid_place(grid, row, column).file, problem);
}

static char *name_of_line(bool is_row, size_t index)
{
    return is_row ? g_strdup_printf("%zu", index + 1) : column_letters(index);
}

void grid_note_hidden(struct grid *grid, bool is_row, size_t first, size_t count)
{
    enum {
        MOST_LISTED = 10
    };
    g_autofree char *from = name_of_line(is_row, first);
    g_autofree char *to = name_of_line(is_row, first + count - 1);
    const char *kind = is_row ? "row" : "column";
    if (grid->hidden->len == MOST_LISTED)
        texts_add(grid->hidden, "...");
    else if (grid->hidden->len < MOST_LISTED && count == 1)
        texts_add(grid->hidden, "%s %s", kind, from);
    else if (grid->hidden->len < MOST_LISTED)
        texts_add(grid->hidden, "%ss %s to %s", kind, from, to);
}
