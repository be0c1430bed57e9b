#include "sequence/csv_header.h"

#include "base/texts.h"
#include "base/words.h"
#include "sequence/csv_columns.h"
#include "sequence/formats.h"

#include <string.h>

enum {
    MAX_TITLE_LINES = 20
};

struct search {
    const struct read_context *context;
    struct sequence *sequence;
    struct csv_header *header;
    char declared_delimiter; /* by a "sep=" line, or 0 */
    unsigned title_lines;
    struct place likeliest_header; /* the title that has the most cells */
    size_t most_cells;
    bool has_met_values;
};

struct resemblance {
    size_t titles;  /* cells that name a column */
    size_t signals; /* those of them that name a signal */
    size_t values;  /* cells that hold a value */
    size_t crosses; /* cells that are marked with an x */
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
        enum column_kind kind = csv_columns_classify(row->cells[i].text, search->context, &name);
        resemblance.crosses +=
            search->context->rules != RULES_1 && words_equal(row->cells[i].text, "x");
        resemblance.titles += kind != COLUMN_UNKNOWN;
        resemblance.signals += kind == COLUMN_INPUT || kind == COLUMN_OUTPUT;
        resemblance.values += words_parse_boolean(row->cells[i].text, &value) ||
                              (has_numbers && !number_parse(row->cells[i].text, &number));
    }
    return resemblance;
}

static bool is_of_values(struct resemblance resemblance)
{
    return resemblance.values + resemblance.crosses >= 2;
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
    return error_at(error, search->likeliest_header.file ? search->likeliest_header : place,
                    "found no header that names the signals of a test table; write each column as "
                    "in:NAME or out:NAME, or %s",
                    search->context->known ? "use the names of the bench file or the specification"
                                           : "add -c BENCH to say what the names are");
}

static void take_title(struct search *search, struct place place)
{
    const struct csv_row *row = search->header->row;
    struct resemblance resemblance = examine(search, search->header->delimiter);
    if (row->count >= search->most_cells) {
        search->most_cells = row->count;
        search->likeliest_header = place;
    }
    if (search->header->above)
        csv_row_set(search->header->above, row->raw->str, row->place);
    place.column = 0;
    read_notice(search->context, place, "taken as a title%s",
                resemblance.titles > 0 ? ", or the upper row of the header" : ", and ignored");
}

static bool is_unit_of_time(const char *title, const struct read_context *context)
{
    const char *name = NULL;
    return csv_columns_classify(title, context, &name) == COLUMN_UNKNOWN &&
           column_title_unit(title) && !column_title_read(title).is_wait;
}

/* In a header of two rows, "Step" and "Wait" often stand only in the upper one. */
static void join_upper_row(const struct search *search)
{
    struct csv_row *row = search->header->row;
    struct csv_row *above = search->header->above;
    struct error ignored;
    if (search->context->rules == RULES_1 || above->place.line + 1 != row->place.line ||
        !csv_row_split(above, search->header->delimiter, NULL, &ignored)) {
        above->count = 0;
        return;
    }
    for (size_t i = 0; i < above->count; i++) {
        const char *lower = csv_row_text(row, i);
        if ((lower[0] != '\0' && !is_unit_of_time(lower, search->context)) ||
            !csv_columns_is_caption(above->cells[i].text, search->context))
            continue;
        g_autofree char *whole = g_strjoin(" ", above->cells[i].text, lower, NULL);
        csv_row_fill_cell(row, i, (char *)g_intern_string(g_strchomp(whole)));
    }
}

static bool find_header(struct search *search, struct rows *rows, struct error *error)
{
    struct csv_row *row = search->header->row;
    enum read_result result;
    search->declared_delimiter = rows->grid ? ',' : '\0';
    while ((result = rows_next(rows, row, error)) == READ_OK) {
        const char *line = row->raw->str;
        if (is_filler(line) || (rows->text && take_separator_line(search, line)))
            continue;
        struct resemblance resemblance = choose_delimiter(search);
        size_t fewest_titles = search->context->is_operators ? 1 : 2;
        if (resemblance.titles >= fewest_titles && resemblance.signals >= 1 && may_be_header(line))
            return true;
        if (csv_is_comment(line)) {
            csv_keep_comment(search->sequence, line);
            continue;
        }
        /* Passing over a row of values would drop a step. */
        struct place place = rows_place(rows);
        search->has_met_values = is_of_values(resemblance);
        if (search->has_met_values || ++search->title_lines > MAX_TITLE_LINES)
            return refuse_headerless(search, place, error);
        take_title(search, place);
    }
    return result == READ_END && refuse_headerless(search, rows_place(rows), error);
}

enum header_sign csv_header_probe(struct rows rows, const struct read_context *context)
{
    g_autoptr(Sequence) scratch = sequence_new("");
    g_autoptr(GPtrArray) notices = texts_new();
    g_autoptr(CsvRow) row = csv_row_new();
    struct read_context quiet = *context;
    struct search search = {&quiet, scratch, .header = &(struct csv_header){.row = row}};
    struct error ignored;
    quiet.notices = notices;
    if (find_header(&search, &rows, &ignored))
        return HEADER_FOUND;
    while (rows.grid && !search.has_met_values && rows_next(&rows, row, &ignored) == READ_OK)
        search.has_met_values = is_of_values(examine(&search, ','));
    return search.has_met_values ? HEADER_MISSING : HEADER_NO_TABLE;
}

struct csv_header *csv_header_read(struct rows *rows, const struct read_context *context,
                                   struct sequence *sequence, struct error *error)
{
    struct csv_header *header = g_new0(struct csv_header, 1);
    header->row = csv_row_new();
    header->above = csv_row_new();
    struct search search = {.context = context, .sequence = sequence, .header = header};
    if (find_header(&search, rows, error) &&
        csv_row_split(header->row, header->delimiter, NULL, error)) {
        join_upper_row(&search);
        if (csv_columns_define(header, context, sequence, error))
            return header;
    }
    csv_header_free(header);
    return NULL;
}

void csv_header_free(struct csv_header *header)
{
    if (!header)
        return;
    csv_row_free(header->row);
    csv_row_free(header->above);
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
