/* Where an I/O list stands in a grid, and which column holds what. */
#ifndef PLCBENCH_SHEETS_IO_TABLE_H
#define PLCBENCH_SHEETS_IO_TABLE_H

#include "sheets/grid.h"

enum io_field {
    IO_NAME,
    IO_DIRECTION,
    IO_TYPE,
    IO_ADDRESS,
    IO_DESCRIPTION,
    IO_RANGE,
    IO_LOW,
    IO_HIGH,
    IO_UNIT,
    IO_FIELD_COUNT
};

struct io_table {
    const struct grid *grid;
    size_t row;
    size_t columns[IO_FIELD_COUNT]; /* SIZE_MAX where there is none */
};

/* Leaves the table at its header, which has names and a direction, a type or an address. */
bool io_table_find(const struct grid *grid, struct io_table *table);
/* Whether a column after the names, and of no field, holds what could be the values of a step. */
bool io_table_has_more_values(const struct io_table *table);

/* A new string, trimmed: that field of the table's row, or "". */
char *io_table_field(const struct io_table *table, enum io_field field);
/* That of the name, if there is no such column. */
struct place io_table_place(const struct io_table *table, enum io_field field);

#endif
