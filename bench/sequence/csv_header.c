#include "sequence/csv_header.h"

#include "base/words.h"
#include "sequence/formats.h"

#include <string.h>

static const char *const KEYWORDS[] = {"step", "segment", "hold", "state", "note", "within", NULL};

enum {
    MAX_TITLE_LINES = 20
};

struct search {
    const struct read_context *context;
    struct sequence *sequence;
    struct csv_header *header;
    char declared_delimiter; /* by a "sep=" line, or 0 */
    unsigned title_lines;
    unsigned last_title;
};

/* The name after "in:" or "out:", or NULL. */
static const char *after_prefix(const char *title, const char *prefix)
{
    if (g_ascii_strncasecmp(title, prefix, strlen(prefix)) != 0)
        return NULL;
    const char *colon = words_skip_blanks(title + strlen(prefix));
    return *colon == ':' ? words_skip_blanks(colon + 1) : NULL;
}

static enum column_kind classify(const char *title, const struct read_context *context,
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
    return keyword == COLUMN_WITHIN && context->rules != RULES_1 ? COLUMN_WITHIN : COLUMN_UNKNOWN;
}

struct resemblance {
    size_t titles;  /* cells that name a column */
    size_t signals; /* those of them that name a signal */
    size_t values;  /* cells that hold a value */
};

static struct resemblance examine(const struct search *search, char delimiter)
{
    struct csv_row *row = search->header->row;
    struct resemblance resemblance = {0};
    struct error ignored;
    bool has_numbers = search->context->known && signals_have_numbers(search->context->known);
    if (!csv_row_split(row, delimiter, NULL, &ignored))
        return resemblance;
    for (size_t i = 0; i < row->count; i++) {
        const char *name = NULL;
        bool value = false;
        double number = 0;
        enum column_kind kind = classify(row->cells[i].text, search->context, &name);
        resemblance.titles += kind != COLUMN_UNKNOWN;
        resemblance.signals += kind == COLUMN_INPUT || kind == COLUMN_OUTPUT;
        resemblance.values += words_parse_boolean(row->cells[i].text, &value) ||
                              (has_numbers && !number_parse(row->cells[i].text, &number));
    }
    return resemblance;
}

/* Picks the delimiter under which the row makes most sense. */
static struct resemblance choose_delimiter(struct search *search)
{
    const char declared[] = {search->declared_delimiter, '\0'};
    const char *candidates = declared[0] ? declared : ",;\t|";
    struct resemblance best = {0};
    search->header->delimiter = candidates[0];
    for (const char *delimiter = candidates; *delimiter; delimiter++) {
        struct resemblance resemblance = examine(search, *delimiter);
        if (resemblance.titles + resemblance.values > best.titles + best.values) {
            best = resemblance;
            search->header->delimiter = *delimiter;
        }
    }
    return best;
}

static bool is_filler(const char *line)
{
    return *words_skip_blanks(line + strspn(line, ",;\t\" ")) == '\0';
}

static bool take_separator_line(struct search *search, const char *line)
{
    line += line[0] == '"';
    if (g_ascii_strncasecmp(line, "sep=", 4) != 0 || line[4] == '\0' || !strchr(",;\t|", line[4]))
        return false;
    search->declared_delimiter = line[4];
    return true;
}

/* A header may call its step column "#", which makes it look like a comment. */
static bool may_be_header(const char *line)
{
    return !csv_is_comment(line) || (line[0] == '#' && line[1] && strchr(",;\t", line[1]));
}

static bool refuse_headerless(const struct search *search, struct place place, struct error *error)
{
    if (search->last_title > 0)
        place.line = search->last_title;
    return error_at(error, place,
                    "no header that names the signals; write each column as in:NAME or out:NAME, "
                    "or use the names of a bench file (-c) or a specification, with no unit");
}

static bool find_header(struct search *search, struct text_reader *text, struct error *error)
{
    char *line = NULL;
    enum read_result result;
    while ((result = text_reader_next(text, &line, error)) == READ_OK) {
        struct place place = text_reader_place(text);
        if (is_filler(line) || take_separator_line(search, line))
            continue;
        csv_row_set(search->header->row, line, place);
        struct resemblance resemblance = choose_delimiter(search);
        size_t fewest_titles = search->context->is_operators ? 1 : 2;
        if (resemblance.titles >= fewest_titles && resemblance.signals >= 1 && may_be_header(line))
            return true;
        if (csv_is_comment(line)) {
            csv_keep_comment(search->sequence, line);
            continue;
        }
        /* Passing over a row of values would drop a step. */
        if (resemblance.values >= 2 || ++search->title_lines > MAX_TITLE_LINES)
            return refuse_headerless(search, place, error);
        search->last_title = place.line;
        g_ptr_array_add(
            search->context->notices,
            g_strdup_printf("%s:%u: taken as a title, and ignored", place.file, place.line));
    }
    return result == READ_END && refuse_headerless(search, text_reader_place(text), error);
}

#define notice_at(search, place, format, ...)                                                      \
    g_ptr_array_add((search)->context->notices,                                                    \
                    g_strdup_printf("%s:%u:%u: " format, (place).file, (place).line,               \
                                    (place).column, __VA_ARGS__))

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

/* Gives a column that is neither a keyword nor a signal its kind, if its title tells of one. */
static bool interpret_column(const struct search *search, size_t index, struct error *error)
{
    struct column *column = &search->header->columns[index];
    struct place place = csv_row_place(search->header->row, index);
    /* Segment names are free text, so the cells would not give this misspelling away. */
    if (words_distance(column->title, "segment") <= 2)
        return error_at(error, place, "unknown column '%s'; did you mean 'segment'?",
                        column->title);
    if (search->context->rules != RULES_1)
        column->meaning = column_title_read(column->title);
    if (column->meaning.is_within) {
        column->kind = COLUMN_WITHIN;
        return true;
    }
    if (column->meaning.is_wait) {
        column->kind = COLUMN_WAIT;
        return check_only_hold(search->header, index, error);
    }
    if (column->meaning.unit)
        return error_at(error, place,
                        "the column '%s' gives a time, which would be ignored; if it is how long "
                        "each step lasts, call it 'hold (%s)', and otherwise remove it",
                        column->title, column->meaning.unit);
    if (column->meaning.is_test_case && !search->sequence->case_title) {
        column->kind = COLUMN_TEST_CASE;
        search->sequence->case_title = g_strdup(column->title);
        notice_at(search, place,
                  "the column '%s' is ignored, and makes no reset; call it 'segment' if each "
                  "case needs the PLC initialised again",
                  column->title);
    } else if (column->title[0] != '\0') {
        notice_at(search, place, "the column '%s' is not known, and is ignored", column->title);
    }
    return true;
}

static bool check_keyword_column(const struct search *search, size_t index, struct error *error)
{
    const struct csv_header *header = search->header;
    const struct signals *known = search->context->known;
    const char *title = header->columns[index].title;
    struct place place = csv_row_place(header->row, index);
    for (size_t i = 0; i < index; i++) {
        if (header->columns[i].kind == header->columns[index].kind)
            return error_at(error, place, "the column '%s' appears twice; remove one", title);
    }
    const struct signals *declared = &search->sequence->signals;
    bool is_signal =
        known && (names_find(known->inputs, title) >= 0 || names_find(known->outputs, title) >= 0);
    if (is_signal && names_find(declared->inputs, title) < 0 &&
        names_find(declared->outputs, title) < 0)
        return error_at(error, place,
                        "'%s' is both a signal and a column of the format; write in:%s or out:%s",
                        title, title, title);
    return true;
}

static void locate_numbers(const struct csv_header *header, const struct signals *signals)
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

static bool define_columns(const struct search *search, struct error *error)
{
    struct csv_header *header = search->header;
    struct sequence *sequence = search->sequence;
    header->columns = g_new0(struct column, header->row->count);
    for (size_t i = 0; i < header->row->count; i++) {
        struct column *column = &header->columns[i];
        const char *name = NULL;
        column->title = header->row->cells[i].text;
        column->kind = classify(column->title, search->context, &name);
        if (column->kind != COLUMN_INPUT && column->kind != COLUMN_OUTPUT)
            continue;
        bool is_input = column->kind == COLUMN_INPUT;
        column->signal =
            is_input ? sequence_input_count(sequence) : sequence_output_count(sequence);
        if (!sequence_declare(sequence, search->context, is_input, name,
                              csv_row_place(header->row, i), error))
            return false;
    }
    locate_numbers(header, &sequence->signals);
    return true;
}

static bool check_other_columns(const struct search *search, struct error *error)
{
    for (size_t i = 0; i < search->header->row->count; i++) {
        enum column_kind kind = search->header->columns[i].kind;
        if (kind == COLUMN_UNKNOWN && !interpret_column(search, i, error))
            return false;
        if (search->header->columns[i].kind < COLUMN_INPUT &&
            !check_keyword_column(search, i, error))
            return false;
    }
    return true;
}

struct csv_header *csv_header_read(struct text_reader *text, const struct read_context *context,
                                   struct sequence *sequence, struct error *error)
{
    struct csv_header *header = g_new0(struct csv_header, 1);
    header->row = csv_row_new();
    struct search search = {.context = context, .sequence = sequence, .header = header};
    if (find_header(&search, text, error) &&
        csv_row_split(header->row, header->delimiter, NULL, error) &&
        define_columns(&search, error) && check_other_columns(&search, error))
        return header;
    csv_header_free(header);
    return NULL;
}

void csv_header_free(struct csv_header *header)
{
    if (!header)
        return;
    csv_row_free(header->row);
    g_free(header->columns);
    g_free(header);
}

bool csv_is_comment(const char *line)
{
    line += strspn(line, " ");
    return line[0] == '#' || (line[0] == '"' && line[1] == '#');
}

void csv_keep_comment(struct sequence *sequence, const char *line)
{
    g_autoptr(GString) text = g_string_new(line + strspn(line, " "));
    while (text->len > 0 && strchr(",;\t ", text->str[text->len - 1]))
        g_string_truncate(text, text->len - 1);
    if (text->str[0] == '"' && text->str[text->len - 1] == '"') {
        g_string_truncate(text, text->len - 1);
        g_string_replace(text, "\"\"", "\"", 0);
    }
    sequence_add_comment(sequence, words_trim(text->str + strspn(text->str, "\"#")));
}
