/* A growing array for data whose size a user's file decides: running out of memory is an error. */
#ifndef PLCBENCH_BASE_TABLE_H
#define PLCBENCH_BASE_TABLE_H

#include "base/error.h"

/* Zero-initialise it, with `row_size` set. */
struct table {
    size_t row_size;
    size_t count;
    size_t capacity;
    unsigned char *rows;
};

/* Grows the table to at least `count` rows. New rows are zero. */
bool table_extend(struct table *table, size_t count, struct error *error);
void table_clear(struct table *table);

static inline void *table_row(const struct table *table, size_t index)
{
    return table->rows + index * table->row_size;
}

#endif
