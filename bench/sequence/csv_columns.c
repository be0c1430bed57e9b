#include "sequence/csv_columns.h"

#include "base/words.h"
#include "base/yaml_fields.h"
#include "sequence/formats.h"
#include "sequence/signal_title.h"

#include <string.h>

static const char *const KEYWORDS[] = {"step", "segment", "hold", "state", "note", "within", NULL};

struct definition {
    const struct read_context *context;
    struct sequence *sequence;
    struct csv_header *header;
};

/* The name after "in:" or "out:", or NULL. */
static const char *after_prefix(const char *title, const char *prefix)
{
    if (g_ascii_strncasecmp(title, prefix, strlen(prefix)) != 0)
        return NULL;
    const char *colon = words_skip_blanks(title + strlen(prefix));
    return *colon == ':' ? words_skip_blanks(colon + 1) : NULL;
}

enum column_kind csv_columns_classify(const char *title, const struct read_context *context,
                                      const char **name)
{
    const struct signals *known = context->known;
    *name = after_prefix(title, "in");
    if (*name)
        return COLUMN_INPUT;
    *name = after_prefix(title, "out");
    if (*name)
        return COLUMN_OUTPUT;
    *name = title;
    int keyword = strcmp(title, "#") == 0 ? COLUMN_STEP : words_find(KEYWORDS, title);
    /* That keyword came later than the rest, and so gives way to a signal. */
    if (keyword >= 0 && keyword != COLUMN_WITHIN)
        return (enum column_kind)keyword;
    if (known && names_find(known->inputs, title) >= 0)
        return COLUMN_INPUT;
    if (known && names_find(known->outputs, title) >= 0)
        return COLUMN_OUTPUT;
    if (context->rules == RULES_1)
        return COLUMN_UNKNOWN;
    bool is_input = false;
    if (known && signal_title_read(title, known, name, &is_input))
        return is_input ? COLUMN_INPUT : COLUMN_OUTPUT;
    return keyword == COLUMN_WITHIN ? COLUMN_WITHIN : COLUMN_UNKNOWN;
}

bool csv_columns_is_caption(const char *title, const struct read_context *context)
{
    const char *name = NULL;
    struct column_title meaning = column_title_read(title);
    return csv_columns_classify(title, context, &name) < COLUMN_INPUT || meaning.is_wait ||
           meaning.is_within || meaning.is_time || meaning.is_test_case || meaning.is_remark ||
           meaning.is_requirement || meaning.is_step_number || meaning.is_for_paper;
}

size_t csv_header_find(const struct csv_header *header, enum column_kind kind)
{
    size_t index = 0;
    while (index < header->row->count && header->columns[index].kind != kind)
        index++;
    return index;
}

static bool is_hold(enum column_kind kind)
{
    return kind == COLUMN_HOLD || kind == COLUMN_WAIT;
}

static bool check_only_hold(const struct csv_header *header, size_t index, struct error *error)
{
    for (size_t i = 0; i < header->row->count; i++) {
        if (i != index && is_hold(header->columns[i].kind))
            return error_at(error, csv_row_place(header->row, index),
                            "the columns '%s' and '%s' both say how long a step lasts; keep one",
                            header->columns[i].title, header->columns[index].title);
    }
    return true;
}

static bool lacks(const struct csv_header *header, enum column_kind kind)
{
    return csv_header_find(header, kind) == header->row->count;
}

/* With the signals in rows, the cell above their names heads the steps' numbers. */
static bool is_corner(const struct csv_header *header, size_t index)
{
    const char *title = header->columns[index].title;
    return header->row->is_column &&
           ((index == 0 && title[0] == '\0') ||
            words_find(WORDS("signal", "signals", "name", "tag", "i/o", "variable"), title) >= 0);
}

static enum column_kind kind_of_caption(const struct csv_header *header, size_t index)
{
    const struct column_title *meaning = &header->columns[index].meaning;
    if (meaning->is_time && lacks(header, COLUMN_TIME))
        return COLUMN_TIME;
    if (meaning->unit)
        return COLUMN_UNKNOWN;
    if ((meaning->is_step_number || is_corner(header, index)) && lacks(header, COLUMN_STEP))
        return COLUMN_STEP;
    if (meaning->is_requirement)
        return COLUMN_REQUIREMENT;
    return meaning->is_remark ? COLUMN_REMARK : COLUMN_UNKNOWN;
}

static void take_test_case(const struct definition *definition, struct column *column,
                           struct place place)
{
    column->kind = COLUMN_TEST_CASE;
    if (definition->context->table.resets_each_case || definition->sequence->case_title)
        return;
    definition->sequence->case_title = g_strdup(column->title);
    read_notice(definition->context, place,
                "the column '%s' makes no reset; if each case needs the PLC initialised again, add "
                "--reset-each-case, or call it 'segment'",
                column->title);
}

/* Gives a column that is neither a keyword nor a signal its kind, if its title tells of one. */
static bool interpret_column(const struct definition *definition, size_t index, struct error *error)
{
    struct column *column = &definition->header->columns[index];
    struct place place = csv_row_place(definition->header->row, index);
    /* Segment names are free text, so the cells would not give this misspelling away. */
    if (words_distance(column->title, "segment") <= 2)
        return error_at(error, place, "unknown column '%s'; did you mean 'segment'?",
                        column->title);
    if (definition->context->rules != RULES_1)
        column->meaning = column_title_read(column->title);
    if (column->meaning.is_within) {
        column->kind = COLUMN_WITHIN;
        return true;
    }
    if (column->meaning.is_wait) {
        column->kind = COLUMN_WAIT;
        return check_only_hold(definition->header, index, error);
    }
    column->kind = kind_of_caption(definition->header, index);
    if (column->kind != COLUMN_UNKNOWN)
        return true;
    if (column->meaning.unit)
        return csv_header_refuse_time(definition->header, index, error);
    if (definition->context->known && definition->context->rules != RULES_1)
        column->resembles = signal_title_resembles(column->title, definition->context->known,
                                                   &definition->sequence->signals);
    if (column->meaning.is_test_case && lacks(definition->header, COLUMN_TEST_CASE))
        take_test_case(definition, column, place);
    else if (column->title[0] != '\0' && !column->meaning.is_for_paper)
        read_notice(definition->context, place, "the column '%s' is not known, and is ignored",
                    column->title);
    return true;
}

bool csv_header_refuse_time(const struct csv_header *header, size_t index, struct error *error)
{
    const struct column *column = &header->columns[index];
    const char *unit = column->meaning.unit ? column->meaning.unit : "s";
    return error_at(error, csv_row_place(header->row, index),
                    "the column '%s' gives a time, which would be ignored; if it is how long each "
                    "step lasts, call it 'hold (%s)'; if it is a limit, 'within (%s)'; if it is "
                    "when each begins, 'time stamp (%s)'; and otherwise remove it",
                    column->title, unit, unit, unit);
}

static bool check_keyword_column(const struct definition *definition, size_t index,
                                 struct error *error)
{
    const struct csv_header *header = definition->header;
    const struct signals *known = definition->context->known;
    const char *title = header->columns[index].title;
    struct place place = csv_row_place(header->row, index);
    for (size_t i = 0; i < index; i++) {
        if (header->columns[i].kind == header->columns[index].kind)
            return error_at(error, place, "the column '%s' appears twice; remove one", title);
    }
    const struct signals *declared = &definition->sequence->signals;
    bool is_signal =
        known && (names_find(known->inputs, title) >= 0 || names_find(known->outputs, title) >= 0);
    if (is_signal && names_find(declared->inputs, title) < 0 &&
        names_find(declared->outputs, title) < 0)
        return error_at(error, place,
                        "'%s' is both a signal and a column of the format; write in:%s or out:%s",
                        title, title, title);
    return true;
}

void csv_header_locate_numbers(const struct csv_header *header, const struct signals *signals)
{
    for (size_t i = 0; i < header->row->count; i++) {
        struct column *column = &header->columns[i];
        bool is_input = column->kind == COLUMN_INPUT;
        const struct quantities *quantities =
            is_input ? &signals->numeric_inputs : &signals->numeric_outputs;
        if (!is_input && column->kind != COLUMN_OUTPUT)
            continue;
        column->quantity = quantities_find(quantities, column->signal);
        column->number = (is_input ? 0 : signals->numeric_inputs.count) +
                         quantities_number(quantities, column->signal);
    }
}

/* False if an earlier column of this table has it already, or no earlier sheet. */
static bool take_from_earlier_sheet(const struct definition *definition, size_t index,
                                    const char *name)
{
    struct column *columns = definition->header->columns;
    const struct signals *signals = &definition->sequence->signals;
    int found =
        names_find(columns[index].kind == COLUMN_INPUT ? signals->inputs : signals->outputs, name);
    for (size_t i = 0; found >= 0 && i < index; i++) {
        if (columns[i].kind == columns[index].kind && columns[i].signal == (size_t)found)
            return false;
    }
    if (found >= 0)
        columns[index].signal = (size_t)found;
    return found >= 0;
}

/* The title of a group stands over its first column. */
static bool is_under_actual(const struct csv_header *header, size_t index)
{
    while (index > 0 && csv_row_text(header->above, index)[0] == '\0')
        index--;
    return index > 0 &&
           g_regex_match_simple("^(actual|observed|measured|ist)\\b",
                                csv_row_text(header->above, index), G_REGEX_CASELESS, 0);
}

static bool has_expected_twin(const struct csv_header *header, size_t index)
{
    for (size_t i = 0; i < header->row->count; i++) {
        if (words_equal(csv_row_text(header->row, i), csv_row_text(header->row, index)) &&
            !is_under_actual(header, i))
            return true;
    }
    return false;
}

static void weigh_actual_column(const struct definition *definition, size_t index)
{
    struct column *column = &definition->header->columns[index];
    if (column->kind != COLUMN_OUTPUT || !is_under_actual(definition->header, index))
        return;
    if (has_expected_twin(definition->header, index))
        column->kind = COLUMN_RECORDED;
    else
        read_notice(definition->context, csv_row_place(definition->header->row, index),
                    "this is the only column of '%s', so it is taken as what is expected",
                    column->title);
}

static bool define_columns(const struct definition *definition, struct error *error)
{
    struct csv_header *header = definition->header;
    struct sequence *sequence = definition->sequence;
    header->columns = g_new0(struct column, header->row->count);
    for (size_t i = 0; i < header->row->count; i++) {
        struct column *column = &header->columns[i];
        const char *name = NULL;
        column->title = header->row->cells[i].text;
        column->kind = csv_columns_classify(column->title, definition->context, &name);
        weigh_actual_column(definition, i);
        if (!column_is_signal(column) || take_from_earlier_sheet(definition, i, name))
            continue;
        bool is_input = column->kind == COLUMN_INPUT;
        column->signal =
            is_input ? sequence_input_count(sequence) : sequence_output_count(sequence);
        if (!sequence_declare(sequence, definition->context, is_input, name,
                              csv_row_place(header->row, i), error))
            return false;
    }
    return true;
}

static bool check_other_columns(const struct definition *definition, struct error *error)
{
    for (size_t i = 0; i < definition->header->row->count; i++) {
        enum column_kind kind = definition->header->columns[i].kind;
        if (kind == COLUMN_UNKNOWN && !interpret_column(definition, i, error))
            return false;
        if (definition->header->columns[i].kind < COLUMN_INPUT &&
            !check_keyword_column(definition, i, error))
            return false;
    }
    return true;
}

bool csv_columns_define(struct csv_header *header, const struct read_context *context,
                        struct sequence *sequence, struct error *error)
{
    const struct definition definition = {context, sequence, header};
    return define_columns(&definition, error) && check_other_columns(&definition, error);
}
