/* The cells of a table that say what a step is for: its segment, case, notes and requirements. */
#include "base/words.h"
#include "base/yaml_fields.h"
#include "sequence/csv_reader.h"

/* Past so many steps, nobody has numbered them by hand, and their own numbers are not kept. */
enum {
    MOST_LABELS = 100000
};

const char *csv_text_in(const struct reader *reader, size_t index)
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
    const char *name = csv_text_in(reader, index);
    if (name[0] == '\0' || words_equal(name, reader->segment->str))
        return true;
    g_string_assign(reader->segment, name);
    g_string_truncate(reader->test_case, 0);
    reader->section_requirements = reader->last_requirements = NO_TEXT;
    return name_next_segment(reader, name, index);
}

bool csv_begin_case(struct reader *reader, const char *name, size_t index)
{
    if (name[0] == '\0' || words_equal(name, reader->test_case->str))
        return true;
    reader->begins_case = true;
    reader->last_requirements = NO_TEXT;
    g_string_assign(reader->test_case, name);
    return !reader->context->table.resets_each_case || name_next_segment(reader, name, index);
}

bool csv_read_names(struct reader *reader)
{
    return read_segment(reader, reader->segment_column) &&
           csv_begin_case(reader, csv_text_in(reader, reader->case_column), reader->case_column);
}

static bool intern(const struct reader *reader, const char *text, uint32_t *number)
{
    return sequence_intern(reader->sequence, text, number, reader->error) ||
           csv_locate_error(reader);
}

/* Several columns may add to one text. */
static bool join_text(const struct reader *reader, const char *text, uint32_t *number)
{
    if (*number == NO_TEXT || text[0] == '\0')
        return text[0] == '\0' || intern(reader, text, number);
    g_autofree char *both = g_strconcat(sequence_text(reader->sequence, *number), "; ", text, NULL);
    return intern(reader, both, number);
}

bool csv_add_text(const struct reader *reader, size_t index, uint32_t *number)
{
    return join_text(reader, csv_text_in(reader, index), number);
}

static bool is_ditto(const char *text)
{
    return words_find(WORDS("\"", "''", "\u3003", "\u201d", "ditto", "idem"), text) >= 0;
}

/* People write a requirement once for a case, and it must not pass on the first step alone. */
static bool inherit_requirements(struct reader *reader, struct caption *caption)
{
    bool is_in_case = reader->test_case->len > 0 || reader->segment->len > 0;
    bool continues = caption->requirements == NO_TEXT
                         ? is_in_case || reader->context->table.blank_is_unchanged
                         : is_ditto(sequence_text(reader->sequence, caption->requirements));
    if (continues)
        caption->requirements = reader->last_requirements;
    reader->last_requirements = caption->requirements;
    return join_text(reader, sequence_text(reader->sequence, reader->section_requirements),
                     &caption->requirements);
}

bool csv_read_label(const struct reader *reader, size_t index, struct caption *caption)
{
    size_t step = reader->sequence->step_count;
    uint64_t number = 0;
    return step >= MOST_LABELS ||
           (words_parse_number(csv_text_in(reader, index), MOST_LABELS, &number) &&
            number == step + 1) ||
           csv_add_text(reader, index, &caption->label);
}

/* These two titles may as well be meant for a signal or a wait. */
bool csv_read_caption(const struct reader *reader, size_t index, uint32_t *number)
{
    const char *title = reader->header->columns[index].title;
    bool is_vague = words_equal(title, "req") || words_equal(title, "action");
    return (!is_vague || csv_check_ignorable(reader, index)) && csv_add_text(reader, index, number);
}

bool csv_finish_caption(struct reader *reader, struct caption *caption)
{
    return inherit_requirements(reader, caption) &&
           (reader->test_case->len == 0 || reader->context->table.resets_each_case ||
            intern(reader, reader->test_case->str, &caption->test_case));
}
