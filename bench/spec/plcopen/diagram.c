#include "spec/plcopen/diagram.h"

#include "base/words.h"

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
    if (!g_hash_table_insert(diagram->by_id, (void *)id, element)) {
        refuse(frame, node, "two elements have the localId '%s'; export the project again", id);
        return false;
    }
    const char *name = xml_attribute(node, "name");
    if (xml_is(node, "connector") &&
        !g_hash_table_insert(diagram->connectors, words_fold(name), element)) {
        refuse(frame, node, "two connectors are called '%s'; rename one", name);
        return false;
    }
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
    diagram->statement = 1;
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
        refuse(diagram->frame, connection, "a wire comes from '%s', which is no element; redraw it",
               id);
    if (!source || !xml_is(source->node, "continuation"))
        return source;
    const char *name = xml_attribute(source->node, "name");
    g_autofree char *key = words_fold(name);
    struct element *connector = g_hash_table_lookup(diagram->connectors, key);
    if (!connector)
        refuse(diagram->frame, source->node, "the continuation '%s' has no connector; add one",
               name);
    return connector;
}

struct kept_value {
    slot_index slot;
    enum number_type type;
};

/* Its type is known only once it has been compiled, which the trial did. Until then it is a
 * literal. */
static enum number_type type_of_output(const struct frame *frame, const xmlNode *node,
                                       const char *output)
{
    const struct compiler *trial = compiler_of(frame)->trial;
    const void *noted =
        trial && output[0] == '\0' ? g_hash_table_lookup(trial->wire_types, node) : NULL;
    if (output[0] != '\0' || xml_is(node, "contact") || xml_is(node, "coil"))
        return NUMBER_NONE;
    return noted ? (enum number_type)(GPOINTER_TO_UINT(noted) - 1) : NUMBER_WHOLE_LITERAL;
}

static struct kept_value *kept_value_of(const struct frame *frame, const xmlNode *node,
                                        const char *output)
{
    return frame_state(frame, struct kept_value, "wire %p %s", (const void *)node, output);
}

struct value diagram_last_value(const struct frame *frame, const xmlNode *node, const char *output,
                                const char *owner)
{
    struct program *program = frame->program;
    struct kept_value *kept = kept_value_of(frame, node, output);
    if (kept->slot == SLOT_FALSE) {
        *kept = (struct kept_value){emit_variable(program, owner, xml_place(node))->slot,
                                    type_of_output(frame, node, output)};
        emit_slot_type(program, kept->slot, kept->type);
    }
    return value_in_slot(
        emit_typed(program, (struct instruction){OP_COPY, kept->type, .a = kept->slot}),
        kept->type);
}

void diagram_keep_value(const struct frame *frame, const xmlNode *node, const char *output,
                        struct value value)
{
    const struct kept_value *kept = kept_value_of(frame, node, output);
    struct compiler *compiler = compiler_of(frame);
    if (!compiler->trial && output[0] == '\0' && value.kind == VALUE_PLAIN)
        g_hash_table_insert(compiler->wire_types, (void *)node, GUINT_TO_POINTER(value.type + 1));
    if (kept->slot == SLOT_FALSE)
        return;
    if (compiler->trial || value.kind == VALUE_COMPOUND)
        value = value_fit(frame, value, kept->type, "a wire that leads backwards", xml_place(node));
    frame_store(frame, kept->slot, value_slot(frame, value));
}
