/* Turns the rows of a table into steps. */
#include "base/words.h"
#include "sequence/csv_reader.h"
#include "sequence/expectations.h"
#include "sequence/formats.h"

#include <string.h>

bool csv_locate_error(const struct reader *reader)
{
    struct error cause = *reader->error;
    return error_at(reader->error, csv_row_place(reader->row, 0), "%s", cause.message);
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
        return csv_add_text(reader, index, &step->state);
    case COLUMN_NOTE:
    case COLUMN_REMARK:
        return csv_read_caption(reader, index, &step->note);
    case COLUMN_REQUIREMENT:
        return csv_read_caption(reader, index, &caption->requirements);
    case COLUMN_STEP:
        return csv_read_label(reader, index, caption);
    case COLUMN_UNKNOWN:
        return csv_check_ignorable(reader, index);
    case COLUMN_SEGMENT:
    case COLUMN_TEST_CASE:
    case COLUMN_RECORDED:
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
    if (!csv_check_has_values(reader) || !csv_read_names(reader))
        return false;
    for (size_t i = 0; i < reader->header->row->count; i++) {
        if (!read_cell(reader, i, &step, &caption))
            return false;
    }
    if (!csv_finish_caption(reader, &caption))
        return false;
    if (!begin_segment_if_due(reader))
        return csv_locate_error(reader);
    if (reader->begins_case)
        sequence_begin_case(sequence);
    reader->begins_case = false;
    reader->last = step;
    return (append_step(reader, &step) && sequence_set_caption(sequence, caption, reader->error)) ||
           csv_locate_error(reader);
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

static bool refuse_extra_cells(const struct reader *reader, size_t columns)
{
    struct place place = csv_row_place(reader->row, columns);
    if (reader->row->grid)
        return error_at(reader->error, place, "this cell has no title in the header; give it one");
    return error_at(reader->error, place,
                    "this row has more cells than the header; name the extra column, or put quotes "
                    "around text that holds a '%c'",
                    reader->header->delimiter);
}

static bool read_row(struct reader *reader, struct text_reader *text)
{
    size_t columns = reader->header->row->count;
    if (csv_is_comment(reader->row->raw->str))
        return read_comment(reader);
    if (!csv_row_split(reader->row, reader->header->delimiter, text, reader->error))
        return false;
    if (reader->row->count > columns)
        return refuse_extra_cells(reader, columns);
    if (reader->row->count == 0 || csv_repeats_header(reader))
        return true;
    struct heading heading = csv_heading_of(reader);
    if (heading.text)
        return csv_read_heading(reader, heading);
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
    g_autoptr(GString) section = g_string_new(NULL);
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
        .section = section,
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
    csv_end_section(&reader);
    warn_of_crosses(&reader);
    return result == READ_END;
}
