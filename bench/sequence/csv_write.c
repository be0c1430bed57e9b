#include "sequence/csv_write.h"

#include "base/own_files.h"
#include "base/texts.h"
#include "sequence/csv_row.h"
#include "sequence/stated_types.h"
#include "sequence/step_numbers.h"

#include <string.h>

/* A spreadsheet may cut a line at any of these, depending on its locale. */
static const char SEPARATORS[] = ",;\t";

struct layout {
    bool holds;
    bool limits;
    bool states;
    bool notes;
    bool cases;
    bool requirements;
};

static char printable(char character)
{
    return g_ascii_iscntrl(character) && character != '\n' ? ' ' : character;
}

static void append_text(GString *line, const char *prefix, const char *text)
{
    bool quoted = strpbrk(text, ",;\t\"\n") != NULL;
    g_string_append(line, quoted ? ",\"" : ",");
    g_string_append(line, prefix);
    if (prefix[0] == '\0' && csv_starts_formula(text[0]))
        g_string_append_c(line, '\'');
    for (const char *at = text; *at; at++) {
        if (*at == '"')
            g_string_append_c(line, '"');
        g_string_append_c(line, printable(*at));
    }
    if (quoted)
        g_string_append_c(line, '"');
}

static void write_comment(const char *text, FILE *stream)
{
    fputs("# ", stream);
    for (const char *at = text; *at; at++) {
        fputc(g_ascii_iscntrl(*at) ? ' ' : *at, stream);
        if (strchr(SEPARATORS, *at) && csv_starts_formula(at[1 + strspn(at + 1, " \"")]))
            fputc('\'', stream);
    }
    fputc('\n', stream);
}

static void write_comments(const struct sequence *sequence, FILE *stream)
{
    g_autoptr(GPtrArray) types = stated_types_list(sequence);
    for (size_t i = 0; i < types->len; i++)
        write_comment(texts_at(types, i), stream);
    for (size_t i = 0; i < sequence->comments->len; i++) {
        if (!comment_states_a_type(texts_at(sequence->comments, i)))
            write_comment(texts_at(sequence->comments, i), stream);
    }
}

static void format_header(GString *line, const struct sequence *sequence, struct layout layout)
{
    g_string_assign(line, "step,segment");
    for (size_t i = 0; i < sequence_input_count(sequence); i++)
        append_text(line, "in:", names_at(sequence->signals.inputs, i));
    for (size_t i = 0; i < sequence_output_count(sequence); i++)
        append_text(line, "out:", names_at(sequence->signals.outputs, i));
    g_string_append(line, layout.holds ? ",hold" : "");
    g_string_append(line, layout.limits ? ",within" : "");
    g_string_append(line, layout.states ? ",state" : "");
    g_string_append(line, layout.notes ? ",note" : "");
    g_string_append(line, layout.cases ? ",test case" : "");
    g_string_append(line, layout.requirements ? ",requirement" : "");
}

static void append_values(GString *line, const char *values)
{
    char cells[2 * MAX_SIGNALS];
    gssize length = 0;
    for (const char *value = values; *value; value++) {
        cells[length++] = ',';
        cells[length++] = *value;
    }
    g_string_append_len(line, cells, length);
}

/* A spreadsheet takes "-5" for a number, but "-5..5" for a formula. */
static void append_number(GString *line, struct number_cell cell)
{
    if (cell.form == FORM_VALUE)
        g_string_append_printf(line, ",%s", cell_written(cell).text);
    else
        append_text(line, "", cell_written(cell).text);
}

static void append_signals(GString *line, const struct sequence *sequence, size_t index,
                           const char *marks, bool are_inputs)
{
    const struct signals *signals = &sequence->signals;
    const struct quantities *quantities =
        are_inputs ? &signals->numeric_inputs : &signals->numeric_outputs;
    if (quantities->count == 0) {
        append_values(line, marks);
        return;
    }
    for (size_t i = 0; marks[i]; i++) {
        if (marks[i] == '#')
            append_number(line, (are_inputs ? step_input_cell : step_output_cell)(
                                    sequence, index, quantities_number(quantities, i)));
        else
            g_string_append_printf(line, ",%c", marks[i]);
    }
}

static void format_step(GString *line, const struct sequence *sequence, struct layout layout,
                        size_t index)
{
    const struct segment *segment =
        sequence_segment(sequence, sequence_segment_of(sequence, index));
    struct step step = sequence_step(sequence, index);
    char text[MAX_SIGNALS + 1];
    struct caption caption = sequence_caption(sequence, index);

    g_string_printf(line, "%zu", index + 1);
    append_text(line, "", index == segment->first ? segment->name : "");
    step_format_inputs(sequence, step.inputs, text);
    append_signals(line, sequence, index, text, true);
    step_format_outputs(sequence, &step.expected, text);
    append_signals(line, sequence, index, text, false);
    if (layout.holds)
        append_text(line, "", step.hold > 0 ? duration_exact(step.hold).text : "");
    if (layout.limits)
        append_text(line, "", step.within > 0 ? duration_exact(step.within).text : "");
    if (layout.states)
        append_text(line, "", sequence_text(sequence, step.state));
    if (layout.notes)
        append_text(line, "", sequence_text(sequence, step.note));
    if (layout.cases)
        append_text(line, "", sequence_text(sequence, caption.test_case));
    if (layout.requirements)
        append_text(line, "", sequence_text(sequence, caption.requirements));
}

void sequence_write_csv(const struct sequence *sequence, FILE *stream)
{
    struct layout layout = {
        .holds = sequence->holds.count > 0,
        .limits = sequence->limits.count > 0,
        .states = sequence->states.count > 0,
        .notes = sequence->notes.count > 0,
    };
    g_autoptr(GString) line = g_string_new(NULL);
    for (size_t i = 0; i < sequence->captions.count; i++) {
        layout.cases |= sequence_caption(sequence, i).test_case != NO_TEXT;
        layout.requirements |= sequence_caption(sequence, i).requirements != NO_TEXT;
    }

    write_comments(sequence, stream);
    format_header(line, sequence, layout);
    fprintf(stream, "%s\n", line->str);
    for (size_t i = 0; i < sequence->step_count && !ferror(stream); i++) {
        format_step(line, sequence, layout, i);
        g_string_append_c(line, '\n');
        fwrite(line->str, 1, line->len, stream);
    }
}

bool sequence_write_csv_to(FILE *stream, const void *sequence, struct error *error G_GNUC_UNUSED)
{
    sequence_write_csv(sequence, stream);
    return true;
}

bool sequence_save_csv(const struct sequence *sequence, const char *path, struct error *error)
{
    return own_file_write(path, sequence_write_csv_to, sequence, error);
}
