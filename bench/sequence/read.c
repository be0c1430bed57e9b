#include "sequence/read.h"

#include "base/words.h"
#include "sequence/formats.h"
#include "sequence/stated_types.h"
#include "sheets/workbook.h"

void read_notice(const struct read_context *context, struct place place, const char *format, ...)
{
    va_list arguments;
    struct error located;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    error_format_at(&located, place, "%s", text);
    g_ptr_array_add(context->notices, g_strdup(located.message));
}

static bool check_known(const struct read_context *context, bool is_input, const char *name,
                        struct place place, struct error *error)
{
    const struct names *same = is_input ? context->known->inputs : context->known->outputs;
    const struct names *other = is_input ? context->known->outputs : context->known->inputs;
    const char *direction = is_input ? "input" : "output";
    if (names_find(same, name) >= 0)
        return true;
    if (names_find(other, name) >= 0)
        return error_at(error, place,
                        "'%s' is an %s here but not in %s; inputs and outputs are the PLC's, "
                        "so correct one of the two files, or if this one was generated from a "
                        "project, generate it again or name its %ss with --%ss",
                        name, direction, context->known_from, direction, direction);
    return error_at(error, place, "%s has no %s '%s'; add it there%s", context->known_from,
                    direction, name, words_hint(", or ", names_list(same), name).text);
}

/* The bench file or the specification decides. With neither, the file's own word is taken. */
static bool give_type(struct sequence *sequence, const struct read_context *context, bool is_input,
                      const char *name, struct place place, struct error *error)
{
    enum number_type stated = stated_type_of(sequence, name);
    const struct quantity *known =
        context->known ? signals_quantity(context->known, is_input, name) : NULL;
    if (!known && stated == NUMBER_NONE)
        return true;
    if (!known && context->known)
        return error_at(error, place,
                        "'%s' is a number here, but Boolean in %s; give it a 'type' there", name,
                        context->known_from);
    return signals_make_numeric(&sequence->signals, is_input,
                                known ? *known : quantity_of_type(stated), place, error);
}

bool sequence_declare(struct sequence *sequence, const struct read_context *context, bool is_input,
                      const char *name, struct place place, struct error *error)
{
    return signals_declare(&sequence->signals, is_input, name, place, error) &&
           (!context->known || check_known(context, is_input, name, place, error)) &&
           give_type(sequence, context, is_input, name, place, error);
}

static bool check_not_vacuous(const struct sequence *sequence, const struct read_context *context,
                              struct place end, struct error *error)
{
    if (sequence->step_count == 0)
        return error_at(error, end, "the file has no steps; add a row for each below the header");
    if (!context->is_operators && !bits_any(sequence_checked_outputs(sequence)))
        return error_at(error, sequence_place(sequence, 0),
                        "no step checks any output, so any PLC would pass; "
                        "give an out: column a 0 or a 1 (x means 'not checked')");
    return true;
}

static bool read_text(const struct source *source, const struct read_context *context,
                      struct sequence *sequence, struct error *error)
{
    g_autofree char *first_line = text_first_line(source, error);
    g_autoptr(TextReader) text = first_line ? text_reader_new(source, error) : NULL;
    struct place whole = {.file = source->path};
    if (!text)
        return false;
    if (context->table.sheets)
        return error_at(error, whole, "this is no workbook; leave out --sheet");
    bool is_teloco = words_equal(first_line, "<TEST>") || words_equal(first_line, "<ENTREES>");
    bool read = is_teloco ? sequence_read_teloco(text, context, sequence, error)
                          : sequence_read_table(source, text, context, sequence, error);
    if (!read || !check_not_vacuous(sequence, context, text_reader_place(text), error))
        return false;
    if (text_reader_guessed_code_page(text))
        read_notice(context, whole, GUESSED_CODE_PAGE);
    return true;
}

struct sequence *sequence_read(const struct source *source, const struct read_context *context,
                               struct error *error)
{
    g_autoptr(Sequence) sequence = sequence_new(source->path);
    bool is_read =
        workbook_is_one(source)
            ? sequence_read_workbook(source, context, sequence, error) &&
                  check_not_vacuous(sequence, context, (struct place){.file = source->path}, error)
            : read_text(source, context, sequence, error);
    return is_read ? g_steal_pointer(&sequence) : NULL;
}
