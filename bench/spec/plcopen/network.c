#include "spec/plcopen/network.h"

#include "base/words.h"
#include "spec/expression/operators.h"
#include "spec/plcopen/blocks.h"
#include "spec/plcopen/chart_layout.h"
#include "spec/plcopen/turns.h"

#include <string.h>

enum {
    LONGEST_WIRE = 200 /* elements in series */
};

static void compile_element(struct diagram *diagram, struct element *element);

static struct frame frame_of(const struct diagram *diagram, const char *owner)
{
    struct frame frame = *diagram->frame;
    frame.owner = owner;
    return frame;
}

static const char *modifier(const xmlNode *node, const char *name, const char *ending)
{
    g_autofree char *attribute = g_strconcat(name, ending, NULL);
    return xml_attribute(node, attribute);
}

static bool has_edge(const xmlNode *node, const char *ending)
{
    return words_find(KEYWORDS("rising", "falling"), modifier(node, "edge", ending)) >= 0;
}

static struct value apply_edge(const struct diagram *diagram, const xmlNode *node,
                               const char *ending, const struct element *element,
                               struct value value)
{
    const struct frame *frame = diagram->frame;
    struct origin origin = {xml_place(node), element->owner};
    if (diagram->is_only_read)
        return diagram_last_value(frame, node, "edge", element->owner);
    slot_index *memory = frame_state(frame, slot_index, "edge %p %s %u", (const void *)node, ending,
                                     element->readings);
    value = value_of_bool(edge_call_written(
        frame, memory, modifier(node, "edge", ending)[0] == 'r' ? EDGE_R_TRIG : EDGE_F_TRIG,
        value_condition(frame, value, origin.place), origin));
    diagram_keep_value(frame, node, "edge", value);
    return value;
}

struct value network_modify(const struct diagram *diagram, const xmlNode *node, const char *ending,
                            const struct element *element, struct value value)
{
    bool is_box =
        xml_is(node, "inVariable") || xml_is(node, "outVariable") || xml_is(node, "inOutVariable");
    if (words_find(KEYWORDS("true", "1"), modifier(node, "negated", ending)) >= 0 &&
        !(is_box && frame_has(diagram->frame, TRAIT_VARIABLES_ARE_NEVER_NEGATED, xml_place(node))))
        value = operate_not(diagram->frame, value, xml_place(node));
    return has_edge(node, ending) ? apply_edge(diagram, node, ending, element, value) : value;
}

const xmlNode *element_operand(const struct element *element)
{
    const xmlNode *expression = xml_child(element->node, "expression");
    return expression ? expression : xml_child(element->node, "variable");
}

bool element_is_assignment(const struct element *element)
{
    return xml_is(element->node, "coil") || xml_is(element->node, "outVariable") ||
           xml_is(element->node, "inOutVariable");
}

static struct value read_operand(const struct diagram *diagram, const struct element *element,
                                 const char *ending)
{
    struct frame frame = frame_of(diagram, element->owner);
    if (!element_operand(element)) {
        refuse(&frame, element->node, "this <%s> names no variable; give it one",
               xml_name(element->node));
        return value_refused();
    }
    return network_modify(diagram, element->node, ending, element,
                          code_evaluate(&frame, element_operand(element)));
}

static struct value pass_contact(struct diagram *diagram, const struct element *contact)
{
    const struct frame *frame = diagram->frame;
    struct origin origin = {xml_place(contact->node), contact->owner};
    slot_index before =
        value_condition(frame, network_input(diagram, contact->node, contact->owner), origin.place);
    slot_index passes = value_condition(frame, read_operand(diagram, contact, ""), origin.place);
    g_autofree char *text = xml_text(element_operand(contact));
    return value_of_bool(before == SLOT_TRUE ? passes
                                             : emit_gate(frame->program, OP_AND, before, passes,
                                                         origin, NULL, text));
}

static bool go_upstream(struct diagram *diagram, const struct element *element)
{
    if (diagram->depth == LONGEST_WIRE)
        refuse(diagram->frame, element->node,
               "more than %d elements are in series; split the network", LONGEST_WIRE);
    bool may_go =
        diagram->depth < LONGEST_WIRE && frame_spend(diagram->frame, 1, xml_place(element->node));
    diagram->depth += may_go;
    return may_go;
}

/* What a contact, a coil or a connector lets through just now. A coil is not assigned. */
static struct value read_again(struct diagram *diagram, struct element *element)
{
    if (element->read_in == diagram->statement || !go_upstream(diagram, element))
        return element->value;
    element->read_in = diagram->statement;
    element->readings += xml_is(element->node, "contact");
    element->value = xml_is(element->node, "contact")
                         ? pass_contact(diagram, element)
                         : network_input(diagram, element->node, element->owner);
    diagram->depth--;
    return element->value;
}

static bool is_read_again(const struct diagram *diagram, const struct element *source)
{
    bool is_coil = xml_is(source->node, "coil");
    if (source->progress == BEGUN || (source->progress == NOT_BEGUN && !is_coil))
        return false;
    return (is_coil || xml_is(source->node, "contact") || xml_is(source->node, "connector")) &&
           frame_has(diagram->frame, TRAIT_CONTACTS_READ_AGAIN, xml_place(source->node));
}

/* One with a number of its own waits for its turn, unless the dialect lets a variable call it. */
static void pull_block(struct diagram *diagram, struct element *block)
{
    if (block->progress == NOT_BEGUN && !diagram->pulls_no_block &&
        (block->order <= 0 ||
         frame_has(diagram->frame, TRAIT_NUMBERED_BLOCKS_RUN_ALONE, xml_place(block->node))))
        compile_element(diagram, block);
}

/* OpenPLC's editor joins the branches before such a coil by AND. */
static void warn_of_editor_bug(const struct frame *frame, const struct element *coil)
{
    const struct dialect *dialect = frame->compilation->dialect;
    const xmlNode *wire = xml_child(xml_child(coil->node, "connectionPointIn"), "connection");
    bool may_be_openplc = dialect->is_chosen ? dialect->has[TRAIT_CONTACTS_READ_AGAIN]
                                             : !compiler_of(frame)->library->is_from_codesys;
    if (may_be_openplc && xml_next(wire, "connection"))
        emit_notice(frame->program, xml_place(coil->node),
                    "a bug of OpenPLC's editor joins the branches before this coil by AND, for "
                    "whatever comes "
                    "after it; it is read as drawn, so give the .st file that the editor "
                    "generates, or give "
                    "the coil a branch of its own");
}

static struct value follow_wire(struct diagram *diagram, const xmlNode *connection)
{
    struct element *source = diagram_source(diagram, connection);
    if (!source)
        return value_refused();
    if (xml_is(source->node, "inVariable"))
        return read_operand(diagram, source, "");
    if (xml_is(source->node, "block")) {
        pull_block(diagram, source);
        return block_output(diagram, source, connection);
    }
    if (xml_is(source->node, "coil"))
        warn_of_editor_bug(diagram->frame, source);
    if (is_read_again(diagram, source))
        return read_again(diagram, source);
    bool is_variable = xml_is(source->node, "inOutVariable");
    if (!is_variable ||
        (source->progress == NOT_BEGUN && !diagram->is_only_read &&
         !frame_has(diagram->frame, TRAIT_VARIABLES_READ_AS_THEY_STAND, xml_place(source->node))))
        compile_element(diagram, source);
    if (is_variable)
        return read_operand(diagram, source, "Out");
    return source->progress == DONE
               ? source->value
               : diagram_last_value(diagram->frame, source->node, "", source->owner);
}

bool network_is_wired(const xmlNode *sink)
{
    const xmlNode *point = xml_child(sink, "connectionPointIn");
    return xml_child(point, "connection") || !code_is_blank(xml_child(point, "expression"));
}

bool network_is_left_open(const struct diagram *diagram, const xmlNode *pin)
{
    const xmlNode *wire = xml_child(xml_child(pin, "connectionPointIn"), "connection");
    const struct element *source =
        g_hash_table_lookup(diagram->by_id, xml_attribute(wire, "refLocalId"));
    if (!wire || !source || xml_next(wire, "connection"))
        return !network_is_wired(pin);
    return xml_is(source->node, "inVariable") && code_is_blank(element_operand(source));
}

struct value network_input(struct diagram *diagram, const xmlNode *sink, const char *owner)
{
    struct frame frame = frame_of(diagram, owner);
    const xmlNode *point = xml_child(sink, "connectionPointIn");
    const xmlNode *wire = xml_child(point, "connection");
    if (!network_is_wired(sink)) {
        refuse(&frame, sink, "nothing leads into this <%s>; wire it or delete it", xml_name(sink));
        return value_refused();
    }
    if (!wire)
        return code_evaluate(&frame, xml_child(point, "expression"));
    struct value value = follow_wire(diagram, wire);
    for (unsigned count = 2; (wire = xml_next(wire, "connection")); count++) {
        const char *const texts[] = {count == 2 ? "branch 1" : NULL,
                                     emit_text(frame.program, "branch %u", count)};
        value = operate_logic(&frame, OPERATOR_OR, value, follow_wire(diagram, wire),
                              xml_place(sink), texts);
    }
    return value;
}

struct reference network_reference(struct diagram *diagram, const xmlNode *pin)
{
    const xmlNode *point = xml_child(pin, "connectionPointIn");
    const xmlNode *wire = xml_child(point, "connection");
    struct element *source = wire ? diagram_source(diagram, wire) : NULL;
    if (source && xml_is(source->node, "block")) {
        pull_block(diagram, source);
        return block_output_reference(diagram, source, wire);
    }
    const xmlNode *name = !wire ? xml_child(point, "expression")
                          : source && g_str_has_suffix(xml_name(source->node), "Variable")
                              ? element_operand(source)
                              : NULL;
    const struct expression *designator = name ? code_parse_inside(diagram->frame, name) : NULL;
    if (!name)
        refuse(diagram->frame, pin, "an in-out pin needs a variable; wire one to it");
    return designator ? reference_resolve(diagram->frame, designator) : (struct reference){0};
}

/* A variable on the output of a block is left alone while the block's EN is false. */
static struct frame frame_of_assignment(const struct diagram *diagram, const struct element *sink)
{
    struct frame frame = frame_of(diagram, sink->owner);
    const xmlNode *wire = xml_child(xml_child(sink->node, "connectionPointIn"), "connection");
    const struct element *source = wire ? diagram_source(diagram, wire) : NULL;
    if (xml_is(sink->node, "coil") || !source || !xml_is(source->node, "block") ||
        source->progress != DONE || source->enabled == SLOT_TRUE)
        return frame;
    bool is_always_assigned =
        block_pin_is_eno(source, wire) &&
        !frame_has(&frame, TRAIT_ENO_IS_ASSIGNED_ONLY_IF_TRUE, xml_place(sink->node));
    return is_always_assigned ? frame : frame_if(&frame, source->eno);
}

static void assign(struct diagram *diagram, const struct element *sink)
{
    const struct frame *outer = diagram->frame;
    struct place place = xml_place(sink->node);
    const char *ending = xml_is(sink->node, "inOutVariable") ? "In" : "";
    const char *storage = modifier(sink->node, "storage", ending);
    struct frame frame = frame_of_assignment(diagram, sink);
    diagram->frame = &frame;
    struct value value = network_modify(diagram, sink->node, ending, sink, sink->value);
    diagram->frame = outer;
    if (strcmp(storage, "set") == 0 || strcmp(storage, "reset") == 0) {
        g_autofree char *name = xml_text(element_operand(sink));
        frame = frame_if(&frame, emit_action(frame.program, value_condition(&frame, value, place),
                                             frame_origin(&frame, place),
                                             emit_text(frame.program, "%s %s", storage, name)));
        value = value_of_bool(storage[0] == 's' ? SLOT_TRUE : SLOT_FALSE);
    }
    code_assign(&frame, element_operand(sink), value);
}

static void compile_assignment(struct diagram *diagram, struct element *sink)
{
    if (!network_is_wired(sink->node)) {
        if (!xml_is(sink->node, "inOutVariable"))
            emit_notice(diagram->frame->program, xml_place(sink->node),
                        "nothing leads into %s, so it assigns nothing", sink->owner);
        return;
    }
    bool pulls_no_block = diagram->pulls_no_block;
    diagram->statement++;
    diagram->pulls_no_block = diagram->is_only_read;
    sink->value = network_input(diagram, sink->node, sink->owner);
    /* CODESYS wires an output that is not used to a nameless variable. */
    if (!xml_is(sink->node, "outVariable") || !code_is_blank(element_operand(sink)))
        assign(diagram, sink);
    diagram->statement++;
    diagram->pulls_no_block = pulls_no_block;
}

static void compile_by_kind(struct diagram *diagram, struct element *element)
{
    const xmlNode *node = element->node;
    if (xml_is(node, "block"))
        block_compile(diagram, element);
    else if (xml_is(node, "connector"))
        element->value = network_input(diagram, node, element->owner);
    else if (xml_is(node, "contact"))
        element->value = pass_contact(diagram, element);
    else if (element_is_assignment(element) && element_operand(element))
        compile_assignment(diagram, element);
    else if (xml_is(node, "leftPowerRail"))
        element->value = value_of_bool(SLOT_TRUE);
    else if (xml_find(node, "ParallelBranch"))
        refuse(diagram->frame, node,
               "a branch with short-circuit evaluation is not supported; turn that off");
    else
        refuse(diagram->frame, node,
               "this <%s> is not supported; use contacts, coils, variables and blocks",
               xml_name(node));
}

static void compile_element(struct diagram *diagram, struct element *element)
{
    const struct frame *frame = diagram->frame;
    if (element->progress != NOT_BEGUN || !go_upstream(diagram, element))
        return;
    /* Its value may serve other transitions than the one that asks first. */
    struct frame shared = frame_of(diagram, element->owner);
    shared.surely_active = SLOT_FALSE;
    shared.proviso = NULL;
    diagram->frame = &shared;
    element->progress = BEGUN;
    compile_by_kind(diagram, element);
    element->progress = DONE;
    element->read_in = element_is_assignment(element) ? 0 : diagram->statement;
    if (!xml_is(element->node, "leftPowerRail"))
        diagram_keep_value(&shared, element->node, "", element->value);
    diagram->depth--;
    diagram->frame = frame;
}

static void compile_all(struct diagram *diagram, bool is_in_chart)
{
    /* These do nothing unless a wire asks for their value. */
    static const char *const PASSIVE[] = {"inVariable",   "contact",       "connector",
                                          "continuation", "leftPowerRail", NULL};
    g_autoptr(GPtrArray) active = g_ptr_array_new();
    for (size_t i = 0; i < diagram->elements->len; i++) {
        struct element *element = g_ptr_array_index(diagram->elements, i);
        if (words_find(PASSIVE, xml_name(element->node)) < 0 &&
            !(is_in_chart && chart_layout_owns(element->node)))
            g_ptr_array_add(active, element);
    }
    turns_sort(diagram, active);
    for (size_t i = 0; i < active->len; i++) {
        struct element *element = g_ptr_array_index(active, i);
        struct program *program = diagram->frame->program;
        uint32_t first = program->instructions->len;
        compile_element(diagram, element);
        emit_rung(program, RUNG_EQUATION, (struct origin){xml_place(element->node), element->owner},
                  first, NULL, 0);
    }
}

void network_finish(struct diagram *diagram)
{
    compile_all(diagram, true);
}

void network_compile(const struct frame *frame, const xmlNode *language)
{
    g_autoptr(Diagram) diagram = diagram_read(frame, language);
    if (diagram)
        compile_all(diagram, false);
}

bool network_is_stateless(const xmlNode *language)
{
    for (const xmlNode *node = xml_child(language, NULL); node; node = xml_next(node, NULL)) {
        if (xml_is(node, "block") || xml_is(node, "inOutVariable") || has_edge(node, ""))
            return false;
    }
    return true;
}
