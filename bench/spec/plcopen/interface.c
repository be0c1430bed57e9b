#include "spec/plcopen/interface.h"

#include "base/words.h"
#include "spec/st/literal.h"

#include <string.h>

static const struct type *read_type(struct pool *pool, const xmlNode *holder);

/* Editors let a time do without its T#. */
static const struct expression *read_attribute(struct pool *pool, const xmlNode *node,
                                               const char *name)
{
    struct error ignored;
    const char *text = xml_attribute(node, name);
    struct cursor start = cursor_begin(text, xml_place(node), pool, &ignored);
    struct cursor cursor = start;
    const struct expression *value = parse_initial_value(&cursor);
    if (value && *cursor.at == '\0')
        return value;
    cursor = start;
    value = parse_duration(&cursor, strlen(cursor.at));
    if (value)
        return value;
    struct expression *unreadable = expression_begin(&start, EXPRESSION_FOREIGN);
    unreadable->name = "unreadable";
    return unreadable;
}

/* NULL for none. */
static const struct expression *read_value(struct pool *pool, const xmlNode *holder)
{
    const xmlNode *value = xml_child(holder, NULL);
    if (!value || xml_is(value, "simpleValue"))
        return *words_skip_blanks(xml_attribute(value, "value"))
                   ? read_attribute(pool, value, "value")
                   : NULL;
    struct expression *list = pool_make(pool, struct expression);
    struct operand **end = &list->operands;
    list->kind = xml_is(value, "arrayValue") ? EXPRESSION_ARRAY : EXPRESSION_STRUCTURE;
    list->place = xml_place(value);
    for (const xmlNode *item = xml_child(value, "value"); item; item = xml_next(item, "value")) {
        *end = pool_make(pool, struct operand);
        **end = (struct operand){
            xml_place(item), .name = xml_attribute(item, "member"),
            .repeats = (uint64_t)CLAMP(xml_number(item, "repetitionValue") - 1, 0, UINT32_MAX),
            .value = read_value(pool, item)};
        end = &(*end)->next;
    }
    return list;
}

static struct range *read_ranges(struct pool *pool, const xmlNode *first)
{
    struct range *ranges = NULL;
    struct range **end = &ranges;
    for (const xmlNode *each = first; each; each = xml_next(each, xml_name(first))) {
        *end = pool_make(pool, struct range);
        (*end)->low = read_attribute(pool, each, "lower");
        (*end)->high = read_attribute(pool, each, "upper");
        end = &(*end)->next;
    }
    return ranges;
}

static struct declaration *read_enumerated(struct pool *pool, const xmlNode *values)
{
    struct declaration *first = NULL;
    struct declaration **end = &first;
    for (const xmlNode *each = xml_child(values, "value"); each; each = xml_next(each, "value")) {
        *end = pool_make(pool, struct declaration);
        **end = (struct declaration){
            xml_attribute(each, "name"), xml_place(each),
            .initial = *xml_attribute(each, "value") ? read_attribute(pool, each, "value") : NULL};
        end = &(*end)->next;
    }
    return first;
}

static const struct type *read_type(struct pool *pool, const xmlNode *holder)
{
    const xmlNode *node = xml_child(holder, NULL);
    const xmlNode *base = xml_child(node, "baseType");
    struct type *type = pool_make(pool, struct type);
    if (xml_is(node, "array")) {
        *type = (struct type){TYPE_ARRAY, .ranges = read_ranges(pool, xml_child(node, "dimension")),
                              .element = read_type(pool, base)};
    } else if (xml_is(node, "struct")) {
        *type = (struct type){TYPE_STRUCTURE,
                              .members = interface_read_list(pool, node, SECTION_LOCAL)};
    } else if (xml_is(node, "enum")) {
        *type = (struct type){TYPE_ENUMERATION, base ? read_type(pool, base)->name : NULL,
                              .members = read_enumerated(pool, xml_child(node, "values"))};
    } else if (g_str_has_prefix(xml_name(node), "subrange")) {
        *type = (struct type){TYPE_NAMED, xml_name(xml_child(base, NULL)),
                              .ranges = read_ranges(pool, xml_child(node, "range"))};
    } else {
        type->name = xml_is(node, "derived") ? xml_attribute(node, "name")
                                             : pool_keep(pool, g_ascii_strup(xml_name(node), -1));
    }
    return type;
}

struct declaration *interface_read_declaration(struct pool *pool, const xmlNode *node)
{
    struct declaration *declaration = pool_make(pool, struct declaration);
    *declaration = (struct declaration){
        .name = xml_attribute(node, "name"),
        .place = xml_place(node),
        .type = read_type(pool, xml_child(node, xml_is(node, "dataType") ? "baseType" : "type")),
        .initial = read_value(pool, xml_child(node, "initialValue")),
        .address = *xml_attribute(node, "address") ? xml_attribute(node, "address") : NULL,
    };
    return declaration;
}

struct declaration *interface_read_list(struct pool *pool, const xmlNode *list,
                                        enum section section)
{
    struct declaration *first = NULL;
    struct declaration **end = &first;
    bool is_constant =
        xml_flag(list, "constant") && section != SECTION_EXTERNAL && section != SECTION_IN_OUT;
    for (const xmlNode *each = xml_child(list, "variable"); each;
         each = xml_next(each, "variable")) {
        *end = interface_read_declaration(pool, each);
        (*end)->section = is_constant ? SECTION_CONSTANT : section;
        (*end)->is_retained = xml_flag(list, "retain") || xml_flag(list, "persistent");
        end = &(*end)->next;
    }
    return first;
}

void interface_read(struct pool *pool, const xmlNode *interface, struct pou *pou)
{
    static const char *const LISTS[] = {
        [SECTION_LOCAL] = "localVars",       [SECTION_INPUT] = "inputVars",
        [SECTION_OUTPUT] = "outputVars",     [SECTION_IN_OUT] = "inOutVars",
        [SECTION_TEMPORARY] = "tempVars",    [SECTION_CONSTANT] = "",
        [SECTION_EXTERNAL] = "externalVars", NULL};
    struct declaration **end = &pou->variables;
    if (xml_child(interface, "returnType"))
        pou->result = read_type(pool, xml_child(interface, "returnType"));
    for (const xmlNode *list = xml_child(interface, NULL); list; list = xml_next(list, NULL)) {
        int section = words_find(LISTS, xml_name(list));
        if (section >= 0)
            *end = interface_read_list(pool, list, (enum section)section);
        while (*end)
            end = &(*end)->next;
    }
}
