/* A PLC's signals with what is known of each, from an I/O list or from a specification. */
#ifndef PLCBENCH_COMMISSION_IO_LIST_H
#define PLCBENCH_COMMISSION_IO_LIST_H

#include "base/source.h"
#include "spec/program.h"

typedef struct io_list {
    struct signals signals;
    GHashTable *addresses; /* these two by name */
    GHashTable *descriptions;
    bool has_guessed_code_page;
} IoList;

/* Whether it has the header of one, as text or in a workbook. */
bool io_list_is_one(const struct source *source);
struct io_list *io_list_read(const struct source *source, struct error *error);
struct io_list *io_list_of_program(const struct program *program);
void io_list_free(struct io_list *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IoList, io_list_free)

#endif
