#include "sequence/csv_row.h"

#include "base/words.h"

#include <string.h>

enum split_result {
    SPLIT_DONE,
    SPLIT_OPEN_QUOTE,
    SPLIT_TEXT_AFTER_QUOTE,
    SPLIT_TOO_WIDE,
};

/* A quote that stays open for longer has almost surely swallowed rows. */
enum {
    MAX_LINES_IN_A_ROW = 50
};

struct csv_row *csv_row_new(void)
{
    struct csv_row *row = g_new0(struct csv_row, 1);
    row->raw = g_string_new(NULL);
    row->storage = g_string_new(NULL);
    return row;
}

void csv_row_free(struct csv_row *row)
{
    if (!row)
        return;
    g_string_free(row->raw, TRUE);
    g_string_free(row->storage, TRUE);
    g_free(row);
}

void csv_row_set(struct csv_row *row, const char *line, struct place place)
{
    g_string_assign(row->raw, line);
    row->place = place;
    row->count = 0;
}

static char *skip_padding(char *at, char delimiter)
{
    while (*at == ' ' || (*at == '\t' && delimiter != '\t'))
        at++;
    return at;
}

/* Unquotes in place. Returns what follows the closing quote, or NULL if there is none. */
static char *unquote(char *quote)
{
    char *out = quote;
    for (char *in = quote + 1; *in != '\0'; in++) {
        if (*in == '"' && *++in != '"') {
            *out = '\0';
            return in;
        }
        *out++ = *in;
    }
    return NULL;
}

static enum split_result split_cells(struct csv_row *row, char delimiter)
{
    g_string_assign(row->storage, row->raw->str);
    char *at = row->storage->str;
    for (row->count = 0; row->count < MAX_CELLS;) {
        char *start = skip_padding(at, delimiter);
        struct cell *cell = &row->cells[row->count++];
        *cell = (struct cell){start, (unsigned)(start - row->storage->str)};
        if (*start == '"') {
            at = unquote(start);
            if (!at)
                return SPLIT_OPEN_QUOTE;
            at = skip_padding(at, delimiter);
            if (*at != delimiter && *at != '\0')
                return SPLIT_TEXT_AFTER_QUOTE;
        } else {
            for (at = start; *at != delimiter && *at != '\0';)
                at++;
        }
        bool is_last = *at == '\0';
        *at++ = '\0';
        /* Nearly every cell of a long file is a single digit. */
        if (!g_ascii_isdigit(start[0]) || start[1] != '\0')
            cell->text = words_trim(start);
        if (is_last)
            return SPLIT_DONE;
    }
    return SPLIT_TOO_WIDE;
}

static size_t count_of(const char *text, size_t length, char character)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += text[i] == character;
    return count;
}

/* Two stray quotes in a column of notes would hide the steps between them without a word. */
static bool looks_like_a_row(const struct csv_row *row, const char *line, char delimiter)
{
    size_t before_quote = count_of(row->raw->str, row->cells[row->count - 1].offset, delimiter);
    if (before_quote + 1 < row->width &&
        count_of(row->raw->str, row->raw->len, delimiter) + 1 >= row->width)
        return true;
    return before_quote >= 2 && count_of(line, strcspn(line, "\""), delimiter) >= before_quote;
}

bool csv_row_split(struct csv_row *row, char delimiter, struct text_reader *more,
                   struct error *error)
{
    enum split_result result = split_cells(row, delimiter);
    for (int lines = 1; result == SPLIT_OPEN_QUOTE && more && lines < MAX_LINES_IN_A_ROW; lines++) {
        char *line = NULL;
        enum read_result next = text_reader_next(more, &line, error);
        if (next == READ_FAILED)
            return false;
        if (next == READ_END || looks_like_a_row(row, line, delimiter))
            break;
        g_string_append_printf(row->raw, "\n%s", line);
        result = split_cells(row, delimiter);
    }
    if (result == SPLIT_TOO_WIDE)
        return error_at(error, row->place, "more than %d columns; is this the right file?",
                        MAX_CELLS);
    if (result != SPLIT_DONE)
        return error_at(error, csv_row_place(row, row->count - 1),
                        "the quotes of this cell do not pair up; put the whole cell in quotes, "
                        "and double any quote inside it");
    while (row->count > 0 && row->cells[row->count - 1].text[0] == '\0')
        row->count--;
    return true;
}

void csv_row_fill_cell(struct csv_row *row, size_t index, char *text)
{
    while (row->count <= index)
        row->cells[row->count++] = (struct cell){text + strlen(text), (unsigned)row->raw->len};
    row->cells[index].text = text;
}

const char *csv_row_text(const struct csv_row *row, size_t index)
{
    return index < row->count ? row->cells[index].text : "";
}

struct place csv_row_place(const struct csv_row *row, size_t index)
{
    struct place place = row->place;
    if (row->grid)
        return row->is_column ? grid_place(row->grid, index, place.line - 1)
                              : grid_place(row->grid, place.line - 1, index);
    size_t offset = index < row->count ? row->cells[index].offset : row->raw->len;
    for (const char *at = row->raw->str; at < row->raw->str + offset; at = g_utf8_next_char(at)) {
        place.line += *at == '\n';
        place.column = *at == '\n' ? 1 : place.column + 1;
    }
    return place;
}

bool csv_starts_formula(char character)
{
    return character != '\0' && strchr("=+-@", character) != NULL;
}
