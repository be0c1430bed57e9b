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
bool table_append(struct table *table, const void *row, struct error *error);
void table_clear(struct table *table);

typedef struct table Table;
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Table, table_clear)

#define TABLE_OF(type) ((struct table){.row_size = sizeof(type)})
#define TABLE_AT(table, type, index) (((type *)(void *)(table)->rows)[index])

static inline void *table_row(const struct table *table, size_t index)
{
    return table->rows + index * table->row_size;
}

#endif
