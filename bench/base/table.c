#include "base/table.h"

#include "base/memory.h"

#include <string.h>

enum {
    SMALLEST_GROWTH = 4096
};

bool table_extend(struct table *table, size_t count, struct error *error)
{
    if (count <= table->count)
        return true;
    if (count > table->capacity) {
        size_t headroom = count / 4 + SMALLEST_GROWTH / table->row_size;
        size_t capacity = count + MIN(headroom, SIZE_MAX - count);
        if (!memory_can_spare(capacity - table->capacity, table->row_size, error))
            return false;
        unsigned char *rows = g_try_realloc_n(table->rows, capacity, table->row_size);
        if (!rows)
            return error_set(error, ERROR_INPUT,
                             "out of memory after %zu rows; split the work into smaller files",
                             table->count);
        table->rows = rows;
        table->capacity = capacity;
    }
    memset(table_row(table, table->count), 0, (count - table->count) * table->row_size);
    table->count = count;
    return true;
}

bool table_append(struct table *table, const void *row, struct error *error)
{
    if (table->count < table->capacity)
        table->count++;
    else if (!table_extend(table, table->count + 1, error))
        return false;
    memcpy(table_row(table, table->count - 1), row, table->row_size);
    return true;
}

void table_clear(struct table *table)
{
    g_free(table->rows);
    *table = (struct table){.row_size = table->row_size};
}
