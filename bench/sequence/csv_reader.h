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
    GString *section; /* the heading of the one that is open, or empty */
    struct place section_place;
    size_t section_first_step;
    unsigned rows_told_of;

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

/* Puts the row's place before the message of the reader's error. Returns false. */
bool csv_locate_error(const struct reader *reader);

/* csv_captions.c: names, notes and requirements. A `number` is that of a text of the sequence. */
const char *csv_text_in(const struct reader *reader, size_t index);
/* The segment and the case. They come first, since what other cells mean depends on them. */
bool csv_read_names(struct reader *reader);
bool csv_begin_case(struct reader *reader, const char *name, size_t index);
bool csv_add_text(const struct reader *reader, size_t index, uint32_t *number);
bool csv_read_caption(const struct reader *reader, size_t index, uint32_t *number);
bool csv_read_label(const struct reader *reader, size_t index, struct caption *caption);
/* Adds what the step has from its case and its section. */
bool csv_finish_caption(struct reader *reader, struct caption *caption);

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

struct heading {
    const char *text; /* which may be ""; NULL if the row has values */
    bool is_remark;   /* and begins no section */
};

/* csv_headings.c: tells which rows are no steps. */
/* Whether it gives addresses or units, under the header. It takes note of the units. */
bool csv_take_subheader(struct reader *reader);
bool csv_repeats_header(const struct reader *reader);
struct heading csv_heading_of(const struct reader *reader);
/* Refuses a step that is only words, which would pass without testing what they ask. */
bool csv_check_has_values(const struct reader *reader);

/* csv_sections.c: what those rows do. */
bool csv_read_heading(struct reader *reader, struct heading heading);
void csv_end_section(struct reader *reader);

#endif
