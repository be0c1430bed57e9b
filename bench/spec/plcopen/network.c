#include "spec/plcopen/network.h"

#include "base/words.h"
#include "spec/iec/symbols.h"
#include "spec/plcopen/blocks.h"
#include "spec/plcopen/chart.h"

#include <string.h>

enum {
    LONGEST_WIRE = 200, /* elements in series */
    ROW_HEIGHT = 10,    /* elements this close are in one row, and run from left to right */
};

static bool compile_element(struct diagram *diagram, struct element *element);

static const char *modifier(const struct frame *frame, const char *name, const char *ending)
{
    return emit_text(frame->program, "%s%s", name, ending);
}

struct value network_modify(const struct frame *frame, const xmlNode *node, const char *ending,
                            const char *owner, struct value value)
{
    struct origin origin = {xml_place(node), owner};
    const char *edge = xml_attribute(node, modifier(frame, "edge", ending));
    if (xml_flag(node, modifier(frame, "negated", ending)))
        value = value_bool(emit_not(frame->program, value_slot(frame, value, origin.place)));
    if (strcmp(edge, "rising") == 0 || strcmp(edge, "falling") == 0)
        value = value_bool(
            frame_edge(frame, value_slot(frame, value, origin.place), edge[0] == 'r', origin));
    return value;
}

bool network_assign(const struct frame *frame, const xmlNode *name, struct value value)
{
    g_autofree char *text = xml_text(name);
    struct symbol *target = symbol_require(frame, words_trim(text), xml_place(name));
    return target && symbol_write(frame, target, value, xml_place(name));
}

static const xmlNode *operand_of(const struct element *element)
{
    const xmlNode *expression = xml_child(element->node, "expression");
    return expression ? expression : xml_child(element->node, "variable");
}

static bool read_operand(const struct frame *frame, const struct element *element,
                         const char *ending, struct value *value)
{
    if (!code_evaluate(frame, operand_of(element), element->owner, value))
        return false;
    *value = network_modify(frame, element->node, ending, element->owner, *value);
    return true;
}

static bool follow_wire(struct diagram *diagram, const xmlNode *connection, struct value *value)
{
    struct element *source = diagram_source(diagram, connection);
    if (source && xml_is(source->node, "continuation"))
        source = diagram_connector(diagram, source->node);
    if (!source)
        return false;
    const struct frame *frame = diagram->frame;
    if (xml_is(source->node, "inVariable") && operand_of(source))
        return read_operand(frame, source, "", value);
    /* One with a number of its own waits for its turn. */
    if (source->order <= 0 || !xml_is(source->node, "block")) {
        if (!compile_element(diagram, source))
            return false;
    }
    if (xml_is(source->node, "inOutVariable"))
        return read_operand(frame, source, "Out", value);
    if (xml_is(source->node, "block"))
        return block_output(diagram, source, connection, value);
    *value = element_value(frame, source);
    return true;
}

static bool is_blank(const xmlNode *element)
{
    g_autofree char *text = xml_text(element);
    return words_trim(text)[0] == '\0';
}

bool network_is_wired(const xmlNode *sink)
{
    const xmlNode *point = xml_child(sink, "connectionPointIn");
    return xml_child(point, "connection") || !is_blank(xml_child(point, "expression"));
}

bool network_is_left_open(const struct diagram *diagram, const xmlNode *pin)
{
    const xmlNode *wire = xml_child(xml_child(pin, "connectionPointIn"), "connection");
    const struct element *source =
        g_hash_table_lookup(diagram->by_id, xml_attribute(wire, "refLocalId"));
    if (!wire || !source || xml_next(wire, "connection"))
        return !network_is_wired(pin);
    return xml_is(source->node, "inVariable") && is_blank(operand_of(source));
}

bool network_input(struct diagram *diagram, const xmlNode *sink, const char *owner,
                   struct value *value)
{
    const struct frame *frame = diagram->frame;
    struct origin origin = {xml_place(sink), owner};
    const xmlNode *point = xml_child(sink, "connectionPointIn");
    const xmlNode *wire = xml_child(point, "connection");
    if (!network_is_wired(sink))
        return refuse(frame, sink, "nothing leads into this <%s>; wire it or delete it",
                      xml_name(sink));
    if (!wire)
        return code_evaluate(frame, xml_child(point, "expression"), owner, value);
    if (!follow_wire(diagram, wire, value))
        return false;
    for (unsigned count = 2; (wire = xml_next(wire, "connection")); count++) {
        struct value other;
        if (!follow_wire(diagram, wire, &other))
            return false;
        slot_index left = value_slot(frame, *value, origin.place);
        *value = value_bool(emit_gate(
            frame->program, OP_OR, left, value_slot(frame, other, origin.place), origin,
            count == 2 ? "branch 1" : NULL, emit_text(frame->program, "branch %u", count)));
    }
    return true;
}

static bool compile_contact(struct diagram *diagram, struct element *contact)
{
    const struct frame *frame = diagram->frame;
    struct origin origin = {xml_place(contact->node), contact->owner};
    struct value power;
    struct value closed;
    if (!network_input(diagram, contact->node, contact->owner, &power) ||
        !read_operand(frame, contact, "", &closed))
        return false;
    g_autofree char *text = xml_text(operand_of(contact));
    slot_index before = value_slot(frame, power, origin.place);
    slot_index passes = value_slot(frame, closed, origin.place);
    contact->value = value_bool(before == SLOT_TRUE ? passes
                                                    : emit_gate(frame->program, OP_AND, before,
                                                                passes, origin, NULL, text));
    return true;
}

/* A variable on the output of a block is left alone while the block's EN is false. */
static struct frame frame_of_assignment(const struct diagram *diagram, const struct element *sink)
{
    const xmlNode *wire = xml_child(xml_child(sink->node, "connectionPointIn"), "connection");
    const struct element *source = wire ? diagram_source(diagram, wire) : NULL;
    if (xml_is(sink->node, "coil") || !source || !xml_is(source->node, "block") ||
        source->progress != DONE || block_pin_is_eno(source, wire))
        return *diagram->frame;
    return frame_if(diagram->frame, source->enabled);
}

static bool compile_assignment(struct diagram *diagram, struct element *sink)
{
    struct place place = xml_place(sink->node);
    const char *ending = xml_is(sink->node, "inOutVariable") ? "In" : "";
    if (!network_is_wired(sink->node) && !xml_is(sink->node, "coil")) {
        emit_notice(diagram->frame->program, place, "nothing leads into %s, so it assigns nothing",
                    sink->owner);
        return true;
    }
    if (!network_input(diagram, sink->node, sink->owner, &sink->value))
        return false;
    /* CODESYS wires an output that is not used to a nameless variable. */
    if (xml_is(sink->node, "outVariable") && is_blank(operand_of(sink)))
        return true;
    struct frame frame = frame_of_assignment(diagram, sink);
    struct value value = network_modify(&frame, sink->node, ending, sink->owner, sink->value);
    const char *storage = xml_attribute(sink->node, modifier(&frame, "storage", ending));
    if (strcmp(storage, "set") == 0 || strcmp(storage, "reset") == 0) {
        g_autofree char *name = xml_text(operand_of(sink));
        frame = frame_if(&frame, emit_action(frame.program, value_slot(&frame, value, place),
                                             (struct origin){place, sink->owner},
                                             emit_text(frame.program, "%s %s", storage, name)));
        value = value_bool(storage[0] == 's' ? SLOT_TRUE : SLOT_FALSE);
    }
    return network_assign(&frame, operand_of(sink), value);
}

static bool is_assignment(const struct element *element)
{
    return xml_is(element->node, "coil") || xml_is(element->node, "outVariable") ||
           xml_is(element->node, "inOutVariable");
}

static bool compile_by_kind(struct diagram *diagram, struct element *element)
{
    const xmlNode *node = element->node;
    if (xml_is(node, "block"))
        return block_compile(diagram, element);
    if (xml_is(node, "connector"))
        return network_input(diagram, node, element->owner, &element->value);
    if (xml_is(node, "contact") && operand_of(element))
        return compile_contact(diagram, element);
    if (is_assignment(element) && operand_of(element))
        return compile_assignment(diagram, element);
    if (xml_find(node, "ParallelBranch"))
        return refuse(diagram->frame, node,
                      "a branch with short-circuit evaluation is not supported; turn that off");
    element->value = value_bool(SLOT_TRUE);
    return xml_is(node, "leftPowerRail") ||
           refuse(diagram->frame, node,
                  "this <%s> is not supported; use contacts, coils, variables and blocks",
                  xml_name(node));
}

static bool compile_element(struct diagram *diagram, struct element *element)
{
    const struct frame *frame = diagram->frame;
    struct place place = xml_place(element->node);
    if (element->progress != NOT_BEGUN)
        return true;
    if (diagram->depth == LONGEST_WIRE)
        return refuse_at(frame, place, "more than %d elements are in series; split the network",
                         LONGEST_WIRE);
    /* Its value may serve other transitions than the one that asks first. */
    struct frame shared = *frame;
    shared.surely_active = SLOT_FALSE;
    diagram->frame = &shared;
    diagram->depth++;
    element->progress = BEGUN;
    bool compiled = compile_by_kind(diagram, element);
    element->progress = DONE;
    diagram->depth--;
    diagram->frame = frame;
    if (compiled && element->last_value != SLOT_FALSE)
        emit_copy(frame->program, element->last_value,
                  frame_hold(frame, value_slot(frame, element->value, place)));
    return compiled && emit_check_size(frame->program, place, frame->compiler->error);
}

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_height(const void *a, const void *b)
{
    return compare((*(struct element *const *)a)->y, (*(struct element *const *)b)->y);
}

/* The numbered first. Then assignments row by row, and last the blocks that none of them needs. */
static int by_turn(const void *first, const void *second)
{
    const struct element *a = *(struct element *const *)first;
    const struct element *b = *(struct element *const *)second;
    bool has_layout = a->x != 0 || a->y != 0 || b->x != 0 || b->y != 0;
    const int reasons[] = {compare(a->order <= 0, b->order <= 0),
                           compare(a->order, b->order),
                           has_layout ? compare(!is_assignment(a), !is_assignment(b)) : 0,
                           compare(a->y, b->y),
                           compare(a->x, b->x),
                           compare((double)a->index, (double)b->index)};
    for (size_t i = 0; i < G_N_ELEMENTS(reasons); i++) {
        if (reasons[i] != 0)
            return reasons[i];
    }
    return 0;
}

static void sort_by_turn(GPtrArray *elements)
{
    g_ptr_array_sort(elements, by_height);
    for (size_t i = 1; i < elements->len; i++) {
        const struct element *above = g_ptr_array_index(elements, i - 1);
        struct element *element = g_ptr_array_index(elements, i);
        if (element->y - above->y < ROW_HEIGHT)
            element->y = above->y;
    }
    g_ptr_array_sort(elements, by_turn);
}

static bool compile_all(struct diagram *diagram, bool is_in_chart)
{
    /* These do nothing unless a wire asks for their value. */
    static const char *const PASSIVE[] = {"inVariable", "contact", "connector", "continuation",
                                          NULL};
    g_autoptr(GPtrArray) active = g_ptr_array_new();
    for (size_t i = 0; i < diagram->elements->len; i++) {
        struct element *element = g_ptr_array_index(diagram->elements, i);
        if (words_find(PASSIVE, xml_name(element->node)) < 0 &&
            !(is_in_chart && chart_owns(element->node)))
            g_ptr_array_add(active, element);
    }
    sort_by_turn(active);
    for (size_t i = 0; i < active->len; i++) {
        if (!compile_element(diagram, g_ptr_array_index(active, i)))
            return false;
    }
    return true;
}

bool network_finish(struct diagram *diagram)
{
    return compile_all(diagram, true);
}

bool network_compile(const struct frame *frame, const xmlNode *language)
{
    g_autoptr(Diagram) diagram = diagram_read(frame, language);
    return diagram && compile_all(diagram, false);
}
