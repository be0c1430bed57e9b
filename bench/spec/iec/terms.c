#include "spec/iec/terms.h"

#include "base/words.h"
#include "spec/iec/standard.h"
#include "spec/iec/symbols.h"

#include <string.h>

static bool find_boolean(void *context, const char *name, struct place place, slot_index *slot)
{
    const struct frame *frame = context;
    struct symbol *symbol = symbol_require(frame, name, place);
    if (!symbol)
        return false;
    if (symbol->kind != VALUE_BOOL)
        return refuse_at(frame, place,
                         "'%s' is of type %s; only Boolean logic and fixed timers are supported, "
                         "so choose a POU that does without it",
                         symbol->name, symbol->type);
    *slot = symbol_read(frame, symbol, place).slot;
    return true;
}

static bool call_function(void *context, struct parser *parser, const char *function,
                          slot_index *result)
{
    const struct frame *frame = context;
    struct origin origin = parser->origin;
    if (!standard_is_function(function))
        return refuse_at(frame, origin.place,
                         "the function '%.60s' is not supported; use operators, SEL or a function "
                         "block",
                         function);
    g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(slot_index));
    do {
        if (!parser_expression(parser, result))
            return false;
        g_array_append_vals(arguments, result, 1);
    } while (parser_take_symbol(parser, ","));
    return standard_call_function(frame, function, arguments, origin, result);
}

struct scope terms_scope(const struct frame *frame)
{
    return (struct scope){.program = frame->program,
                          .resolver = {find_boolean, call_function, (void *)frame},
                          .steps_keep_time = true,
                          .surely_active = frame->surely_active};
}

/* Where the comment that starts here ends: here if there is none, and NULL if it never does. */
static char *end_of_comment(char *text)
{
    if (g_str_has_prefix(text, "//"))
        return text + strcspn(text, "\n");
    if (g_str_has_prefix(text, "/*")) {
        char *end = strstr(text + 2, "*/");
        return end ? end + 2 : NULL;
    }
    for (size_t depth = 0; *text; text++) {
        if (text[0] == '(' && text[1] == '*') {
            depth++;
            text++;
        } else if (depth == 0) {
            return text;
        } else if (text[0] == '*' && text[1] == ')' && --depth == 0) {
            return text + 2;
        }
    }
    return NULL;
}

char *terms_strip_comments(const struct frame *frame, const char *source, struct place place)
{
    g_autofree char *text = g_strdup(source);
    for (char *at = text; *at;) {
        char *end = *at == '/' || *at == '(' ? end_of_comment(at) : at;
        if (!end) {
            error_format_at(frame->compiler->error, place,
                            "a comment in this text never ends; close it");
            return NULL;
        }
        if (end == at)
            at++;
        for (; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
    return g_steal_pointer(&text);
}

static bool is_at_end_of_term(const struct parser *parser)
{
    return strchr(",);", *parser->at) != NULL;
}

bool terms_parse(const struct frame *frame, struct parser *parser, struct value *value)
{
    struct place place = parser->origin.place;
    struct parser ahead = *parser;
    g_autofree char *word = iec_take_name(&ahead);
    if (*ahead.at == '#' && (words_equal(word, "T") || words_equal(word, "TIME"))) {
        *value = (struct value){.kind = VALUE_TIME};
        return iec_parse_time(parser, &value->time);
    }
    struct symbol *symbol = symbol_find(frame, word);
    bool is_number = g_ascii_isdigit(word[0]) && strcmp(word, "0") != 0 && strcmp(word, "1") != 0;
    if (is_at_end_of_term(&ahead) && (is_number || (symbol && symbol->kind != VALUE_BOOL))) {
        *value = symbol ? symbol_read(frame, symbol, place)
                        : value_foreign(frame, place, "%.60s is a number", word);
        *parser = ahead;
        return true;
    }
    *value = value_bool(SLOT_FALSE);
    value->is_block_output = symbol && is_at_end_of_term(&ahead) && symbol_is_block_output(symbol);
    return parser_expression(parser, &value->slot);
}

bool terms_evaluate(const struct frame *frame, const char *text, struct origin origin,
                    struct value *value)
{
    struct scope scope = terms_scope(frame);
    struct parser parser = parser_begin(&IEC_DIALECT, &scope, text, origin, frame->compiler->error);
    /* The text of a transition may come as ":= condition;". */
    parser_take_symbol(&parser, ":=");
    if (!terms_parse(frame, &parser, value))
        return false;
    parser_take_symbol(&parser, ";");
    return *parser.at == '\0' || parser_refuse(&parser, IEC_DIALECT.operators);
}
