#include "spec/tables/kiss2.h"

#include "base/text.h"
#include "base/words.h"
#include "base/yaml_fields.h"
#include "spec/tables/mealy.h"

#include <string.h>

enum {
    MAX_ROWS = 300000
};

struct reader {
    struct program *program;
    struct mealy_table table;
    uint64_t inputs;
    uint64_t outputs;
    uint64_t declared_rows;
    size_t rows;
    char *reset_name;
    struct place reset_place;
    bool has_ended;

    /* The line at hand. */
    struct place place;
    const char *line;
    GPtrArray *words;
    struct error *error;
};

static const char *word(const struct reader *reader, size_t index)
{
    return index < reader->words->len ? g_ptr_array_index(reader->words, index) : "";
}

static struct place place_of(const struct reader *reader, size_t index)
{
    struct place place = reader->place;
    if (index < reader->words->len)
        place.column += (unsigned)(word(reader, index) - reader->line);
    return place;
}

static bool read_count(const struct reader *reader, uint64_t limit, uint64_t *count)
{
    return (words_parse_number(word(reader, 1), limit, count) && *count > 0) ||
           error_at(reader->error, place_of(reader, 1), "%s needs a number from 1 to %zu",
                    word(reader, 0), (size_t)limit);
}

static bool read_names(const struct reader *reader, bool are_inputs)
{
    for (size_t i = 1; i < reader->words->len; i++) {
        if (!emit_signal(reader->program, are_inputs, word(reader, i), place_of(reader, i),
                         reader->error))
            return false;
    }
    return true;
}

static bool read_directive(struct reader *reader)
{
    const char *name = word(reader, 0);
    if (words_find(WORDS(".e", ".end", ".end_kiss"), name) >= 0) {
        reader->has_ended = true;
        return true;
    }
    if (words_find(WORDS(".s", ".model", ".start_kiss", ".type", ".code"), name) >= 0)
        return true;
    if (words_equal(name, ".r")) {
        g_free(reader->reset_name);
        reader->reset_name = g_strdup(word(reader, 1));
        reader->reset_place = place_of(reader, 1);
        return true;
    }
    if (reader->rows > 0)
        return error_at(reader->error, reader->place, "%s comes after the rows; move it above them",
                        name);
    if (words_equal(name, ".i") || words_equal(name, ".o"))
        return read_count(reader, MAX_SIGNALS,
                          words_equal(name, ".i") ? &reader->inputs : &reader->outputs);
    if (words_equal(name, ".p"))
        return read_count(reader, MAX_ROWS, &reader->declared_rows);
    if (words_equal(name, ".ilb") || words_equal(name, ".ob"))
        return read_names(reader, words_equal(name, ".ilb"));
    return error_at(reader->error, reader->place,
                    "unknown directive %s; use .i, .o, .p, .s, .r, .ilb, .ob or .e", name);
}

/* With no names given, the columns are i0, i1, ... and o0, o1, ... from the left. */
static bool complete_names(const struct reader *reader, bool are_inputs, size_t count)
{
    struct signals *signals = &reader->program->signals;
    size_t named = names_count(are_inputs ? signals->inputs : signals->outputs);
    if (count == 0 || (named != 0 && named != count))
        return error_at(
            reader->error, reader->place,
            "above the first row, %s must give the number of columns, and %s as many names or none",
            are_inputs ? ".i" : ".o", are_inputs ? ".ilb" : ".ob");
    for (size_t i = named; i < count; i++) {
        g_autofree char *name = g_strdup_printf("%c%zu", are_inputs ? 'i' : 'o', i);
        if (!emit_signal(reader->program, are_inputs, name, reader->place, reader->error))
            return false;
    }
    return true;
}

static bool read_pattern(const struct reader *reader, size_t index, size_t count,
                         struct expectation *pattern)
{
    const char *text = word(reader, index);
    if (strlen(text) != count || strspn(text, "01-") != count)
        return error_at(reader->error, place_of(reader, index),
                        "'%.60s' should be %zu of the characters 0, 1 and -", text, count);
    for (size_t i = 0; i < count; i++) {
        bits_set(&pattern->values, i, text[i] == '1');
        bits_set(&pattern->checked, i, text[i] != '-');
    }
    return true;
}

static bool read_state(const struct reader *reader, size_t index, int *state)
{
    const char *name = word(reader, index);
    *state = ANY_STATE;
    if (strcmp(name, "*") == 0 || strcmp(name, "-") == 0 || strcmp(name, "ANY") == 0)
        return true;
    if (!name_check(name, place_of(reader, index), reader->error))
        return false;
    *state = (int)names_intern(reader->table.states, name);
    return strcmp(name, names_at(reader->table.states, (size_t)*state)) == 0 ||
           error_at(reader->error, place_of(reader, index),
                    "the states '%s' and '%s' differ only in case; spell them alike, or apart",
                    name, names_at(reader->table.states, (size_t)*state));
}

static bool read_row(struct reader *reader)
{
    struct mealy_row row = {.place = reader->place};
    if (reader->rows == 0 && (!complete_names(reader, true, reader->inputs) ||
                              !complete_names(reader, false, reader->outputs)))
        return false;
    if (reader->words->len != 4)
        return error_at(reader->error, reader->place,
                        "write a row as 'inputs state next-state outputs'");
    if (++reader->rows > MAX_ROWS)
        return error_at(reader->error, reader->place, "more than %d rows; merge some with '-'",
                        MAX_ROWS);
    if (!read_pattern(reader, 0, reader->inputs, &row.inputs) ||
        !read_state(reader, 1, &row.from) || !read_state(reader, 2, &row.to) ||
        !read_pattern(reader, 3, reader->outputs, &row.outputs))
        return false;
    if (reader->table.reset_state == ANY_STATE)
        reader->table.reset_state = row.from;
    /* With its next state left open, a row specifies nothing that could be tested. */
    if (row.to != ANY_STATE)
        g_array_append_val(reader->table.rows, row);
    return true;
}

static bool read_line(struct reader *reader, char *line)
{
    char *rest = NULL;
    reader->line = line;
    line[strcspn(line, "#")] = '\0';
    g_ptr_array_set_size(reader->words, 0);
    for (char *next = strtok_r(line, " \t", &rest); next; next = strtok_r(NULL, " \t", &rest)) {
        if (*words_skip_blanks(next) != '\0')
            g_ptr_array_add(reader->words, words_trim(next));
    }
    if (reader->words->len == 0)
        return true;
    if (word(reader, 0)[0] == '.')
        return read_directive(reader);
    return reader->has_ended ? error_at(reader->error, reader->place,
                                        "a row after the end mark; move or remove it")
                             : read_row(reader);
}

static bool finish(struct reader *reader)
{
    if (reader->table.rows->len == 0)
        return error_at(reader->error, reader->place, "the table has no rows; add some");
    if (reader->declared_rows > reader->rows)
        return error_at(reader->error, reader->place,
                        ".p says %zu rows, but there are %zu; is the file cut short?",
                        (size_t)reader->declared_rows, reader->rows);
    if (reader->reset_name)
        reader->table.reset_state = names_find(reader->table.states, reader->reset_name);
    if (reader->table.reset_state == ANY_STATE)
        return error_at(reader->error, reader->reset_name ? reader->reset_place : reader->place,
                        "the reset state is in no row; name one that is with .r");
    return mealy_compile(&reader->table, reader->program, reader->error);
}

bool spec_read_kiss2(const struct source *source, struct program *program, struct error *error)
{
    g_autoptr(TextReader) text = text_reader_new(source, error);
    g_autoptr(Names) states = names_new();
    g_autoptr(GArray) rows = g_array_new(FALSE, TRUE, sizeof(struct mealy_row));
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    struct reader reader = {.program = program,
                            .table = {states, rows, ANY_STATE, {source->path, 1, 1}},
                            .words = words,
                            .error = error};
    enum read_result result = text ? READ_OK : READ_FAILED;
    char *line = NULL;
    while (result == READ_OK && (result = text_reader_next(text, &line, error)) == READ_OK) {
        reader.place = text_reader_place(text);
        result = read_line(&reader, line) ? READ_OK : READ_FAILED;
    }
    bool read = result == READ_END && finish(&reader);
    g_free(reader.reset_name);
    return read;
}
