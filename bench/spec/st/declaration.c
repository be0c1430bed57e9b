#include "spec/st/declaration.h"

#include "base/words.h"
#include "spec/st/comments.h"

#include <string.h>

static const struct {
    const char *word;
    enum section section;
} LISTS[] = {
    {"VAR", SECTION_LOCAL},
    {"VAR_GLOBAL", SECTION_LOCAL},
    {"VAR_INPUT", SECTION_INPUT},
    {"VAR_OUTPUT", SECTION_OUTPUT},
    {"VAR_IN_OUT", SECTION_IN_OUT},
    {"VAR_TEMP", SECTION_TEMPORARY},
    {"VAR_EXTERNAL", SECTION_EXTERNAL},
};

static bool parse_declarations(struct cursor *cursor, struct declaration model, const char *closing,
                               struct declaration ***end);

static struct declaration *append(struct cursor *cursor, struct declaration model,
                                  struct declaration ***end)
{
    model.place = cursor->place;
    model.name = cursor_expect_name(cursor, "a name");
    if (!model.name || !name_check(model.name, model.place, cursor->error))
        return NULL;
    struct declaration *declaration = **end =
        pool_keep(cursor->pool, g_memdup2(&model, sizeof model));
    *end = &declaration->next;
    return declaration;
}

static bool parse_enumeration(struct cursor *cursor, struct type *type)
{
    struct declaration **end = &type->members;
    type->kind = TYPE_ENUMERATION;
    do {
        struct declaration *value = append(cursor, (struct declaration){0}, &end);
        if (!value || (cursor_take(cursor, ":=") && !(value->initial = parse_expression(cursor))))
            return false;
    } while (cursor_take(cursor, ",") && !cursor_is_at(cursor, ")"));
    if (!cursor_expect(cursor, ")"))
        return false;
    /* CODESYS names the base type last. */
    if (word_length(cursor->at) > 0 && !cursor_is_at(cursor, "END_TYPE"))
        type->name = cursor_take_text(cursor, word_length(cursor->at));
    return true;
}

static bool parse_array(struct cursor *cursor, struct type *type)
{
    type->kind = TYPE_ARRAY;
    if (!cursor_expect(cursor, "["))
        return false;
    if (cursor_is_at(cursor, "*")) {
        *type = (struct type){TYPE_FOREIGN, .name = "ARRAY[*]"};
        cursor_advance(cursor, strcspn(cursor->at, "]"));
    } else if (!parse_ranges(cursor, &type->ranges)) {
        return false;
    }
    return cursor_expect(cursor, "]") && cursor_expect(cursor, "OF") &&
           (type->element = parse_type(cursor)) != NULL;
}

/* After "INT (": whether a subrange follows, or the values of an enumeration. */
static bool is_at_subrange(const struct cursor *cursor)
{
    g_autofree char *inside = g_strndup(cursor->at, strcspn(cursor->at, ");"));
    return strstr(inside, "..") != NULL;
}

static bool parse_named(struct cursor *cursor, struct type *type)
{
    size_t length = word_length(cursor->at);
    while (length > 0 && cursor->at[length] == '.' && word_length(cursor->at + length + 1) > 0)
        length += 1 + word_length(cursor->at + length + 1);
    if (length == 0)
        return cursor_refuse(cursor, "a type");
    type->name = cursor_take_text(cursor, length);
    if (words_find(KEYWORDS("STRING", "WSTRING"), type->name) >= 0 &&
        cursor_is_at_any(cursor, KEYWORDS("[", "("))) {
        cursor_advance(cursor, strcspn(cursor->at, "])"));
        return cursor_take(cursor, "]") || cursor_expect(cursor, ")");
    }
    if (cursor_take(cursor, "R_EDGE") || cursor_take(cursor, "F_EDGE"))
        *type = (struct type){TYPE_FOREIGN, .name = "BOOL with R_EDGE or F_EDGE"};
    if (!cursor_take(cursor, "(") || cursor_take(cursor, ")"))
        return true;
    return is_at_subrange(cursor)
               ? parse_ranges(cursor, &type->ranges) && cursor_expect(cursor, ")")
               : parse_enumeration(cursor, type);
}

static bool parse_indirection(struct cursor *cursor, struct type *type)
{
    bool is_reference = cursor_is_at(cursor, "REFERENCE");
    cursor_advance(cursor, word_length(cursor->at));
    (void)cursor_take(cursor, "TO");
    const struct type *target = parse_type(cursor);
    type->kind = TYPE_FOREIGN;
    type->name = pool_text(cursor->pool, "%s TO %.60s", is_reference ? "REFERENCE" : "POINTER",
                           target && target->name ? target->name : "ARRAY");
    return target != NULL;
}

static bool parse_type_into(struct cursor *cursor, struct type *type)
{
    struct declaration **members = &type->members;
    if (cursor_take(cursor, "("))
        return parse_enumeration(cursor, type);
    if (cursor_take(cursor, "ARRAY"))
        return parse_array(cursor, type);
    if (cursor_is_at_any(cursor, KEYWORDS("POINTER", "REFERENCE", "REF_TO")))
        return parse_indirection(cursor, type);
    if (cursor_take(cursor, "UNION")) {
        *type = (struct type){TYPE_FOREIGN, .name = "UNION"};
        return parse_declarations(cursor, (struct declaration){0}, "END_UNION", &members);
    }
    if (!cursor_take(cursor, "STRUCT"))
        return parse_named(cursor, type);
    type->kind = TYPE_STRUCTURE;
    return parse_declarations(cursor, (struct declaration){0}, "END_STRUCT", &members);
}

const struct type *parse_type(struct cursor *cursor)
{
    struct type *type = pool_make(cursor->pool, struct type);
    bool parsed = cursor_descend(cursor) && parse_type_into(cursor, type);
    cursor->depth--;
    return parsed ? type : NULL;
}

static bool parse_address(struct cursor *cursor, struct declaration *declaration)
{
    if (!cursor_take(cursor, "AT"))
        return true;
    size_t length = strspn(cursor->at, "%.*" G_CSET_DIGITS G_CSET_A_2_Z G_CSET_a_2_z);
    if (*cursor->at != '%')
        return cursor_refuse(cursor, "an address, such as %IX0.0,");
    declaration->address = cursor_take_text(cursor, length);
    return true;
}

/* The standard lets a located variable do without a name. */
static bool parse_names(struct cursor *cursor, struct declaration model, struct declaration ***end)
{
    do {
        struct cursor name = *cursor;
        bool is_nameless = cursor_is_at(cursor, "AT %");
        struct declaration *declaration = append(is_nameless ? &name : cursor, model, end);
        if (!declaration || !parse_address(cursor, declaration))
            return false;
        if (is_nameless)
            declaration->name = declaration->address;
    } while (cursor_take(cursor, ","));
    return true;
}

/* From "a, b" up to the semicolon. */
static bool parse_declaration(struct cursor *cursor, struct declaration model,
                              struct declaration ***end)
{
    struct declaration **first = *end;
    if (!parse_names(cursor, model, end))
        return false;
    const char *parent =
        cursor_take(cursor, "EXTENDS") ? cursor_expect_name(cursor, "a type") : NULL;
    const struct type *type = cursor_expect(cursor, ":") ? parse_type(cursor) : NULL;
    const struct expression *initial = NULL;
    if (!type || (cursor_take(cursor, ":=") && !(initial = parse_initial_value(cursor))))
        return false;
    if (parent) {
        static const struct type EXTENDED = {TYPE_FOREIGN, .name = "STRUCT with EXTENDS"};
        type = &EXTENDED;
    }
    for (struct declaration *each = *first; each; each = each->next) {
        each->type = type;
        each->initial = initial;
    }
    return type->members || cursor_is_at(cursor, "END_TYPE") || cursor_expect(cursor, ";");
}

static bool parse_declarations(struct cursor *cursor, struct declaration model, const char *closing,
                               struct declaration ***end)
{
    while (!cursor_take(cursor, closing)) {
        if (*cursor->at == '\0')
            return cursor_refuse(cursor, closing);
        if (pragma_length(cursor->at) > 0)
            return error_at(cursor->error, cursor->place,
                            "this pragma is not supported among declarations; remove it");
        if (!cursor_take(cursor, ";") && !parse_declaration(cursor, model, end))
            return false;
    }
    return true;
}

bool variables_are_next(const struct cursor *cursor)
{
    return cursor_is_at_any(cursor, KEYWORDS("VAR", "VAR_GLOBAL", "VAR_INPUT", "VAR_OUTPUT",
                                             "VAR_IN_OUT", "VAR_TEMP", "VAR_EXTERNAL", "VAR_STAT",
                                             "VAR_INST", "VAR_ACCESS", "VAR_CONFIG"));
}

static void take_qualifiers(struct cursor *cursor, struct declaration *model)
{
    while (cursor_is_at_any(cursor, KEYWORDS("CONSTANT", "RETAIN", "PERSISTENT", "NON_RETAIN"))) {
        model->is_retained |= cursor_is_at_any(cursor, KEYWORDS("RETAIN", "PERSISTENT"));
        if (cursor_is_at(cursor, "CONSTANT") && model->section == SECTION_LOCAL)
            model->section = SECTION_CONSTANT;
        cursor_advance(cursor, word_length(cursor->at));
    }
}

bool parse_variables(struct cursor *cursor, struct declaration ***end)
{
    struct declaration model = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(LISTS); i++) {
        if (!cursor_take(cursor, LISTS[i].word))
            continue;
        model.section = LISTS[i].section;
        take_qualifiers(cursor, &model);
        return parse_declarations(cursor, model, "END_VAR", end);
    }
    return error_at(cursor->error, cursor->place, "%.*s is not supported; use VAR or VAR_GLOBAL",
                    (int)word_length(cursor->at), cursor->at);
}

bool parse_types(struct cursor *cursor, struct declaration ***end)
{
    return parse_declarations(cursor, (struct declaration){0}, "END_TYPE", end);
}
