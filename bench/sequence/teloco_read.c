/* Reads a Teloco-style test sequence. */
#include "base/tagged.h"
#include "base/words.h"
#include "sequence/formats.h"

#include <inttypes.h>
#include <string.h>

enum section {
    SECTION_NONE,
    SECTION_INPUTS,
    SECTION_OUTPUTS,
    SECTION_STEPS,
};

enum row_field {
    FIELD_STEP,
    FIELD_SOURCE,
    FIELD_TARGET,
    FIELD_INPUTS,
    FIELD_OUTPUTS,
    ROW_FIELDS,
};

struct reader {
    const struct read_context *context;
    struct sequence *sequence;
    enum section section;
    bool seen_a_tag;
    bool closed;
    uint64_t last_number;
    uint32_t last_state;
};

static bool read_tag(struct reader *reader, const struct tagged_field *tag, struct error *error)
{
    static const struct {
        const char *name;
        enum section section;
    } TAGS[] = {
        {"TEST", SECTION_NONE},         {"ENTREES", SECTION_INPUTS},    {"/ENTREES", SECTION_NONE},
        {"SORTIES", SECTION_OUTPUTS},   {"/SORTIES", SECTION_NONE},     {"SEQUENCE", SECTION_STEPS},
        {"TRANSITIONS", SECTION_STEPS}, {"/TRANSITIONS", SECTION_NONE}, {"/SEQUENCE", SECTION_NONE},
        {"/TEST", SECTION_NONE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(TAGS); i++) {
        if (!words_equal(tag->text, TAGS[i].name))
            continue;
        if (reader->sequence->step_count > 0 && TAGS[i].section != SECTION_NONE)
            return error_at(error, tag->place, "<%s> comes after the steps; a file holds one test",
                            tag->text);
        reader->section = TAGS[i].section;
        reader->seen_a_tag = true;
        reader->closed |= reader->sequence->step_count > 0;
        return true;
    }
    return error_at(error, tag->place,
                    "unknown tag <%s>; expected ENTREES, SORTIES, SEQUENCE or TRANSITIONS",
                    tag->text);
}

/* Multiplies by ten and adds a digit; false if that needs more than `width` bits. */
static bool shift_in_digit(struct bits *code, size_t width, unsigned digit)
{
    unsigned carry = digit;
    for (size_t i = 0; i < width; i++) {
        carry += bits_get(*code, i) ? 10 : 0;
        bits_set(code, i, carry & 1);
        carry >>= 1;
    }
    return carry == 0;
}

static bool read_code(const struct tagged_field *field, size_t width, struct bits *code,
                      struct error *error)
{
    if (field->text[0] == '\0' || field->text[strspn(field->text, "0123456789")] != '\0')
        return error_at(error, field->place, "'%.60s' is not a code; write a decimal number",
                        field->text);
    for (const char *digit = field->text; *digit; digit++) {
        if (!shift_in_digit(code, width, (unsigned)(*digit - '0')))
            return error_at(error, field->place,
                            "the code %.80s needs more than the %zu signals declared; "
                            "declare the missing one, or correct the code",
                            field->text, width);
    }
    return true;
}

/* The format repeats itself enough to show a row that was lost or moved. */
static bool check_follows(struct reader *reader, const struct tagged_item *row, struct error *error)
{
    const struct tagged_field *number = &row->fields[FIELD_STEP];
    const struct tagged_field *source = &row->fields[FIELD_SOURCE];
    const char *reached = sequence_text(reader->sequence, reader->last_state);
    bool is_first = reader->sequence->step_count == 0;
    uint64_t expected = is_first ? 1 : reader->last_number + 1;
    if (!words_parse_number(number->text, MAX_STEPS, &reader->last_number) ||
        (is_first ? reader->last_number > 1 : reader->last_number != expected))
        return error_at(error, number->place,
                        "expected step %" PRIu64 ", not '%.60s'; is a row missing?", expected,
                        number->text);
    if (!is_first && !words_equal(source->text, reached))
        return error_at(error, source->place,
                        "this step starts in state %.60s, but the one before ends in %.60s; "
                        "is a row missing?",
                        source->text, reached);
    return true;
}

static bool read_step(struct reader *reader, const struct tagged_item *row, struct error *error)
{
    struct sequence *sequence = reader->sequence;
    struct place place = row->fields[0].place;
    if (row->count != ROW_FIELDS)
        return error_at(error, place,
                        "write a step as 'step : source : target : input code : output code ;'");
    struct step step = {
        .line = place.line,
        .expected.checked = bits_first(sequence_output_count(sequence)),
    };
    if (!check_follows(reader, row, error) ||
        !read_code(&row->fields[FIELD_INPUTS], sequence_input_count(sequence), &step.inputs,
                   error) ||
        !read_code(&row->fields[FIELD_OUTPUTS], sequence_output_count(sequence),
                   &step.expected.values, error))
        return false;
    if (!sequence_intern(sequence, row->fields[FIELD_TARGET].text, &step.state, error) ||
        !sequence_append(sequence, &step, error))
        return error_prefix(error, "%s:%u:1: ", place.file, place.line);
    reader->last_state = step.state;
    return true;
}

static bool read_item(void *context, const struct tagged_item *item, struct error *error)
{
    struct reader *reader = context;
    const struct tagged_field *first = &item->fields[0];
    if (item->kind == TAGGED_COMMENT) {
        if (!reader->seen_a_tag)
            sequence_add_comment(reader->sequence, first->text);
        return true;
    }
    if (item->kind == TAGGED_TAG)
        return read_tag(reader, first, error);
    if (reader->section == SECTION_STEPS)
        return read_step(reader, item, error);
    if (reader->section == SECTION_NONE || item->count != 1)
        return error_at(error, first->place,
                        "unexpected text; signals belong under <ENTREES> or <SORTIES>, "
                        "and steps under <TRANSITIONS>");
    return sequence_declare(reader->sequence, reader->context, reader->section == SECTION_INPUTS,
                            first->text, first->place, error) &&
           (!signals_have_numbers(&reader->sequence->signals) ||
            error_at(error, first->place,
                     "'%s' is a number, which this format cannot hold; use CSV", first->text));
}

bool sequence_read_teloco(struct text_reader *text, const struct read_context *context,
                          struct sequence *sequence, struct error *error)
{
    struct reader reader = {.context = context, .sequence = sequence};
    if (!sequence_begin_segment(sequence, DEFAULT_SEGMENT, error) ||
        !tagged_read(text, read_item, &reader, error))
        return false;
    if (sequence->step_count > 0 && !reader.closed)
        return error_at(error, text_reader_place(text),
                        "</SEQUENCE> is missing, so the file may be cut short; copy it again");
    return true;
}
