/* A table as rows and columns of text, which count from 0. */
#ifndef PLCBENCH_SHEETS_GRID_H
#define PLCBENCH_SHEETS_GRID_H

#include "base/error.h"

enum {
    MAX_GRID_ROWS = 1048576, /* as in a spreadsheet */
    MAX_GRID_COLUMNS = 16384,
    MAX_GRID_CELLS =
        4000000, /* in all the grids of a file, with the empty ones before a row's last */
};

typedef struct grid {
    char *path;
    char *name;      /* of a sheet; NULL for a text file */
    GPtrArray *rows; /* each NULL, or an array of strings and NULLs */
    size_t width;
    size_t cells;
    GStringChunk *texts;
    GPtrArray *hidden;   /* strings: "row 4", "column C", "the sheet" */
    GHashTable *banners; /* by row: the width of merged cells that begin it */
    char *flaw;          /* a message about the first cell that has no value to give; or NULL */
    bool has_guessed_code_page;
} Grid;

/* `cells` is how many the file's earlier grids have. */
struct grid *grid_new(const char *path, const char *name, size_t cells);
void grid_free(struct grid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_free)

/* "" outside what was set. */
const char *grid_text(const struct grid *grid, size_t row, size_t column);
/* Up to its last cell that was set. */
size_t grid_row_width(const struct grid *grid, size_t row);
/* Empty text takes no room. It fails past the limits. */
bool grid_set(struct grid *grid, size_t row, size_t column, const char *text, struct error *error);

struct grid_range {
    size_t row;
    size_t column;
    size_t height;
    size_t width;
};

/* Gives every cell of the range the text of its first. */
bool grid_fill(struct grid *grid, struct grid_range range, struct error *error);
/* Likewise, for merged cells. */
bool grid_merge(struct grid *grid, struct grid_range range, struct error *error);
/* How many cells at the start of a row are merged into one; 0 if none are. */
size_t grid_banner_width(const struct grid *grid, size_t row);
void grid_note_flaw(struct grid *grid, size_t row, size_t column, const char *problem);
void grid_note_hidden(struct grid *grid, bool is_row, size_t first, size_t count);

/* In a sheet it is the cell's name, as in "motor.xlsx:Tests!D7". It lasts for ever. */
struct place grid_place(const struct grid *grid, size_t row, size_t column);

#endif
