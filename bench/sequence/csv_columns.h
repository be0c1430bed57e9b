/* What each column of a header means. */
#ifndef PLCBENCH_SEQUENCE_CSV_COLUMNS_H
#define PLCBENCH_SEQUENCE_CSV_COLUMNS_H

#include "sequence/csv_header.h"

/* By the title alone, as a keyword or a signal. It gives a signal's name without its prefix. */
enum column_kind csv_columns_classify(const char *title, const struct read_context *context,
                                      const char **name);
/* Whether a title is one that we know, of anything but a signal. */
bool csv_columns_is_caption(const char *title, const struct read_context *context);
/* Makes the columns of a header whose row has been split, and declares their signals. */
bool csv_columns_define(struct csv_header *header, const struct read_context *context,
                        struct sequence *sequence, struct error *error);

#endif
