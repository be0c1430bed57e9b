/* A bench file to start from. It says which of its addresses are guesses. */
#ifndef PLCBENCH_COMMISSION_FIRST_BENCH_H
#define PLCBENCH_COMMISSION_FIRST_BENCH_H

#include "commission/io_list.h"

/*
 * A new string, or NULL. With no `driver`, it takes the first that knows any of the list's
 * addresses, or else the very first.
 */
char *first_bench_write(const struct io_list *list, const char *name, const char *driver,
                        struct error *error);

#endif
