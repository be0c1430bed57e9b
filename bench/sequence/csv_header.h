/* Finds the header of a sequence CSV, and works out its delimiter and what each column means. */
#ifndef PLCBENCH_SEQUENCE_CSV_HEADER_H
#define PLCBENCH_SEQUENCE_CSV_HEADER_H

#include "sequence/column_title.h"
#include "sequence/read.h"
#include "sequence/rows.h"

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
    COLUMN_TIME,      /* of time stamps, if its first cell is one */
    COLUMN_REMARK,    /* a note by another name */
    COLUMN_REQUIREMENT,
    COLUMN_RECORDED, /* where a signal's actual value is written down by hand */
    COLUMN_UNKNOWN,
};

struct column {
    enum column_kind kind;
    size_t signal;                   /* its index among the inputs or outputs */
    const struct quantity *quantity; /* of a numeric one */
    size_t number;                   /* its place among the cells of a step's numbers */
    const char *title;               /* belongs to the header's row */
    struct column_title meaning;     /* of a title that is neither a keyword nor a signal */
    const char *resembles; /* a signal that has no column, if an unknown one is titled like it */
};

typedef struct csv_header {
    char delimiter;
    struct csv_row *row;
    struct csv_row *above;  /* the line of titles just above it; empty if there is none */
    struct column *columns; /* one for each cell of the row */
} CsvHeader;

enum header_sign {
    HEADER_FOUND,
    HEADER_MISSING, /* though there are rows of values */
    HEADER_NO_TABLE,
};

/* Reads as far as it must to tell, and changes nothing else. */
enum header_sign csv_header_probe(struct rows rows, const struct read_context *context);
/*
 * Reads up to and including the header. It gives the sequence its comments, and those of its
 * signals that no earlier sheet has given it.
 */
struct csv_header *csv_header_read(struct rows *rows, const struct read_context *context,
                                   struct sequence *sequence, struct error *error);
/* Once the sequence has all its signals. */
void csv_header_locate_numbers(const struct csv_header *header, const struct signals *signals);
/* For a column that tells of time, in a way that is not clear. */
bool csv_header_refuse_time(const struct csv_header *header, size_t index, struct error *error);
/* The index of the first column of a kind; the number of columns if there is none. */
size_t csv_header_find(const struct csv_header *header, enum column_kind kind);
void csv_header_free(struct csv_header *header);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvHeader, csv_header_free)

static inline bool column_is_signal(const struct column *column)
{
    return column->kind == COLUMN_INPUT || column->kind == COLUMN_OUTPUT;
}

/* Whether a line starts with '#', perhaps inside the quotes that a spreadsheet added. */
bool csv_is_comment(const char *line);
/* Keeps a comment's text in the sequence, without what a spreadsheet added. */
void csv_keep_comment(struct sequence *sequence, const char *line);

#endif
