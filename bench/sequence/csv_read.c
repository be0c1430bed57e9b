/* Turns the rows of a sequence CSV into steps. */
#include "base/words.h"
#include "sequence/csv_header.h"
#include "sequence/expectations.h"
#include "sequence/formats.h"

#include <string.h>

struct reader {
    const struct read_context *context;
    const struct csv_header *header;
    struct csv_row *row;
    struct sequence *sequence;
    bool segment_is_named;
    GString *test_case;     /* the latest that was named */
    bool begins_case;       /* this row does */
    struct bits crossed;    /* the outputs that have an x in some cell */
    bool may_miss_a_number; /* a numeric signal has no column, or one with another name */
    bool has_decimal_comma;
    struct place thousands_dot; /* of the first number like 1.500; its line is 0 with none */
    struct number_cell numbers[2 * MAX_NUMBERS]; /* of this row */
    struct error *error;
};

static bool is_unchecked(const char *text)
{
    /* Word processors and spreadsheets turn a hyphen into a dash. */
    static const char *const SPELLINGS[] = {"-", "x", "'-", "\u2013", "\u2014", "\u2212", NULL};
    return !g_ascii_isdigit(text[0]) && words_find(SPELLINGS, text) >= 0;
}

/* Drops the apostrophe that keeps a spreadsheet from taking text for a formula or a comment. */
static const char *unguard(const char *text)
{
    bool is_guarded = text[0] == '\'' && (csv_starts_formula(text[1]) || text[1] == '#');
    return text + is_guarded;
}

static bool locate_error(const struct reader *reader)
{
    return error_prefix(reader->error, "%s:%u:1: ", reader->row->place.file,
                        reader->row->place.line);
}

/* 1.500 is in doubt once the file shows that it comes from where a comma marks decimals. */
static bool check_marks(struct reader *reader, size_t index)
{
    const struct quantity *quantity = reader->header->columns[index].quantity;
    const char *text = csv_row_text(reader->row, index);
    bool has_dot = strchr(text, '.') && number_has_thousands_dot(text);
    bool is_whole = number_type_is_whole(quantity->type) && !quantity->is_scaled;
    if (has_dot && reader->thousands_dot.line == 0)
        reader->thousands_dot = csv_row_place(reader->row, index);
    reader->has_decimal_comma |=
        strchr(text, ',') || (has_dot && is_whole && reader->header->delimiter == ';');
    return !reader->has_decimal_comma || reader->thousands_dot.line == 0 ||
           error_at(reader->error, reader->thousands_dot,
                    "the dot in this number could mark decimals or thousands; write it like 1500 "
                    "or 1,5");
}

static bool read_number(struct reader *reader, size_t index, struct step *step)
{
    const struct column *column = &reader->header->columns[index];
    const char *text = csv_row_text(reader->row, index);
    struct number_cell *cell = &reader->numbers[column->number];
    bool is_input = column->kind == COLUMN_INPUT;
    *cell = (struct number_cell){0};
    if (!is_input && is_unchecked(text))
        return true;
    if (!is_input)
        bits_set(&step->expected.checked, column->signal, true);
    struct error problem;
    if ((is_input ? cell_read_input : cell_read_output)(unguard(text), column->quantity, cell,
                                                        &problem))
        return check_marks(reader, index);
    if (text[0] == '\0')
        return error_at(reader->error, csv_row_place(reader->row, index),
                        "the cell for '%s' is empty; write a number%s", column->title,
                        is_input ? "" : ", or - to leave it unchecked");
    return error_at(reader->error, csv_row_place(reader->row, index), "'%.60s', for '%s', %s", text,
                    column->title, problem.message);
}

static bool refuse_boolean(const struct reader *reader, size_t index)
{
    const struct column *column = &reader->header->columns[index];
    const char *text = csv_row_text(reader->row, index);
    const char *cure =
        column->kind == COLUMN_INPUT ? "write 0 or 1" : "write 0 or 1, or - to leave it unchecked";
    struct place place = csv_row_place(reader->row, index);
    if (text[0] == '\0')
        return error_at(reader->error, place, "the cell for '%s' is empty; %s", column->title,
                        cure);
    return error_at(reader->error, place, "'%.60s' is not a value for '%s'; %s%s", text,
                    column->title, cure,
                    strpbrk(text, "0123456789")
                        ? ". A number needs a 'type' in the bench file (-c) or the specification"
                        : "");
}

static bool read_boolean(struct reader *reader, size_t index, struct step *step)
{
    const struct column *column = &reader->header->columns[index];
    const char *text = csv_row_text(reader->row, index);
    bool is_input = column->kind == COLUMN_INPUT;
    bool value = false;
    if (words_parse_boolean(text, &value)) {
        bits_set(is_input ? &step->inputs : &step->expected.values, column->signal, value);
        if (!is_input)
            bits_set(&step->expected.checked, column->signal, true);
        return true;
    }
    if (!is_input && is_unchecked(text)) {
        if (g_ascii_tolower(text[0]) == 'x')
            bits_set(&reader->crossed, column->signal, true);
        return true;
    }
    return refuse_boolean(reader, index);
}

static bool read_hold(const struct reader *reader, size_t index, struct step *step)
{
    const char *text = csv_row_text(reader->row, index);
    if (text[0] == '\0')
        return true;
    const char *problem = duration_parse(text, &step->hold);
    if (!problem && step->hold == 0)
        problem = "is no time at all; leave the cell empty for one period";
    return !problem || error_at(reader->error, csv_row_place(reader->row, index),
                                "the hold '%.60s' %s", text, problem);
}

/* In a column of numbers, people write 0 or a dash for "no wait". */
static bool read_wait(const struct reader *reader, size_t index, const char *meaning,
                      nanos *duration)
{
    const struct column *column = &reader->header->columns[index];
    const char *text = csv_row_text(reader->row, index);
    if (text[strspn(text, "0.,")] == '\0' || (is_unchecked(text) && !g_ascii_isalpha(text[0])))
        return true;
    bool is_bare = text[strspn(text, "0123456789.,")] == '\0';
    g_autofree char *whole = g_strconcat(text, is_bare ? column->meaning.unit : NULL, NULL);
    const char *problem = duration_parse(whole, duration);
    return !problem || error_at(reader->error, csv_row_place(reader->row, index),
                                "the column '%s' is read as '%s', and '%.60s' %s", column->title,
                                meaning, text, problem);
}

static void read_test_case(struct reader *reader, size_t index)
{
    const char *name = csv_row_text(reader->row, index);
    if (name[0] == '\0' || words_equal(name, reader->test_case->str))
        return;
    reader->begins_case = true;
    g_string_assign(reader->test_case, name);
}

static bool read_segment(struct reader *reader, size_t index)
{
    struct sequence *sequence = reader->sequence;
    const char *name = unguard(csv_row_text(reader->row, index));
    if (name[0] == '\0')
        return true;
    if (sequence->segments->len > 0) {
        struct segment *current =
            &g_array_index(sequence->segments, struct segment, sequence->segments->len - 1);
        if (words_equal(name, current->name)) {
            if (reader->segment_is_named)
                return true;
            /* The unnamed first segment must stay distinct when the sequence is written out. */
            g_free(current->name);
            current->name = g_strdup("start");
        }
    }
    reader->segment_is_named = true;
    return name_check(name, csv_row_place(reader->row, index), reader->error) &&
           (sequence_begin_segment(sequence, name, reader->error) || locate_error(reader));
}

/* A value in a column that we would ignore is a check or a delay that someone meant to have. */
static bool check_ignorable(const struct reader *reader, size_t index)
{
    const char *text = csv_row_text(reader->row, index);
    const char *title = reader->header->columns[index].title;
    bool value = false;
    nanos duration = 0;
    if (duration_parse(text, &duration) == NULL ||
        (g_ascii_isdigit(text[0]) && reader->header->columns[index].meaning.mentions_wait))
        return error_at(reader->error, csv_row_place(reader->row, index),
                        "the unknown column '%s' holds the duration '%s'; did you mean 'hold', "
                        "or 'within' for a limit, with a unit in each cell?",
                        title, text);
    struct number_cell cell;
    struct error ignored;
    struct quantity any = quantity_of_type(NUMBER_FLOAT64);
    if (!words_parse_boolean(text, &value) &&
        !(reader->may_miss_a_number && cell_read_output(text, &any, &cell, &ignored)))
        return true;
    return error_at(reader->error, csv_row_place(reader->header->row, index),
                    "the column '%s' holds the value '%s' on line %u, but names no signal%s%s; "
                    "check its spelling, write it as in:NAME or out:NAME, or remove it",
                    title, text, reader->row->place.line, reader->context->known ? " of " : "",
                    reader->context->known ? reader->context->known_from : "");
}

static bool read_text(const struct reader *reader, size_t index, uint32_t *number)
{
    const char *text = unguard(csv_row_text(reader->row, index));
    return sequence_intern(reader->sequence, text, number, reader->error) || locate_error(reader);
}

static bool read_cell(struct reader *reader, size_t index, struct step *step)
{
    switch (reader->header->columns[index].kind) {
    case COLUMN_INPUT:
    case COLUMN_OUTPUT:
        return reader->header->columns[index].quantity ? read_number(reader, index, step)
                                                       : read_boolean(reader, index, step);
    case COLUMN_HOLD:
        return read_hold(reader, index, step);
    case COLUMN_WAIT:
        return read_wait(reader, index, "hold", &step->hold);
    case COLUMN_WITHIN:
        return read_wait(reader, index, "within", &step->within);
    case COLUMN_TEST_CASE:
        read_test_case(reader, index);
        break;
    case COLUMN_SEGMENT:
        return read_segment(reader, index);
    case COLUMN_STATE:
        return read_text(reader, index, &step->state);
    case COLUMN_NOTE:
        return read_text(reader, index, &step->note);
    case COLUMN_UNKNOWN:
        return check_ignorable(reader, index);
    case COLUMN_STEP:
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
    size_t columns = reader->header->row->count;
    if (reader->row->count > columns)
        return error_at(reader->error, csv_row_place(reader->row, columns),
                        "this row has more cells than the header; put quotes around text that "
                        "holds a '%c', or name the extra column",
                        reader->header->delimiter);

    struct step step = {.line = reader->row->place.line};
    for (size_t i = 0; i < columns; i++) {
        if (!read_cell(reader, i, &step))
            return false;
    }
    if (sequence->segments->len == 0 &&
        !sequence_begin_segment(sequence, DEFAULT_SEGMENT, reader->error))
        return false;
    if (reader->begins_case)
        sequence_begin_case(sequence);
    reader->begins_case = false;
    return append_step(reader, &step) || locate_error(reader);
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
        values += words_parse_boolean(text, &value) || is_unchecked(text) || text[0] == '#' ||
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
        return error_at(reader->error, reader->row->place,
                        "this row of the table starts with '%.40s'; mend the cell, or delete "
                        "the row if the step is not wanted",
                        csv_row_text(reader->row, 0));
    csv_keep_comment(reader->sequence, reader->row->raw->str);
    return true;
}

static bool read_row(struct reader *reader, struct text_reader *text)
{
    if (csv_is_comment(reader->row->raw->str))
        return read_comment(reader);
    if (!csv_row_split(reader->row, reader->header->delimiter, text, reader->error))
        return false;
    return reader->row->count == 0 || read_step(reader);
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
        g_ptr_array_add(reader->context->notices,
                        g_strdup_printf("%s: these outputs have x and 0 only, and x means 'not "
                                        "checked'; if it was meant as 'on', write 1: %s",
                                        sequence->path, names));
}

bool sequence_read_csv(struct text_reader *text, const struct read_context *context,
                       struct sequence *sequence, struct error *error)
{
    g_autoptr(CsvHeader) header = csv_header_read(text, context, sequence, error);
    if (!header)
        return false;
    g_autoptr(CsvRow) row = csv_row_new();
    row->width = header->row->count;
    g_autoptr(GString) test_case = g_string_new(NULL);
    struct reader reader = {
        .context = context,
        .header = header,
        .row = row,
        .sequence = sequence,
        .test_case = test_case,
        .may_miss_a_number =
            context->known && count_numbers(context->known) > count_numbers(&sequence->signals),
        .error = error,
    };
    char *line = NULL;
    enum read_result result;
    while ((result = text_reader_next(text, &line, error)) == READ_OK) {
        csv_row_set(row, line, text_reader_place(text));
        if (!read_row(&reader, text))
            return false;
    }
    warn_of_crosses(&reader);
    return result == READ_END;
}
