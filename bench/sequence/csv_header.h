/* Finds the header of a sequence CSV, and works out its delimiter and what each column means. */
#ifndef PLCBENCH_SEQUENCE_CSV_HEADER_H
#define PLCBENCH_SEQUENCE_CSV_HEADER_H

#include "sequence/column_title.h"
#include "sequence/csv_row.h"
#include "sequence/read.h"

/* The first six are in the order of their names in the file format. */
enum column_kind {
    COLUMN_STEP,
    COLUMN_SEGMENT,
    COLUMN_HOLD,
    COLUMN_STATE,
    COLUMN_NOTE,
    COLUMN_WITHIN,
    COLUMN_INPUT,
    COLUMN_OUTPUT,
    COLUMN_WAIT,      /* a hold by another name */
    COLUMN_TEST_CASE, /* which makes no reset */
    COLUMN_UNKNOWN,
};

struct column {
    enum column_kind kind;
    size_t signal;                   /* its index among the inputs or outputs */
    const struct quantity *quantity; /* of a numeric one */
    size_t number;                   /* its place among the cells of a step's numbers */
    const char *title;               /* belongs to the header's row */
    struct column_title meaning;     /* of a title that is neither a keyword nor a signal */
};

typedef struct csv_header {
    char delimiter;
    struct csv_row *row;
    struct column *columns; /* one for each cell of the row */
} CsvHeader;

/* Reads up to and including the header; gives the sequence its signals and comments. */
struct csv_header *csv_header_read(struct text_reader *text, const struct read_context *context,
                                   struct sequence *sequence, struct error *error);
void csv_header_free(struct csv_header *header);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvHeader, csv_header_free)

/* Whether a line starts with '#', perhaps inside the quotes that a spreadsheet added. */
bool csv_is_comment(const char *line);
/* Keeps a comment's text in the sequence, without what a spreadsheet added. */
void csv_keep_comment(struct sequence *sequence, const char *line);

#endif
