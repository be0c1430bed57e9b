/*
 * The rows of a table that are no steps. None of them holds a value for any signal, so a step with
 * a slip in it is never passed over as one.
 */
#include "base/words.h"
#include "base/yaml_fields.h"
#include "sequence/csv_reader.h"
#include "sequence/formats.h"

#include <string.h>

enum {
    LONGEST_UNIT = 6,
    SHORTEST_HEADING = 6, /* in a signal's column, where a shorter word may be a mistyped value */
};

static bool holds_a_time(enum column_kind kind)
{
    return kind == COLUMN_HOLD || kind == COLUMN_WAIT || kind == COLUMN_WITHIN ||
           kind == COLUMN_TIME;
}

static const char *step_label(const struct reader *reader)
{
    return csv_row_text(reader->row, csv_header_find(reader->header, COLUMN_STEP));
}

static bool is_address_or_type(const char *text)
{
    return (strlen(text) > 1 && strpbrk(text, "0123456789")) ||
           words_find(WORDS("bool", "boolean", "bit", "di", "do"), text) >= 0;
}

/* Under a number, an address such as 40001 looks like a value. Beside a Boolean's, it is none. */
static bool is_subheader(const struct reader *reader)
{
    size_t words = 0;
    size_t dashes = 0;
    bool has_address = false;
    bool has_number = false;
    for (size_t i = 0; i < reader->header->row->count; i++) {
        const struct column *column = &reader->header->columns[i];
        const char *text = csv_row_text(reader->row, i);
        if (holds_a_time(column->kind))
            words += column_title_unit(text) != NULL;
        if (!column_is_signal(column) || text[0] == '\0' || csv_is_unchecked(text)) {
            dashes += column_is_signal(column) && g_str_equal(text, "-");
            continue;
        }
        if (csv_is_value(column, text) && !column->quantity)
            return false;
        has_number |= csv_is_value(column, text);
        has_address |= !column->quantity && is_address_or_type(text);
        words += column->quantity || strlen(text) > 1;
    }
    size_t inputs = sequence_input_count(reader->sequence);
    bool has_no_units = inputs > 0 && dashes == inputs + sequence_output_count(reader->sequence);
    return has_no_units || (words > 0 && (has_address || !has_number));
}

static void compare_unit(const struct reader *reader, size_t index)
{
    const struct column *column = &reader->header->columns[index];
    g_autofree char *bare = g_strdelimit(g_strdup(csv_row_text(reader->row, index)), "[]()", ' ');
    const char *unit = words_trim(bare);
    bool is_unit = unit[0] != '\0' && strlen(unit) <= LONGEST_UNIT && !strpbrk(unit, "0123456789");
    if (is_unit && column->quantity->unit[0] != '\0' && strcmp(unit, column->quantity->unit) != 0)
        read_notice(reader->context, csv_row_place(reader->row, index),
                    "'%s' is in '%s' here, but in '%s' in %s; its values are not converted",
                    column->title, unit, column->quantity->unit, reader->context->known_from);
}

bool csv_take_subheader(struct reader *reader)
{
    const char *label = step_label(reader);
    bool says_so = words_find(WORDS("address", "addr", "adresse", "unit", "units"), label) >= 0;
    bool is_numbered = g_ascii_isdigit(label[0]);
    if (reader->sequence->step_count > reader->first_step || is_numbered ||
        !(says_so || is_subheader(reader)))
        return false;
    for (size_t i = 0; i < reader->header->row->count; i++) {
        struct column *column = &reader->header->columns[i];
        const char *unit = column_title_unit(csv_row_text(reader->row, i));
        if (column_is_signal(column) && column->quantity)
            compare_unit(reader, i);
        if (holds_a_time(column->kind) && unit && !column->meaning.unit) {
            column->meaning.unit = unit;
            column->kind = column->kind == COLUMN_HOLD ? COLUMN_WAIT : column->kind;
        }
    }
    read_notice(reader->context, csv_row_place(reader->row, 0),
                "taken as addresses or units, and not as a step");
    return true;
}

static bool may_head(const struct column *column, const char *text)
{
    nanos time = 0;
    if (holds_a_time(column->kind))
        return !g_ascii_isdigit(text[0]) && duration_parse(text, &time) != NULL &&
               strlen(text) >= SHORTEST_HEADING;
    if (!column_is_signal(column))
        return true;
    return strlen(text) >= SHORTEST_HEADING && !csv_is_value(column, text) &&
           g_regex_match_simple(column->quantity ? "^\\pL{2}" : "\\pL{2}", text, 0, 0);
}

static bool is_all_one_text(const struct reader *reader, const char *text)
{
    for (size_t i = 0; i < reader->row->count; i++) {
        const char *other = csv_row_text(reader->row, i);
        if (other[0] != '\0' && !g_str_equal(other, text) &&
            reader->header->columns[i].kind != COLUMN_REQUIREMENT)
            return false;
    }
    return true;
}

/* One cell that reaches from the captions into the signals is no value, even if it says "Off". */
static bool is_banner(const struct reader *reader)
{
    const struct csv_row *row = reader->row;
    const struct column *columns = reader->header->columns;
    if (!row->grid || row->is_column || column_is_signal(&columns[0]))
        return false;
    size_t width = MIN(grid_banner_width(row->grid, row->place.line - 1), row->count);
    bool reaches_signals = false;
    for (size_t i = 1; i < width; i++)
        reaches_signals |= column_is_signal(&columns[i]);
    return reaches_signals && is_all_one_text(reader, csv_row_text(row, 0));
}

/* Merged across the table, a heading stands in every cell. */
static const char *find_heading(const struct reader *reader)
{
    if (is_banner(reader))
        return csv_row_text(reader->row, 0);
    const char *heading = "";
    bool is_among_values = false;
    for (size_t i = 0; i < reader->row->count; i++) {
        const struct column *column = &reader->header->columns[i];
        const char *text = csv_row_text(reader->row, i);
        if (text[0] == '\0' || column->kind == COLUMN_REQUIREMENT)
            continue;
        if (!may_head(column, text))
            return NULL;
        is_among_values |= column_is_signal(column) || holds_a_time(column->kind);
        bool is_name = column->kind == COLUMN_SEGMENT || column->kind == COLUMN_TEST_CASE;
        if (!is_name && strlen(text) > strlen(heading))
            heading = text;
    }
    /* Where blanks are values, one word among them is a step with a slip in it. */
    if (is_among_values && reader->context->table.blank_is_unchanged &&
        !strchr(csv_row_text(reader->row, 0), ' '))
        return NULL;
    if (is_among_values)
        return is_all_one_text(reader, heading) ? heading : NULL;
    /* Beside a step's number, blank signals are a step that was not filled in. */
    const char *number = step_label(reader);
    bool is_numbered = number[0] != '\0' && !g_regex_match_simple("\\pL{2}", number, 0, 0);
    return is_numbered ? NULL : heading;
}

static size_t first_filled_cell(const struct csv_row *row)
{
    size_t index = 0;
    while (index < row->count && csv_row_text(row, index)[0] == '\0')
        index++;
    return index;
}

static bool holds_any_value(const struct reader *reader)
{
    for (size_t i = 0; i < reader->row->count; i++) {
        const struct column *column = &reader->header->columns[i];
        const char *text = csv_row_text(reader->row, i);
        if (column_is_signal(column) ? csv_is_value(column, text) || csv_is_unchecked(text)
                                     : holds_a_time(column->kind) && text[0] != '\0')
            return true;
    }
    return false;
}

/* "Note: wear gloves", or the lines to sign below the table. */
static bool calls_itself_a_remark(const char *text)
{
    return strchr(text, ':') &&
           g_regex_match_simple("^(notes?|n\\.?b\\.?|remarks?|caution|warning|attention|remarque|"
                                "hinweis|achtung|date|signature|\\w+ed by) *:",
                                text, G_REGEX_CASELESS, 0);
}

/* Whether it names a case or a segment, in any other words than these. */
static bool gives_a_name(const struct reader *reader, const char *except)
{
    const char *test_case = csv_text_in(reader, reader->case_column);
    const char *segment = csv_text_in(reader, reader->segment_column);
    return (test_case[0] != '\0' && !g_str_equal(test_case, except)) ||
           (segment[0] != '\0' && !g_str_equal(segment, except));
}

struct heading csv_heading_of(const struct reader *reader)
{
    size_t first = first_filled_cell(reader->row);
    const char *start = csv_row_text(reader->row, first);
    if (calls_itself_a_remark(start) && !holds_any_value(reader) && !gives_a_name(reader, start))
        return (struct heading){start, .is_remark = true};
    enum column_kind kind = reader->header->columns[first].kind;
    bool is_among_notes =
        first > 0 && (kind == COLUMN_NOTE || kind == COLUMN_REMARK || kind == COLUMN_UNKNOWN);
    bool is_remark =
        is_among_notes && !reader->context->table.resets_each_case && !gives_a_name(reader, "");
    return (struct heading){find_heading(reader), is_remark};
}

bool csv_repeats_header(const struct reader *reader)
{
    const struct csv_row *titles = reader->header->row;
    size_t same = 0;
    while (same < titles->count &&
           g_str_equal(csv_row_text(reader->row, same), csv_row_text(titles, same)))
        same++;
    return same == titles->count;
}

bool csv_check_has_values(const struct reader *reader)
{
    const char *words = NULL;
    for (size_t i = 0; i < reader->row->count; i++) {
        const struct column *column = &reader->header->columns[i];
        const char *text = csv_row_text(reader->row, i);
        if (text[0] == '\0')
            continue;
        if (column_is_signal(column) || holds_a_time(column->kind))
            return true;
        if (!words && (column->kind == COLUMN_NOTE || column->kind == COLUMN_REMARK ||
                       column->kind == COLUMN_REQUIREMENT))
            words = text;
    }
    return !words || error_at(reader->error, csv_row_place(reader->row, 0),
                              "the step '%.60s' has no values, so nothing would test it; give it "
                              "some, or take its number away to make it a remark",
                              words);
}
