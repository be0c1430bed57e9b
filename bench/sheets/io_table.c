#include "sheets/io_table.h"

#include "base/words.h"
#include "base/yaml_fields.h"

#include <string.h>

static const char *const *const TITLES[IO_FIELD_COUNT] = {
    [IO_NAME] = WORDS("name", "tag", "tag name", "signal", "signal name", "symbol", "variable",
                      "nom", "symbole"),
    [IO_DIRECTION] = WORDS("direction", "dir", "i/o", "io", "in/out", "i/o type", "io type",
                           "signal type", "sens", "richtung"),
    [IO_TYPE] = WORDS("type", "data type", "datatype", "typ", "datentyp"),
    [IO_ADDRESS] = WORDS("address", "logical address", "plc address", "node", "adresse"),
    [IO_DESCRIPTION] =
        WORDS("description", "comment", "function", "commentaire", "beschreibung", "kommentar"),
    [IO_RANGE] = WORDS("range", "plage", "bereich"),
    [IO_LOW] = WORDS("min", "low"),
    [IO_HIGH] = WORDS("max", "high"),
    [IO_UNIT] = WORDS("unit", "units", "unité", "einheit"),
};

/* Titles may stand above the header. */
enum {
    ROWS_SEARCHED = 20
};

char *io_table_field(const struct io_table *table, enum io_field field)
{
    g_autofree char *text = g_strdup(grid_text(table->grid, table->row, table->columns[field]));
    return g_strdup(words_trim(text));
}

struct place io_table_place(const struct io_table *table, enum io_field field)
{
    size_t column = table->columns[table->columns[field] == SIZE_MAX ? IO_NAME : field];
    return grid_place(table->grid, table->row, column);
}

static bool is_header(struct io_table *table)
{
    for (enum io_field field = IO_NAME; field < IO_FIELD_COUNT; field++) {
        table->columns[field] = SIZE_MAX;
        for (size_t i = table->grid->width; i-- > 0;) {
            g_autofree char *title = g_strdup(grid_text(table->grid, table->row, i));
            if (words_find(TITLES[field], words_trim(title)) >= 0)
                table->columns[field] = i;
        }
    }
    return table->columns[IO_NAME] != SIZE_MAX &&
           (table->columns[IO_DIRECTION] != SIZE_MAX || table->columns[IO_TYPE] != SIZE_MAX ||
            table->columns[IO_ADDRESS] != SIZE_MAX);
}

bool io_table_find(const struct grid *grid, struct io_table *table)
{
    *table = (struct io_table){.grid = grid};
    while (table->row < ROWS_SEARCHED && !is_header(table))
        table->row++;
    return table->row < ROWS_SEARCHED;
}

static bool is_field(const struct io_table *table, size_t column)
{
    for (enum io_field field = IO_NAME; field < IO_FIELD_COUNT; field++) {
        if (table->columns[field] == column)
            return true;
    }
    return words_find(WORDS("rack", "slot", "module", "card", "channel", "terminal", "safe"),
                      grid_text(table->grid, table->row, column)) >= 0;
}

static bool may_be_value(const char *text)
{
    bool value = false;
    return words_parse_boolean(text, &value) || g_ascii_isdigit(text[strspn(text, " '+-<>=.")]);
}

bool io_table_has_more_values(const struct io_table *table)
{
    const struct grid *grid = table->grid;
    for (size_t row = table->row; row < grid->rows->len; row++) {
        for (size_t i = table->columns[IO_NAME]; i < grid_row_width(grid, row); i++) {
            if (may_be_value(grid_text(grid, row, i)) && !is_field(table, i))
                return true;
        }
    }
    return false;
}
