/* What the files that turn the rows of a table into steps share. */
#ifndef PLCBENCH_SEQUENCE_CSV_READER_H
#define PLCBENCH_SEQUENCE_CSV_READER_H

#include "sequence/csv_header.h"

struct reader {
    const struct read_context *context;
    const struct csv_header *header;
    struct csv_row *row;
    struct sequence *sequence;
    struct error *error;

    size_t segment_column; /* either is past the last if there is none */
    size_t case_column;
    size_t first_step;             /* of this table, which may be one sheet of several */
    const char *sheet;             /* if it is: its name */
    GString *next_segment;         /* the name of one that begins with the next step, or empty */
    GString *segment;              /* the latest that the table named */
    GString *test_case;            /* likewise */
    uint32_t section_requirements; /* of its heading, for all its steps */
    uint32_t last_requirements;    /* in this case, for cells that are blank */
    bool begins_case;              /* the next step does */
    bool has_told_of_headings;

    struct step last;                            /* for cells that are left unchanged */
    struct number_cell numbers[2 * MAX_NUMBERS]; /* of this row, and until then of the last */
    nanos last_stamp;

    struct bits crossed;    /* the outputs that have an x in some cell */
    bool may_miss_a_number; /* a numeric signal has no column, or one with another name */
    bool has_decimal_comma;
    struct place thousands_dot; /* of the first number like 1.500; its file is NULL with none */
};

/* Appends the steps under a header. With a `sheet`, they begin a segment of that name. */
bool csv_read_steps(struct rows *rows, const struct csv_header *header, const char *sheet,
                    const struct read_context *context, struct sequence *sequence,
                    struct error *error);

/* csv_values.c: the cells of signals. */
bool csv_is_unchecked(const char *text);
/* Drops the apostrophe that keeps a spreadsheet from taking text for a formula or a comment. */
const char *csv_unguard(const char *text);
bool csv_is_value(const struct column *column, const char *text);
bool csv_read_signal(struct reader *reader, size_t index, struct step *step);
/* A value in a column that we would ignore is a check or a delay that someone meant to have. */
bool csv_check_ignorable(const struct reader *reader, size_t index);

/* csv_times.c: holds, limits and time stamps. */
bool csv_read_hold(const struct reader *reader, size_t index, struct step *step);
bool csv_read_wait(const struct reader *reader, size_t index, const char *meaning, nanos *duration);
/* Gives the step before its hold. Call it before this row's step begins a segment. */
bool csv_read_stamp(struct reader *reader, size_t index);

/* csv_headings.c: rows that are no steps. */
/* Whether it gives addresses or units, under the header. It takes note of the units. */
bool csv_take_subheader(struct reader *reader);
/* The text of a row that only heads a section, which may be ""; NULL for any other row. */
const char *csv_heading_of(const struct reader *reader);

#endif
