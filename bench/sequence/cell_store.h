/*
 * The numeric cells of a sequence, in eight bytes each, so that a night of them fits in memory.
 * A cell keeps the digits of its first number. All else about it is its style, which cells share.
 */
#ifndef PLCBENCH_SEQUENCE_CELL_STORE_H
#define PLCBENCH_SEQUENCE_CELL_STORE_H

#include "base/key_set.h"
#include "sequence/number_cell.h"

struct cell_store {
    struct table cells;
    struct key_set styles;
};

struct cell_store cell_store_new(void);
void cell_store_clear(struct cell_store *store);

/* The first number is kept to eleven significant digits. */
bool cell_store_append(struct cell_store *store, struct number_cell cell, struct error *error);
struct number_cell cell_store_at(const struct cell_store *store, size_t index);

#endif
