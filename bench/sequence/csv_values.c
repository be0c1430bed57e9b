/* The cells of a table that hold the values of signals. */
#include "base/words.h"
#include "sequence/csv_reader.h"

#include <string.h>

#define BLANK_OPTION "; or if a blank means the same as the step before, add --blank-unchanged"

bool csv_is_unchecked(const char *text)
{
    /* Word processors and spreadsheets turn a hyphen into a dash. */
    static const char *const SPELLINGS[] = {"-", "x", "'-", "\u2013", "\u2014", "\u2212", NULL};
    return !g_ascii_isdigit(text[0]) && words_find(SPELLINGS, text) >= 0;
}

const char *csv_unguard(const char *text)
{
    bool is_guarded = text[0] == '\'' && (csv_starts_formula(text[1]) || text[1] == '#');
    return text + is_guarded;
}

/* A new string if the text ends in the signal's own unit, as "50%" may; or else NULL. */
static char *without_unit(const struct quantity *quantity, const char *text)
{
    bool is_band = quantity->unit[0] == '%' && (strchr(text, '+') || strstr(text, "\u00b1"));
    /* In a band, a last "%" is a share of the middle. */
    if (quantity->unit[0] == '\0' || !g_str_has_suffix(text, quantity->unit) || strchr(text, '#') ||
        is_band)
        return NULL;
    return g_strchomp(g_strndup(text, strlen(text) - strlen(quantity->unit)));
}

/* In any form, whether or not it would suit a given signal. */
static bool is_number(const char *text)
{
    struct quantity any = quantity_of_type(NUMBER_FLOAT64);
    struct number_cell cell;
    struct error ignored;
    return cell_read_input(text, &any, &cell, &ignored) ||
           cell_read_output(text, &any, &cell, &ignored);
}

bool csv_is_value(const struct column *column, const char *text)
{
    bool value = false;
    if (words_parse_boolean(text, &value))
        return true;
    g_autofree char *bare = column->quantity ? without_unit(column->quantity, text) : NULL;
    return column->quantity && is_number(csv_unguard(bare ? bare : text));
}

/* 1.500 is in doubt once the file shows that it comes from where a comma marks decimals. */
static bool check_marks(struct reader *reader, size_t index)
{
    const struct quantity *quantity = reader->header->columns[index].quantity;
    const char *text = csv_row_text(reader->row, index);
    bool has_dot = strchr(text, '.') && number_has_thousands_dot(text);
    bool is_whole = number_type_is_whole(quantity->type) && !quantity->is_scaled;
    if (has_dot && reader->thousands_dot.file == NULL)
        reader->thousands_dot = csv_row_place(reader->row, index);
    reader->has_decimal_comma |=
        strchr(text, ',') || (has_dot && is_whole && reader->header->delimiter == ';');
    return !reader->has_decimal_comma || reader->thousands_dot.file == NULL ||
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
    if (!is_input && csv_is_unchecked(text))
        return true;
    if (!is_input)
        bits_set(&step->expected.checked, column->signal, true);
    struct error problem;
    g_autofree char *bare = without_unit(column->quantity, text);
    if ((is_input ? cell_read_input : cell_read_output)(csv_unguard(bare ? bare : text),
                                                        column->quantity, cell, &problem))
        return check_marks(reader, index);
    if (text[0] == '\0')
        return error_at(reader->error, csv_row_place(reader->row, index),
                        "the cell for '%s' is empty; write a number%s" BLANK_OPTION, column->title,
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
        return error_at(reader->error, place, "the cell for '%s' is empty; %s" BLANK_OPTION,
                        column->title, cure);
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
    if (!is_input && csv_is_unchecked(text)) {
        if (g_ascii_tolower(text[0]) == 'x')
            bits_set(&reader->crossed, column->signal, true);
        return true;
    }
    return refuse_boolean(reader, index);
}

/* After a ramp, an input stays where that ended. */
static void leave_unchanged(struct reader *reader, const struct column *column, struct step *step)
{
    const struct step *last = &reader->last;
    struct number_cell *cell = &reader->numbers[column->quantity ? column->number : 0];
    size_t signal = column->signal;
    if (column->kind == COLUMN_OUTPUT) {
        bits_set(&step->expected.values, signal, bits_get(last->expected.values, signal));
        bits_set(&step->expected.checked, signal, bits_get(last->expected.checked, signal));
    } else if (column->quantity) {
        *cell = (struct number_cell){.form = FORM_VALUE, .first = cell_final_value(*cell)};
    } else {
        bits_set(&step->inputs, signal, bits_get(last->inputs, signal));
    }
}

bool csv_read_signal(struct reader *reader, size_t index, struct step *step)
{
    const struct column *column = &reader->header->columns[index];
    if (!reader->context->table.blank_is_unchanged || csv_row_text(reader->row, index)[0] != '\0')
        return column->quantity ? read_number(reader, index, step)
                                : read_boolean(reader, index, step);
    if (reader->sequence->step_count == reader->first_step)
        return error_at(reader->error, csv_row_place(reader->row, index),
                        "the cell for '%s' is empty, and no step comes before; give it a value",
                        column->title);
    leave_unchanged(reader, column, step);
    return true;
}

static const char *skip_comparison(const char *text)
{
    static const char AT_MOST[] = "\u2264";
    return words_skip_blanks(
        text + (g_str_has_prefix(text, AT_MOST) ? strlen(AT_MOST) : strspn(text, "<>=")));
}

bool csv_check_ignorable(const struct reader *reader, size_t index)
{
    const char *text = csv_row_text(reader->row, index);
    const char *title = reader->header->columns[index].title;
    bool value = false;
    nanos duration = 0;
    if (text[0] != '\0' && reader->header->columns[index].resembles)
        return error_at(
            reader->error, csv_row_place(reader->header->row, index),
            "the column '%s' names no signal, and '%s' has no column; give it just that "
            "name, or remove it",
            title, reader->header->columns[index].resembles);
    const char *limit = reader->context->rules == RULES_1 ? text : skip_comparison(text);
    if (duration_parse(limit, &duration) == NULL ||
        (g_ascii_isdigit(text[0]) && reader->header->columns[index].meaning.mentions_wait))
        return error_at(reader->error, csv_row_place(reader->row, index),
                        "the unknown column '%s' holds the duration '%s'; did you mean 'hold', "
                        "or 'within' for a limit, with a unit in each cell?",
                        title, text);
    if (!words_parse_boolean(text, &value) && !(reader->may_miss_a_number && is_number(text)))
        return true;
    return error_at(reader->error, csv_row_place(reader->header->row, index),
                    "the column '%s' holds the value '%s' on line %u, but names no signal%s%s; "
                    "check its spelling, write it as in:NAME or out:NAME, or remove it",
                    title, text, reader->row->place.line, reader->context->known ? " of " : "",
                    reader->context->known ? reader->context->known_from : "");
}
