#include "base/table.h"

#include <string.h>

bool table_extend(struct table *table, size_t count, struct error *error)
{
    if (count <= table->count)
        return true;
    if (count > table->capacity) {
        size_t capacity = count + count / 4 + 64;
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

void table_clear(struct table *table)
{
    g_free(table->rows);
    *table = (struct table){.row_size = table->row_size};
}
