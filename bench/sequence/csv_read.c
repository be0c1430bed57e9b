/* Turns the rows of a table into steps. */
#include "base/words.h"
#include "sequence/csv_reader.h"
#include "sequence/expectations.h"
#include "sequence/formats.h"

#include <string.h>

/* Past so many steps, nobody has numbered them by hand, and their own numbers are not kept. */
enum {
    MOST_LABELS = 100000
};

static bool locate_error(const struct reader *reader)
{
    struct error cause = *reader->error;
    return error_at(reader->error, csv_row_place(reader->row, 0), "%s", cause.message);
}

static const char *text_in(const struct reader *reader, size_t index)
{
    return csv_unguard(csv_row_text(reader->row, index));
}

static bool name_next_segment(struct reader *reader, const char *name, size_t index)
{
    if (!name_check(name, csv_row_place(reader->row, index), reader->error))
        return false;
    g_string_assign(reader->next_segment, name);
    return true;
}

static bool read_segment(struct reader *reader, size_t index)
{
    const char *name = text_in(reader, index);
    if (name[0] == '\0' || words_equal(name, reader->segment->str))
        return true;
    g_string_assign(reader->segment, name);
    g_string_truncate(reader->test_case, 0);
    reader->section_requirements = reader->last_requirements = NO_TEXT;
    return name_next_segment(reader, name, index);
}

static bool begin_case(struct reader *reader, const char *name, size_t index)
{
    if (name[0] == '\0' || words_equal(name, reader->test_case->str))
        return true;
    reader->begins_case = true;
    reader->last_requirements = NO_TEXT;
    g_string_assign(reader->test_case, name);
    return !reader->context->table.resets_each_case || name_next_segment(reader, name, index);
}

/* These come first, since what the other cells mean depends on whether something begins here. */
static bool read_names(struct reader *reader)
{
    return read_segment(reader, reader->segment_column) &&
           begin_case(reader, text_in(reader, reader->case_column), reader->case_column);
}

static bool begin_segment_if_due(struct reader *reader)
{
    struct sequence *sequence = reader->sequence;
    const char *own = reader->next_segment->str;
    if (own[0] == '\0' && sequence->step_count > reader->first_step)
        return true;
    g_autofree char *name = reader->sheet
                                ? g_strconcat(reader->sheet, own[0] != '\0' ? ": " : "", own, NULL)
                                : g_strdup(own[0] != '\0' ? own : DEFAULT_SEGMENT);
    g_string_truncate(reader->next_segment, 0);
    /* The unnamed first segment must stay distinct when the sequence is written out. */
    struct segment *first = (struct segment *)(void *)sequence->segments->data;
    if (sequence->segments->len == 1 && words_equal(name, DEFAULT_SEGMENT) &&
        g_str_equal(first->name, DEFAULT_SEGMENT)) {
        g_free(first->name);
        first->name = g_strdup("start");
    }
    return sequence_begin_segment(sequence, name, reader->error);
}

static bool intern(const struct reader *reader, const char *text, uint32_t *number)
{
    return sequence_intern(reader->sequence, text, number, reader->error) || locate_error(reader);
}

/* Several columns may add to one text. */
static bool join_text(const struct reader *reader, const char *text, uint32_t *number)
{
    if (*number == NO_TEXT || text[0] == '\0')
        return text[0] == '\0' || intern(reader, text, number);
    g_autofree char *both = g_strconcat(sequence_text(reader->sequence, *number), "; ", text, NULL);
    return intern(reader, both, number);
}

static bool add_text(const struct reader *reader, size_t index, uint32_t *number)
{
    return join_text(reader, text_in(reader, index), number);
}

/* People write a requirement once for a case, and it must not pass on the first step alone. */
static bool inherit_requirements(struct reader *reader, struct caption *caption)
{
    bool is_in_case = reader->test_case->len > 0 || reader->segment->len > 0;
    if (caption->requirements == NO_TEXT &&
        (is_in_case || reader->context->table.blank_is_unchanged))
        caption->requirements = reader->last_requirements;
    reader->last_requirements = caption->requirements;
    return join_text(reader, sequence_text(reader->sequence, reader->section_requirements),
                     &caption->requirements);
}

static bool read_label(const struct reader *reader, size_t index, struct caption *caption)
{
    size_t step = reader->sequence->step_count;
    uint64_t number = 0;
    return step >= MOST_LABELS ||
           (words_parse_number(text_in(reader, index), MOST_LABELS, &number) &&
            number == step + 1) ||
           add_text(reader, index, &caption->label);
}

/* These two titles may as well be meant for a signal or a wait. */
static bool read_caption(const struct reader *reader, size_t index, uint32_t *number)
{
    const char *title = reader->header->columns[index].title;
    bool is_vague = words_equal(title, "req") || words_equal(title, "action");
    return (!is_vague || csv_check_ignorable(reader, index)) && add_text(reader, index, number);
}

static bool read_cell(struct reader *reader, size_t index, struct step *step,
                      struct caption *caption)
{
    switch (reader->header->columns[index].kind) {
    case COLUMN_INPUT:
    case COLUMN_OUTPUT:
        return csv_read_signal(reader, index, step);
    case COLUMN_HOLD:
        return csv_read_hold(reader, index, step);
    case COLUMN_WAIT:
        return csv_read_wait(reader, index, "hold", &step->hold);
    case COLUMN_WITHIN:
        return csv_read_wait(reader, index, "within", &step->within);
    case COLUMN_TIME:
        return csv_read_stamp(reader, index);
    case COLUMN_STATE:
        return add_text(reader, index, &step->state);
    case COLUMN_NOTE:
    case COLUMN_REMARK:
        return read_caption(reader, index, &step->note);
    case COLUMN_REQUIREMENT:
        return read_caption(reader, index, &caption->requirements);
    case COLUMN_STEP:
        return read_label(reader, index, caption);
    case COLUMN_UNKNOWN:
        return csv_check_ignorable(reader, index);
    case COLUMN_SEGMENT:
    case COLUMN_TEST_CASE:
        break;
    }
    return true;
}

static size_t count_numbers(const struct signals *signals)
{
    return signals->numeric_inputs.count + signals->numeric_outputs.count;
}

static bool append_step(const struct reader *reader, const struct step *step)
{
    for (size_t i = 0; i < count_numbers(&reader->sequence->signals); i++) {
        if (!sequence_append_number(reader->sequence, reader->numbers[i], reader->error))
            return false;
    }
    return sequence_append(reader->sequence, step, reader->error);
}

static bool read_step(struct reader *reader)
{
    struct sequence *sequence = reader->sequence;
    struct step step = {.line = reader->row->place.line};
    struct caption caption = {0};
    if (!read_names(reader))
        return false;
    for (size_t i = 0; i < reader->header->row->count; i++) {
        if (!read_cell(reader, i, &step, &caption))
            return false;
    }
    if (!inherit_requirements(reader, &caption))
        return false;
    if (!begin_segment_if_due(reader))
        return locate_error(reader);
    if (reader->begins_case)
        sequence_begin_case(sequence);
    if (reader->test_case->len > 0 && !reader->context->table.resets_each_case &&
        !intern(reader, reader->test_case->str, &caption.test_case))
        return false;
    reader->begins_case = false;
    reader->last = step;
    return (append_step(reader, &step) && sequence_set_caption(sequence, caption, reader->error)) ||
           locate_error(reader);
}

static bool read_heading_requirements(struct reader *reader, const char *heading)
{
    uint32_t listed = NO_TEXT;
    for (size_t i = 0; i < reader->row->count; i++) {
        if (reader->header->columns[i].kind == COLUMN_REQUIREMENT &&
            !g_str_equal(text_in(reader, i), heading) && !add_text(reader, i, &listed))
            return false;
    }
    bool names_a_case = text_in(reader, reader->case_column)[0] != '\0' &&
                        !g_str_equal(text_in(reader, reader->case_column), heading);
    if (names_a_case)
        reader->last_requirements = listed;
    else if (heading[0] != '\0' || listed != NO_TEXT)
        reader->section_requirements = listed;
    return true;
}

static bool orders_a_wait(const char *heading)
{
    return g_regex_match_simple("^(wait|pause|hold|delay|attendre|attente|warten)( for)?:? *"
                                "[\\d.,]+ *(ms|s|sec|seconds?|min|minutes?)\\.?$",
                                heading, G_REGEX_CASELESS, 0);
}

static bool read_heading(struct reader *reader, const char *heading)
{
    if (orders_a_wait(heading))
        return error_at(reader->error, csv_row_place(reader->row, 0),
                        "'%.60s' has no values, so nothing would wait; put the time in a column "
                        "'hold', in the row before",
                        heading);
    bool names_cases = reader->case_column < reader->header->row->count;
    bool is_merged =
        heading[0] != '\0' && (g_str_equal(heading, text_in(reader, reader->case_column)) ||
                               g_str_equal(heading, text_in(reader, reader->segment_column)));
    bool makes_reset = reader->context->table.resets_each_case && !names_cases;
    if (heading[0] != '\0' && !makes_reset && !reader->has_told_of_headings)
        read_notice(reader->context, csv_row_place(reader->row, 0),
                    "'%.60s' and any rows like it are taken as headings, which make no reset%s",
                    heading, names_cases ? "" : "; --reset-each-case would");
    reader->has_told_of_headings |= heading[0] != '\0';
    return (is_merged || read_names(reader)) && (names_cases || begin_case(reader, heading, 0)) &&
           read_heading_requirements(reader, heading);
}

/* Whether a line that starts with '#' has values where the table has its signals. */
static bool comment_is_a_row(const struct reader *reader)
{
    size_t signals = 0;
    size_t values = 0;
    for (size_t i = 1; i < reader->header->row->count; i++) {
        enum column_kind kind = reader->header->columns[i].kind;
        const char *text = csv_row_text(reader->row, i);
        bool value = false;
        if (kind != COLUMN_INPUT && kind != COLUMN_OUTPUT)
            continue;
        signals++;
        values += words_parse_boolean(text, &value) || csv_is_unchecked(text) || text[0] == '#' ||
                  (reader->header->columns[i].quantity && strpbrk(text, "0123456789"));
    }
    return values > 0 && 2 * values >= signals;
}

static bool read_comment(const struct reader *reader)
{
    /* A comment need not be valid CSV; the cells that did split are enough to judge by. */
    struct error ignored;
    (void)csv_row_split(reader->row, reader->header->delimiter, NULL, &ignored);
    if (comment_is_a_row(reader))
        return error_at(reader->error, csv_row_place(reader->row, 0),
                        "this row of the table starts with '%.40s'; mend the cell, or delete "
                        "the row if the step is not wanted",
                        csv_row_text(reader->row, 0));
    csv_keep_comment(reader->sequence, reader->row->raw->str);
    return true;
}

static bool read_row(struct reader *reader, struct text_reader *text)
{
    size_t columns = reader->header->row->count;
    if (csv_is_comment(reader->row->raw->str))
        return read_comment(reader);
    if (!csv_row_split(reader->row, reader->header->delimiter, text, reader->error))
        return false;
    if (reader->row->count > columns)
        return error_at(reader->error, csv_row_place(reader->row, columns),
                        "this row has more cells than the header; name the extra column, or put "
                        "quotes around text that "
                        "holds a '%c'",
                        reader->header->delimiter);
    if (reader->row->count == 0)
        return true;
    const char *heading = csv_heading_of(reader);
    if (heading)
        return read_heading(reader, heading);
    return csv_take_subheader(reader) || read_step(reader);
}

/* A cause-and-effect sheet marks "on" with an x, where a sequence means "not checked". */
static void warn_of_crosses(const struct reader *reader)
{
    const struct sequence *sequence = reader->sequence;
    if (!bits_any(reader->crossed))
        return;
    struct bits doubtful = bits_without(reader->crossed, expectations_gather(sequence).high);
    g_autofree char *names = names_join(sequence->signals.outputs, doubtful);
    if (bits_any(doubtful))
        read_notice(reader->context, (struct place){.file = sequence->path},
                    "these outputs have x and 0 only, and x means 'not checked'; if it was meant "
                    "as 'on', write 1: %s",
                    names);
}

bool csv_read_steps(struct rows *rows, const struct csv_header *header, const char *sheet,
                    const struct read_context *context, struct sequence *sequence,
                    struct error *error)
{
    g_autoptr(CsvRow) row = csv_row_new();
    g_autoptr(GString) next_segment = g_string_new(NULL);
    g_autoptr(GString) segment = g_string_new(NULL);
    g_autoptr(GString) test_case = g_string_new(NULL);
    struct reader reader = {
        .context = context,
        .header = header,
        .row = row,
        .sequence = sequence,
        .error = error,
        .segment_column = csv_header_find(header, COLUMN_SEGMENT),
        .case_column = csv_header_find(header, COLUMN_TEST_CASE),
        .first_step = sequence->step_count,
        .sheet = sheet,
        .next_segment = next_segment,
        .segment = segment,
        .test_case = test_case,
        .may_miss_a_number =
            context->known && count_numbers(context->known) > count_numbers(&sequence->signals),
    };
    enum read_result result;
    row->width = header->row->count;
    csv_header_locate_numbers(header, &sequence->signals);
    while ((result = rows_next(rows, row, error)) == READ_OK) {
        if (!read_row(&reader, rows->text))
            return false;
    }
    warn_of_crosses(&reader);
    return result == READ_END;
}
