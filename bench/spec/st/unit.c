#include "spec/st/unit.h"

#include "spec/st/chart.h"
#include "spec/st/comments.h"

#include <string.h>

static const char *const POU_WORDS[] = {[POU_PROGRAM] = "PROGRAM",
                                        [POU_FUNCTION_BLOCK] = "FUNCTION_BLOCK",
                                        [POU_FUNCTION] = "FUNCTION",
                                        NULL};
static const char *const POU_ENDS[] = {"END_PROGRAM", "END_FUNCTION_BLOCK", "END_FUNCTION", NULL};

struct file {
    struct library *library;
    struct cursor cursor;
    const char *list;
    struct pou *latest_pou;
};

static void skip_token(struct cursor *cursor)
{
    size_t length = word_length(cursor->at) + string_length(cursor->at);
    cursor_advance(cursor, length > 0 ? length : (size_t)g_utf8_skip[(guchar)*cursor->at]);
}

/* Moves past the first of these words, or to the end of the text. */
static void skip_past(struct cursor *cursor, const char *const *words)
{
    while (*cursor->at != '\0' && !cursor_is_at_any(cursor, words))
        skip_token(cursor);
    if (*cursor->at != '\0')
        skip_token(cursor);
}

static bool parse_globals(struct file *file)
{
    struct declaration *first = NULL;
    struct declaration **end = &first;
    if (!parse_variables(&file->cursor, &end))
        return false;
    for (struct declaration *each = first; each; each = each->next) {
        each->list = file->list;
        g_ptr_array_add(file->library->globals, each);
    }
    return true;
}

static bool is_at_instruction_list(struct cursor ahead)
{
    if (!cursor_is_at_any(&ahead, KEYWORDS("LD", "LDN", "CAL", "CALC")))
        return false;
    skip_token(&ahead);
    return word_length(ahead.at) > 0 || *ahead.at == '%';
}

static bool parse_code(struct cursor *cursor, struct statement **statements)
{
    if (is_at_instruction_list(*cursor))
        return error_at(cursor->error, cursor->place,
                        "instruction list (IL) is not supported; write it in ST, FBD or LD");
    return parse_statements(cursor, statements);
}

/* Only its name is kept, so that a call of it can be refused as such. */
static void skip_method(struct cursor *cursor, struct pou *pou)
{
    struct pou_action *method = pool_make(cursor->pool, struct pou_action);
    *method = (struct pou_action){.place = cursor->place, .is_method = true, .next = pou->actions};
    do
        skip_token(cursor);
    while (
        cursor_is_at_any(cursor, KEYWORDS("PUBLIC", "PRIVATE", "PROTECTED", "INTERNAL", "FINAL")));
    method->name = cursor_take_text(cursor, word_length(cursor->at));
    pou->actions = method;
    skip_past(cursor, KEYWORDS("END_METHOD", "END_PROPERTY"));
}

static bool is_at_method(struct cursor ahead)
{
    return (cursor_take(&ahead, "METHOD") || cursor_take(&ahead, "PROPERTY")) &&
           word_length(ahead.at) > 0;
}

static bool parse_heading(struct cursor *cursor, struct pou *pou)
{
    if (cursor_is_at(cursor, "EXTENDS"))
        return error_at(
            cursor->error, cursor->place,
            "inheritance (EXTENDS) is not supported; choose a POU that does without it");
    for (bool has_more = cursor_take(cursor, "IMPLEMENTS"); has_more;
         has_more = cursor_take(cursor, ",") || cursor_take(cursor, "."))
        skip_token(cursor);
    if (cursor_take(cursor, ":") && !(pou->result = parse_type(cursor)))
        return false;
    (void)cursor_take(cursor, ";");
    return true;
}

/* TwinCAT leaves the closing word out. */
static bool parse_inside_pou(struct file *file, struct pou *pou)
{
    struct cursor *cursor = &file->cursor;
    struct declaration **end = &pou->variables;
    bool parsed = parse_heading(cursor, pou);
    while (parsed && variables_are_next(cursor))
        parsed = cursor_is_at(cursor, "VAR_GLOBAL") ? parse_globals(file)
                                                    : parse_variables(cursor, &end);
    while (parsed && is_at_method(*cursor))
        skip_method(cursor, pou);
    parsed = parsed && (chart_is_next(cursor) ? parse_chart(cursor, pou)
                                              : parse_code(cursor, &pou->body.statements));
    return parsed && (*cursor->at == '\0' || cursor_expect(cursor, POU_ENDS[pou->kind]));
}

static bool parse_pou(struct file *file)
{
    struct cursor *cursor = &file->cursor;
    struct pou *pou = file->latest_pou = pool_make(cursor->pool, struct pou);
    const char *start = cursor->at;
    pou->place = cursor->place;
    while (!cursor_take(cursor, POU_WORDS[pou->kind]))
        pou->kind++;
    while (cursor_is_at_any(cursor, KEYWORDS("PUBLIC", "INTERNAL", "FINAL", "ABSTRACT")))
        skip_token(cursor);
    pou->name = cursor_expect_name(cursor, "the POU's name");
    if (!pou->name || !library_add_pou(file->library, pou, cursor->error))
        return false;
    if (!parse_inside_pou(file, pou)) {
        pou->body = (struct body){.refusal = pool_text(cursor->pool, "%s", cursor->error->message)};
        skip_past(cursor, POU_ENDS);
    }
    pou->size = (size_t)(cursor->at - start);
    return true;
}

static bool parse_named_types(struct file *file)
{
    struct declaration *first = NULL;
    struct declaration **end = &first;
    bool parsed = parse_types(&file->cursor, &end);
    for (struct declaration *type = first; parsed && type; type = type->next)
        parsed = library_add_type(file->library, type, file->cursor.error);
    return parsed;
}

static void parse_task(struct file *file)
{
    struct cursor *cursor = &file->cursor;
    while (*cursor->at != '\0' && !cursor_take(cursor, ";")) {
        if (cursor_is_at(cursor, "SINGLE"))
            library_omit(file->library, cursor->place,
                         "a task that an event starts is taken to run in every scan");
        if (file->library->interval || !cursor_take(cursor, "INTERVAL") ||
            !cursor_take(cursor, ":=")) {
            skip_token(cursor);
            continue;
        }
        file->library->interval_place = cursor->place;
        file->library->interval = cursor_take_text(cursor, strcspn(cursor->at, ",);\n"));
    }
}

static bool parse_program_instance(struct file *file)
{
    struct cursor *cursor = &file->cursor;
    skip_past(cursor, KEYWORDS(":"));
    const char *program = cursor_expect_name(cursor, "a program's name");
    if (!program)
        return false;
    if (g_ptr_array_find_with_equal_func(file->library->tasked_programs, program, g_str_equal,
                                         NULL))
        library_omit(file->library, cursor->place,
                     "this program has several instances, and only one is run");
    if (cursor_is_at(cursor, "("))
        library_omit(file->library, cursor->place,
                     "these arguments are left out; the bench drives and reads the program's own "
                     "inputs and outputs");
    g_ptr_array_add(file->library->tasked_programs, (char *)program);
    skip_past(cursor, KEYWORDS(";"));
    return true;
}

static bool parse_configuration(struct file *file)
{
    struct cursor *cursor = &file->cursor;
    bool parsed = true;
    skip_token(cursor);
    while (parsed && !cursor_take(cursor, "END_CONFIGURATION")) {
        if (cursor_is_at(cursor, "VAR_ACCESS"))
            skip_past(cursor, KEYWORDS("END_VAR"));
        else if (variables_are_next(cursor))
            parsed = parse_globals(file);
        else if (cursor_take(cursor, "TASK"))
            parse_task(file);
        else if (cursor_take(cursor, "PROGRAM"))
            parsed = parse_program_instance(file);
        else if (cursor_take(cursor, "RESOURCE") || cursor_take(cursor, "ON"))
            skip_token(cursor);
        else if (!cursor_take(cursor, "END_RESOURCE") && !cursor_take(cursor, ";"))
            parsed = cursor_refuse(cursor, "RESOURCE, TASK, PROGRAM or END_CONFIGURATION");
    }
    return parsed;
}

static bool parse_unit(struct file *file)
{
    struct cursor *cursor = &file->cursor;
    if (cursor_is_at_any(cursor, POU_WORDS))
        return parse_pou(file);
    if (cursor_take(cursor, "TYPE"))
        return parse_named_types(file);
    if (cursor_is_at(cursor, "VAR_GLOBAL"))
        return parse_globals(file);
    if (cursor_take(cursor, "CONFIGURATION"))
        return parse_configuration(file);
    if (file->latest_pou && action_is_next(cursor))
        return parse_action(cursor, file->latest_pou);
    if (file->latest_pou && is_at_method(*cursor))
        skip_method(cursor, file->latest_pou);
    else if (cursor_take(cursor, "INTERFACE"))
        skip_past(cursor, KEYWORDS("END_INTERFACE"));
    else if (pragma_length(cursor->at) > 0)
        cursor_advance(cursor, pragma_length(cursor->at));
    else if (!cursor_take(cursor, ";"))
        return cursor_refuse(cursor, "PROGRAM, FUNCTION_BLOCK, FUNCTION, TYPE or CONFIGURATION");
    return true;
}

bool parse_units(struct library *library, const char *text, struct place place, const char *list,
                 struct error *error)
{
    struct error problem;
    struct file file = {.library = library, .list = list};
    bool parsed = comments_begin_without(&file.cursor, text, place, library->pool, &problem);
    if (strstr(text, "'call_after_"))
        library_omit(
            library, place,
            "a method that an attribute calls at start-up is not run; do its work in the body");
    while (parsed && *file.cursor.at != '\0')
        parsed = parse_unit(&file);
    if (!parsed)
        *error = problem;
    return parsed;
}

bool units_look_likely(const char *text)
{
    g_autoptr(Pool) pool = pool_new();
    struct error ignored;
    struct cursor cursor;
    const char *first = cursor_begin(text, (struct place){0}, pool, &ignored).at;
    if (g_str_has_prefix(first, "(*") || g_str_has_prefix(first, "//"))
        return true;
    if (!comments_begin_without(&cursor, text, (struct place){.file = ""}, pool, &ignored) ||
        !(cursor_is_at_any(&cursor, POU_WORDS) ||
          cursor_is_at_any(&cursor, KEYWORDS("TYPE", "CONFIGURATION", "VAR_GLOBAL"))))
        return false;
    skip_token(&cursor);
    return word_length(cursor.at) > 0;
}

struct body parse_body(struct pool *pool, const char *text, struct place place)
{
    struct body body = {0};
    struct cursor cursor;
    struct error error;
    if (comments_begin_without(&cursor, text, place, pool, &error) &&
        parse_code(&cursor, &body.statements) &&
        (*cursor.at == '\0' || cursor_refuse(&cursor, "a statement")))
        return body;
    return (struct body){.refusal = pool_text(pool, "%s", error.message)};
}
