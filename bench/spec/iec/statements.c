#include "spec/iec/statements.h"

#include "base/words.h"
#include "spec/iec/calls.h"
#include "spec/iec/standard.h"
#include "spec/iec/symbols.h"
#include "spec/iec/terms.h"

#include <string.h>

/* "pin => target", to be done after a call. */
struct result {
    struct symbol *pin;
    struct symbol *target;
};

static bool parse_statements(const struct frame *frame, struct parser *parser);

static bool is_at_end_of_list(struct parser parser)
{
    return *parser.at == '\0' || parser_take_word(&parser, "ELSIF") ||
           parser_take_word(&parser, "ELSE") || parser_take_word(&parser, "END_IF");
}

static bool expect_word(struct parser *parser, const char *word)
{
    return parser_take_word(parser, word) || parser_refuse(parser, word);
}

static bool parse_if(const struct frame *frame, struct parser *parser)
{
    struct frame otherwise = *frame;
    do {
        slot_index condition = 0;
        parser->origin.owner = frame_qualify(frame, "IF");
        if (!parser_expression(parser, &condition) || !expect_word(parser, "THEN"))
            return false;
        struct frame branch = frame_if(&otherwise, condition);
        otherwise = frame_if(&otherwise, emit_not(frame->program, condition));
        if (!parse_statements(&branch, parser))
            return false;
    } while (parser_take_word(parser, "ELSIF"));
    if (parser_take_word(parser, "ELSE") && !parse_statements(&otherwise, parser))
        return false;
    return expect_word(parser, "END_IF");
}

static struct symbol *parse_variable(const struct frame *frame, struct parser *parser)
{
    struct parser before = *parser;
    g_autofree char *name = iec_take_name(parser);
    if (name[0] != '\0')
        return symbol_require(frame, name, before.origin.place);
    parser_refuse(&before, "a variable's name");
    return NULL;
}

/* Such as INT_TO_REAL or TO_INT, but not GO_TO_HOME. */
static bool is_conversion(const char *name)
{
    return g_regex_match_simple("^([A-Z]+_)?TO_(BOOL|BYTE|[DL]?WORD|U?[SDL]?INT|L?REAL|L?TIME|"
                                "W?STRING|DATE|TOD|DT)$",
                                name, G_REGEX_CASELESS, 0);
}

static bool has_no_side_effects(const struct frame *frame, const char *function)
{
    static const char *const KNOWN[] = {"ABS", "ADD",  "SUB",  "MUL",   "DIV",    "MOD", "MIN",
                                        "MAX", "MUX",  "SHL",  "SHR",   "ROL",    "ROR", "LIMIT",
                                        "LEN", "EXPT", "SQRT", "TRUNC", "CONCAT", NULL};
    const struct library *library = frame->compiler->library;
    return !library->has_pou(library, function) &&
           (standard_is_function(function) || words_find(KNOWN, function) >= 0 ||
            is_conversion(function));
}

/* Plain arithmetic changes nothing but its target. A call or a string might hide anything. */
static bool skip_arithmetic(const struct frame *frame, struct parser *parser,
                            const struct symbol *target)
{
    while (*parser->at != '\0' && *parser->at != ';') {
        struct place place = parser->origin.place;
        g_autofree char *word = iec_take_name(parser);
        bool is_call = word[0] != '\0' && *parser->at == '(' && !has_no_side_effects(frame, word);
        if (is_call || (*parser->at != '\0' && strchr("'\":", *parser->at)))
            return refuse_at(frame, place,
                             "'%s' is of type %s, and its value may have side effects; move it to "
                             "another POU",
                             target->name, target->type);
        if (word[0] == '\0')
            parser_advance(parser, (size_t)(g_utf8_next_char(parser->at) - parser->at));
    }
    return true;
}

static bool parse_assignment(const struct frame *frame, struct parser *parser,
                             struct symbol *target)
{
    struct place place = parser->origin.place;
    struct value value = {.kind = VALUE_FOREIGN};
    bool parsed = target->kind == VALUE_FOREIGN ? skip_arithmetic(frame, parser, target)
                                                : terms_parse(frame, parser, &value);
    return parsed && symbol_write(frame, target, value, place);
}

static bool parse_argument(const struct frame *frame, struct parser *parser,
                           const struct instance *instance, GArray *results)
{
    struct parser before = *parser;
    g_autofree char *name = iec_take_name(parser);
    struct result result = {.pin = instance_find(instance, name)};
    bool is_output = parser_take_symbol(parser, "=>");
    if (!result.pin || (!is_output && !parser_take_symbol(parser, ":=")))
        return parser_refuse(&before, "a parameter of the block, as in IN := or Q =>,");
    /* CODESYS lists the parameters that are not used, too. */
    if (*parser->at == ',' || *parser->at == ')')
        return true;
    if (!is_output) {
        struct value value;
        return terms_parse(frame, parser, &value) &&
               symbol_pass(frame, result.pin, value, before.origin.place);
    }
    result.target = parse_variable(frame, parser);
    g_array_append_val(results, result);
    return result.target != NULL;
}

static bool parse_call(const struct frame *frame, struct parser *parser, const struct symbol *block)
{
    struct place place = parser->origin.place;
    if (!block->instance)
        return refuse_at(frame, place,
                         "'%s' is of type %s, which is neither a supported block nor in this "
                         "file; export that block too, or choose a POU that does without it",
                         block->name, block->type);
    g_autoptr(GArray) results = g_array_new(FALSE, FALSE, sizeof(struct result));
    for (bool has_more = *parser->at != ')'; has_more; has_more = parser_take_symbol(parser, ",")) {
        if (!parse_argument(frame, parser, block->instance, results))
            return false;
    }
    bool called = parser_expect_symbol(parser, ")") && call_instance(frame, block->instance, place);
    for (size_t i = 0; called && i < results->len; i++) {
        struct result result = g_array_index(results, struct result, i);
        called = symbol_write(frame, result.target, symbol_read(frame, result.pin, place), place);
    }
    return called;
}

static bool parse_statement(const struct frame *frame, struct parser *parser)
{
    static const char *const UNSUPPORTED[] = {"CASE",   "FOR",  "WHILE", "REPEAT",
                                              "RETURN", "EXIT", "JMP"};
    for (size_t i = 0; i < G_N_ELEMENTS(UNSUPPORTED); i++) {
        struct place place = parser->origin.place;
        if (parser_take_word(parser, UNSUPPORTED[i]))
            return refuse_at(frame, place, "%s is not supported; write it with IF", UNSUPPORTED[i]);
    }
    if (parser_take_symbol(parser, ";"))
        return true;
    if (parser_take_word(parser, "IF"))
        return parse_if(frame, parser);
    struct symbol *symbol = parse_variable(frame, parser);
    if (!symbol)
        return false;
    parser->origin.owner = symbol->name;
    bool parsed = parser_take_symbol(parser, "(") ? parse_call(frame, parser, symbol)
                                                  : parser_expect_symbol(parser, ":=") &&
                                                        parse_assignment(frame, parser, symbol);
    return parsed && (*parser->at == '\0' || parser_expect_symbol(parser, ";"));
}

static bool parse_statements(const struct frame *frame, struct parser *parser)
{
    if (parser->depth + 1 >= MAX_EXPRESSION_DEPTH)
        return refuse_at(frame, parser->origin.place, "more than %d levels of nesting; unnest them",
                         MAX_EXPRESSION_DEPTH);
    bool parsed = true;
    parser->depth++;
    while (parsed && !is_at_end_of_list(*parser))
        parsed = parse_statement(frame, parser);
    parser->depth--;
    return parsed;
}

bool statements_compile(const struct frame *frame, const char *source, struct place place)
{
    g_autofree char *text = terms_strip_comments(frame, source, place);
    if (!text)
        return false;
    struct scope scope = terms_scope(frame);
    struct parser parser = parser_begin(&IEC_DIALECT, &scope, text, (struct origin){.place = place},
                                        frame->compiler->error);
    return parse_statements(frame, &parser) &&
           (*parser.at == '\0' || parser_refuse(&parser, "a statement"));
}
