#include "spec/plcopen/diagram.h"

#include "base/words.h"

struct value element_value(const struct frame *frame, struct element *element)
{
    if (element->progress == DONE)
        return element->value;
    if (element->last_value == SLOT_FALSE)
        element->last_value =
            emit_variable(frame->program, element->owner, xml_place(element->node))->slot;
    return value_bool(emit(frame->program, OP_COPY, element->last_value, SLOT_FALSE));
}

static bool add_element(struct diagram *diagram, const xmlNode *node)
{
    const struct frame *frame = diagram->frame;
    const char *id = xml_attribute(node, "localId");
    const char *kind = xml_is(node, "block") ? xml_attribute(node, "typeName") : xml_name(node);
    const xmlNode *position = xml_child(node, "position");
    struct element *element = g_new(struct element, 1);
    *element = (struct element){
        .node = node,
        .owner = frame_qualify(frame, emit_text(frame->program, "%s %s", kind, id)),
        .index = diagram->elements->len,
        .order = xml_number(node, "executionOrderId"),
        .x = xml_number(position, "x"),
        .y = xml_number(position, "y"),
    };
    g_ptr_array_add(diagram->elements, element);
    if (!g_hash_table_insert(diagram->by_id, (void *)id, element))
        return refuse(frame, node, "two elements have the localId '%s'; export the project again",
                      id);
    const char *name = xml_attribute(node, "name");
    if (xml_is(node, "connector") &&
        !g_hash_table_insert(diagram->connectors, words_fold(name), element))
        return refuse(frame, node, "two connectors are called '%s'; rename one", name);
    return true;
}

/*
 * CODESYS begins each FBD with its editor's settings, and marks parallel branches that hold a
 * block. The wires say all about those, unless one branch short-circuits the others.
 */
static bool is_decoration(const xmlNode *node)
{
    if (xml_is(node, "vendorElement")) {
        g_autofree char *type = xml_text(xml_find(node, "ElementType"));
        return words_equal(words_trim(type), "networktitle") || xml_find(node, "fbdattributes") ||
               words_equal(xml_attribute(xml_find(node, "ParallelBranch"), "mode"), "seq");
    }
    return xml_is(node, "comment") || xml_is(node, "rightPowerRail") || xml_is(node, "label");
}

struct diagram *diagram_read(const struct frame *frame, const xmlNode *language)
{
    g_autoptr(Diagram) diagram = g_new0(struct diagram, 1);
    diagram->frame = frame;
    diagram->elements = g_ptr_array_new_with_free_func(g_free);
    diagram->by_id = g_hash_table_new(g_str_hash, g_str_equal);
    diagram->connectors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const xmlNode *node = xml_child(language, NULL); node; node = xml_next(node, NULL)) {
        if (!is_decoration(node) && !add_element(diagram, node))
            return NULL;
    }
    return g_steal_pointer(&diagram);
}

void diagram_free(struct diagram *diagram)
{
    if (!diagram)
        return;
    g_ptr_array_unref(diagram->elements);
    g_hash_table_unref(diagram->by_id);
    g_hash_table_unref(diagram->connectors);
    g_free(diagram);
}

struct element *diagram_source(const struct diagram *diagram, const xmlNode *connection)
{
    const char *id = xml_attribute(connection, "refLocalId");
    struct element *source = g_hash_table_lookup(diagram->by_id, id);
    if (!source)
        error_format_at(diagram->frame->compiler->error, xml_place(connection),
                        "a wire comes from '%s', which is no element; redraw it", id);
    return source;
}

struct element *diagram_connector(const struct diagram *diagram, const xmlNode *continuation)
{
    const char *name = xml_attribute(continuation, "name");
    g_autofree char *key = words_fold(name);
    struct element *connector = g_hash_table_lookup(diagram->connectors, key);
    if (!connector)
        error_format_at(diagram->frame->compiler->error, xml_place(continuation),
                        "the continuation '%s' has no connector; add one", name);
    return connector;
}
