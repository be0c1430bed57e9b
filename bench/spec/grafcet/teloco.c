#include "spec/grafcet/teloco.h"

#include "base/tagged.h"
#include "base/text.h"
#include "base/words.h"
#include "base/yaml_fields.h"
#include "spec/grafcet/grafcet.h"

#include <string.h>

/* In the order of their tags. The rest only enclose. */
enum section {
    INPUTS,
    OUTPUTS,
    STEPS,
    TRANSITIONS,
    ACTIONS,
    EXPANSION,
    GRAFCET,
    CHARTS,
    PARTIAL,
    NO_SECTION
};
static const char *const TAGS[] = {"INPUTS",    "OUTPUTS", "STEPS",  "TRANSITIONS", "ACTIONS",
                                   "EXPANSION", "GRAFCET", "CHARTS", "PARTIAL",     NULL};

struct reader {
    struct program *program;
    struct grafcet *grafcet;
    enum section section;
    GArray *macros; /* struct mention: the expansions that are open, after one for none */
    bool is_closed;
};

static struct mention keep(const struct reader *reader, const char *text, struct place place)
{
    return (struct mention){emit_text(reader->program, "%s", text), place};
}

static struct mention field(const struct reader *reader, const struct tagged_item *item,
                            size_t index)
{
    return keep(reader, item->fields[index].text, item->fields[index].place);
}

static bool read_tag(struct reader *reader, const struct tagged_field *tag, struct error *error)
{
    bool closes = tag->text[0] == '/';
    g_autofree char *name = g_strndup(tag->text + closes, strcspn(tag->text + closes, " \t"));
    int section = words_find(TAGS, name);
    if (section < 0)
        return error_at(error, tag->place, "unknown tag <%s> in a Grafcet%s", name,
                        words_hint("; ", TAGS, name).text);
    reader->section = closes ? NO_SECTION : (enum section)section;
    reader->is_closed = closes && section == GRAFCET;
    if (section != EXPANSION)
        return true;
    if (closes) {
        g_array_set_size(reader->macros, MAX(reader->macros->len - 1, 1));
        return true;
    }
    const char *equals = strchr(tag->text, '=');
    if (!equals)
        return error_at(error, tag->place,
                        "say which macro-step this expands: <EXPANSION Name = M >");
    struct mention macro = keep(reader, words_skip_blanks(equals + 1), tag->place);
    g_array_append_val(reader->macros, macro);
    return true;
}

static bool choose(const struct tagged_item *item, size_t index, const char *const *choices,
                   int *choice, struct error *error)
{
    const struct tagged_field *given = &item->fields[index];
    g_autofree char *valid = g_strjoinv(", ", (char **)choices);
    g_autoptr(GString) text = g_string_new(given->text);
    g_string_replace(text, NO_BREAK_SPACE, " ", 0);
    *choice = words_find(choices, text->str);
    return *choice >= 0 ||
           error_at(error, given->place, "'%s' is not one of: %s", given->text, valid);
}

static bool read_step(const struct reader *reader, const struct tagged_item *item,
                      struct error *error)
{
    struct grafcet_step *step = grafcet_add_step(reader->grafcet, field(reader, item, 0), error);
    if (!step)
        return false;
    bool *marks[] = {&step->is_initial, &step->is_macro, &step->is_entry, &step->is_exit};
    step->macro = g_array_index(reader->macros, struct mention, reader->macros->len - 1);
    for (size_t i = 1; i < item->count; i++) {
        int mark = 0;
        if (item->fields[i].text[0] == '\0')
            continue;
        if (!choose(item, i, WORDS("Initial", "Macro-step", "Entry step", "Exit step"), &mark,
                    error))
            return false;
        *marks[mark] = true;
    }
    return true;
}

static void read_step_list(const struct reader *reader, const struct tagged_field *list,
                           GArray *mentions)
{
    g_auto(GStrv) names = g_strsplit(list->text, ",", -1);
    for (size_t i = 0; names[i]; i++) {
        struct mention mention = keep(reader, words_trim(names[i]), list->place);
        g_array_append_val(mentions, mention);
    }
}

static bool read_transition(const struct reader *reader, const struct tagged_item *item,
                            struct error *error)
{
    if (item->count != 4)
        return error_at(error, item->fields[0].place,
                        "write a transition as 'name : from : to : condition ;'");
    struct grafcet_transition *transition =
        grafcet_add_transition(reader->grafcet, item->fields[0].place);
    transition->name = field(reader, item, 0).text;
    transition->condition = field(reader, item, 3);
    read_step_list(reader, &item->fields[1], transition->from);
    read_step_list(reader, &item->fields[2], transition->to);
    return true;
}

static bool read_action(const struct reader *reader, const struct tagged_item *item,
                        struct error *error)
{
    int is_stored = 0;
    int is_reset = 0;
    int moment = 0;
    if (item->count >= 2 && !choose(item, 1, WORDS("Continuous", "Stored"), &is_stored, error))
        return false;
    if (is_stored ? item->count != 6 : item->count != 4 && item->count != 5)
        return error_at(error, item->fields[0].place,
                        "write an action as 'name : Continuous : step : output [: condition] ;' or "
                        "'name : Stored : step : output : Set|Reset : Activation|Desactivation ;'");
    struct grafcet_action action = {.step = field(reader, item, 2),
                                    .target = field(reader, item, 3)};
    if (is_stored) {
        if (!choose(item, 4, WORDS("Set", "Reset"), &is_reset, error) ||
            !choose(item, 5, WORDS("Activation", "Desactivation", "Deactivation"), &moment, error))
            return false;
        action.kind = is_reset ? ACTION_RESET : ACTION_SET;
        action.at_deactivation = moment > 0;
    } else if (item->count == 5 && item->fields[4].text[0] != '\0') {
        action.condition = field(reader, item, 4);
    }
    g_array_append_val(reader->grafcet->actions, action);
    return true;
}

static bool read_item(void *context, const struct tagged_item *item, struct error *error)
{
    struct reader *reader = context;
    const struct tagged_field *first = &item->fields[0];
    if (item->kind == TAGGED_COMMENT)
        return true;
    if (item->kind == TAGGED_TAG)
        return read_tag(reader, first, error);
    if (reader->section == STEPS)
        return read_step(reader, item, error);
    if (reader->section == TRANSITIONS)
        return read_transition(reader, item, error);
    if (reader->section == ACTIONS)
        return read_action(reader, item, error);
    if (reader->section > OUTPUTS || item->count != 1)
        return error_at(error, first->place,
                        "unexpected text; put it under <INPUTS>, <OUTPUTS>, <STEPS>, <TRANSITIONS> "
                        "or <ACTIONS>");
    return emit_signal(reader->program, reader->section == INPUTS, first->text, first->place,
                       error);
}

bool spec_read_teloco(const struct source *source, struct program *program, struct error *error)
{
    g_autoptr(TextReader) text = text_reader_new(source, error);
    g_autoptr(Grafcet) grafcet =
        grafcet_new((struct place){source->path, 1, 1}, expression_compile_teloco);
    g_autoptr(GArray) macros =
        g_array_set_size(g_array_new(FALSE, TRUE, sizeof(struct mention)), 1);
    struct reader reader = {
        .program = program, .grafcet = grafcet, .section = NO_SECTION, .macros = macros};
    if (source->status.st_size > MAX_DOCUMENT_BYTES)
        return error_at(error, grafcet->place,
                        "the file is larger than %d MiB; is it the right one?",
                        MAX_DOCUMENT_BYTES >> 20);
    if (!text || !tagged_read(text, read_item, &reader, error))
        return false;
    if (!reader.is_closed)
        return error_at(error, text_reader_place(text),
                        "</GRAFCET> is missing, so the file may be cut short; copy it again");
    /* Steps below it would have been taken into the macro-step without a word. */
    if (macros->len > 1)
        return error_at(error, g_array_index(macros, struct mention, macros->len - 1).place,
                        "this expansion never ends; add </EXPANSION> after its chart");
    if (program_input_count(program) == 0 || program_output_count(program) == 0)
        return error_at(error, grafcet->place,
                        "declare at least one signal under each of <INPUTS> and <OUTPUTS>");
    g_autoptr(Scope) scope = scope_new_with_signals(program);
    return grafcet_compile(grafcet, scope, error);
}
