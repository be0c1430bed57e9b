/* The rows of a table, one by one: from a text file, or from a grid, which may be on its side. */
#ifndef PLCBENCH_SEQUENCE_ROWS_H
#define PLCBENCH_SEQUENCE_ROWS_H

#include "sequence/csv_row.h"

/* Zero-initialise all but `text`, or all but the next two. */
struct rows {
    struct text_reader *text;
    const struct grid *grid;
    bool is_transposed;
    size_t next;
};

/* Sets the row's raw text. That of a grid is CSV with commas. */
enum read_result rows_next(struct rows *rows, struct csv_row *row, struct error *error);
/* Where the row given last is, or the table if there was none. */
struct place rows_place(const struct rows *rows);

/* A small text file, cut at this delimiter. Comments become empty rows. */
struct grid *rows_load_grid(const struct source *source, char delimiter, struct error *error);

#endif
