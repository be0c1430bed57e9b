/* Cuts one CSV row into cells, remembering where each stood. */
#ifndef PLCBENCH_SEQUENCE_CSV_ROW_H
#define PLCBENCH_SEQUENCE_CSV_ROW_H

#include "base/text.h"
#include "sheets/grid.h"

enum {
    MAX_CELLS = 16384
}; /* a spreadsheet's width */

struct cell {
    char *text; /* unquoted and trimmed */
    unsigned offset;
};

typedef struct csv_row {
    struct place place;
    const struct grid *grid; /* if it came from one; the line of `place` is then its number there */
    bool is_column;          /* of that grid */
    GString *raw;
    GString *storage;
    size_t width; /* of the table, once that is known */
    size_t count; /* trailing empty cells are dropped */
    struct cell cells[MAX_CELLS];
} CsvRow;

struct csv_row *csv_row_new(void);
void csv_row_free(struct csv_row *row);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvRow, csv_row_free)

/* Takes a line as the row's raw text. */
void csv_row_set(struct csv_row *row, const char *line, struct place place);

/* Cuts the raw text into cells. A quoted cell goes on into the next lines of `more`, if given. */
bool csv_row_split(struct csv_row *row, char delimiter, struct text_reader *more,
                   struct error *error);

/* Gives a row that has been split one more text, which must outlive it. */
void csv_row_fill_cell(struct csv_row *row, size_t index, char *text);

/* "" past the last cell. */
const char *csv_row_text(const struct csv_row *row, size_t index);
struct place csv_row_place(const struct csv_row *row, size_t index);

/* Whether a spreadsheet would take a cell that starts with this for a formula. */
bool csv_starts_formula(char character);

#endif
