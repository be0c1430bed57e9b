/* What the rows that are no steps do: a section begins a case, and a remark does nothing. */
#include "sequence/csv_reader.h"
#include "sequence/formats.h"

enum {
    MOST_NOTICES_OF_ROWS = 20
};

static bool may_tell(struct reader *reader)
{
    if (reader->rows_told_of++ == MOST_NOTICES_OF_ROWS)
        read_notice(reader->context, csv_row_place(reader->row, 0),
                    "more rows that are not played follow");
    return reader->rows_told_of <= MOST_NOTICES_OF_ROWS;
}

/* They are kept, so that a report shows those that no step turns out to test. */
static bool read_requirements(struct reader *reader, const char *heading, GArray *kept,
                              uint32_t *listed)
{
    for (size_t i = 0; i < reader->row->count; i++) {
        if (reader->header->columns[i].kind == COLUMN_REQUIREMENT &&
            !g_str_equal(csv_text_in(reader, i), heading) && !csv_add_text(reader, i, listed))
            return false;
    }
    if (*listed != NO_TEXT)
        g_array_append_val(kept, *listed);
    return true;
}

/* It may ask for something to be done by hand, so the steps that follow do not speak for it. */
static bool read_remark(struct reader *reader, const char *text)
{
    uint32_t listed = NO_TEXT;
    if (may_tell(reader))
        read_notice(reader->context, csv_row_place(reader->row, 0),
                    "'%.60s' has no values, and is not played%s", text,
                    csv_row_text(reader->row, 0)[0] == '\0'
                        ? "; a section's title goes in the first column"
                        : "");
    return read_requirements(reader, text, reader->sequence->remark_requirements, &listed);
}

void csv_end_section(struct reader *reader)
{
    bool is_empty = reader->sequence->step_count == reader->section_first_step;
    if (reader->section->len > 0 && is_empty && may_tell(reader))
        read_notice(reader->context, reader->section_place, "the section '%.60s' has no steps",
                    reader->section->str);
    g_string_truncate(reader->section, 0);
}

static void begin_section(struct reader *reader, const char *heading, uint32_t requirements)
{
    struct place place = csv_row_place(reader->row, 0);
    if (reader->section_requirements != NO_TEXT && requirements == NO_TEXT && may_tell(reader))
        read_notice(reader->context, place,
                    "'%.60s' begins a new section, so %.60s does not cover its steps; repeat it "
                    "here if it should",
                    heading, sequence_text(reader->sequence, reader->section_requirements));
    csv_end_section(reader);
    g_string_assign(reader->section, heading);
    reader->section_place = place;
    reader->section_first_step = reader->sequence->step_count;
    reader->section_requirements = requirements;
}

static void tell_of_resets(struct reader *reader, const char *heading, bool names_cases)
{
    bool makes_reset = reader->context->table.resets_each_case && !names_cases;
    if (heading[0] != '\0' && !makes_reset && !reader->has_told_of_headings)
        read_notice(reader->context, csv_row_place(reader->row, 0),
                    "'%.60s' and any rows like it are taken as headings, which make no reset%s",
                    heading, names_cases ? "" : "; --reset-each-case would");
    reader->has_told_of_headings |= heading[0] != '\0';
}

static bool read_section(struct reader *reader, const char *heading)
{
    const char *test_case = csv_text_in(reader, reader->case_column);
    bool names_cases = reader->case_column < reader->header->row->count;
    bool is_merged =
        heading[0] != '\0' && (g_str_equal(heading, test_case) ||
                               g_str_equal(heading, csv_text_in(reader, reader->segment_column)));
    uint32_t listed = NO_TEXT;
    tell_of_resets(reader, heading, names_cases);
    if (!(is_merged || csv_read_names(reader)) ||
        !(names_cases || csv_begin_case(reader, heading, 0)) ||
        !read_requirements(reader, heading, reader->sequence->section_requirements, &listed))
        return false;
    if (test_case[0] != '\0' && !g_str_equal(test_case, heading))
        reader->last_requirements = listed;
    else if (heading[0] != '\0' || listed != NO_TEXT)
        begin_section(reader, heading, listed);
    return true;
}

static bool orders_a_wait(const char *heading)
{
    return g_regex_match_simple("^(wait|pause|hold|delay|attendre|attente|warten)( for)?:? *"
                                "[\\d.,]+ *(ms|s|sec|seconds?|min|minutes?)\\.?$",
                                heading, G_REGEX_CASELESS, 0);
}

bool csv_read_heading(struct reader *reader, struct heading heading)
{
    if (orders_a_wait(heading.text))
        return error_at(reader->error, csv_row_place(reader->row, 0),
                        "'%.60s' has no values, so nothing would wait; put the time in a column "
                        "'hold', in the row before",
                        heading.text);
    return (heading.is_remark ? read_remark : read_section)(reader, heading.text);
}
