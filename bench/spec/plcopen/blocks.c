#include "spec/plcopen/blocks.h"

#include "base/words.h"
#include "spec/iec/calls.h"
#include "spec/iec/standard.h"
#include "spec/iec/symbols.h"
#include "spec/plcopen/actions.h"
#include "spec/plcopen/network.h"

#include <string.h>

static const char *pin_name(const xmlNode *pin)
{
    return xml_attribute(pin, "formalParameter");
}

static const char *type_of(const struct element *block)
{
    return xml_attribute(block->node, "typeName");
}

static const xmlNode *first_pin(const struct element *block, const char *list)
{
    return xml_child(xml_child(block->node, list), "variable");
}

/* A wire that names no pin comes from the first output. */
static const xmlNode *pin_of(const struct element *block, const xmlNode *connection)
{
    const char *name = pin_name(connection);
    const xmlNode *pin = first_pin(block, "outputVariables");
    while (pin && (name[0] != '\0' ? !words_equal(pin_name(pin), name)
                                   : words_equal(pin_name(pin), "ENO")))
        pin = xml_next(pin, "variable");
    return pin;
}

static struct instance *instance_of(const struct frame *frame, const struct element *block)
{
    const struct symbol *symbol = symbol_find(frame, xml_attribute(block->node, "instanceName"));
    return symbol ? symbol->instance : NULL;
}

static bool check_pins(const struct frame *frame, const struct element *block)
{
    g_autoptr(GPtrArray) pins = xml_find_all(block->node, "variable");
    for (size_t i = 0; i < pins->len; i++) {
        const xmlNode *pin = g_ptr_array_index(pins, i);
        const char *storage = xml_attribute(pin, "storage");
        if (xml_is(pin->parent, "inOutVariables"))
            return refuse(frame, pin,
                          "the in-out pin '%s' is not supported; use an input and an "
                          "output",
                          pin_name(pin));
        if (storage[0] != '\0' && !words_equal(storage, "none"))
            return refuse(frame, pin, "the pin '%s' sets or resets; use a coil", pin_name(pin));
    }
    return true;
}

struct argument {
    const xmlNode *pin;
    struct value value;
};

/* EN goes to `block->enabled`, and the other pins that are wired to `arguments`. */
static bool read_inputs(struct diagram *diagram, struct element *block, GArray *arguments)
{
    const struct frame *frame = diagram->frame;
    block->enabled = SLOT_TRUE;
    for (const xmlNode *pin = first_pin(block, "inputVariables"); pin;
         pin = xml_next(pin, "variable")) {
        struct argument argument = {.pin = pin};
        bool is_enable = words_equal(pin_name(pin), "EN");
        if (network_is_left_open(diagram, pin)) {
            if (!is_enable && standard_is_function(type_of(block)))
                emit_notice(frame->program, xml_place(pin),
                            "%s of %s is not wired, and is left out", pin_name(pin), block->owner);
            continue;
        }
        if (!network_input(diagram, pin, block->owner, &argument.value))
            return false;
        argument.value = network_modify(frame, pin, "", block->owner, argument.value);
        if (is_enable)
            block->enabled = value_slot(frame, argument.value, xml_place(pin));
        else
            g_array_append_val(arguments, argument);
    }
    return true;
}

static bool pass_and_call(const struct frame *frame, const struct element *block,
                          struct instance *instance, const GArray *arguments)
{
    for (size_t i = 0; i < arguments->len; i++) {
        struct argument argument = g_array_index(arguments, struct argument, i);
        struct symbol *input = instance_find(instance, pin_name(argument.pin));
        if (!input)
            return refuse(frame, argument.pin, "%s has no input '%s'; redraw the block",
                          type_of(block), pin_name(argument.pin));
        if (!symbol_pass(frame, input, argument.value, xml_place(argument.pin)))
            return false;
    }
    return call_instance(frame, instance, xml_place(block->node));
}

static bool call_function(const struct frame *frame, struct element *block, const GArray *arguments)
{
    struct origin origin = {xml_place(block->node), block->owner};
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(slot_index));
    for (size_t i = 0; i < arguments->len; i++) {
        slot_index slot =
            value_slot(frame, g_array_index(arguments, struct argument, i).value, origin.place);
        g_array_append_val(slots, slot);
    }
    slot_index result = 0;
    if (!standard_call_function(frame, type_of(block), slots, origin, &result))
        return false;
    block->value = value_bool(block->enabled == SLOT_TRUE ? result : frame_hold(frame, result));
    return true;
}

static bool has_method(const xmlNode *pou, const char *name)
{
    g_autoptr(GPtrArray) methods = xml_find_all(xml_child(pou, "addData"), "Method");
    for (size_t i = 0; i < methods->len; i++) {
        if (words_equal(xml_attribute(g_ptr_array_index(methods, i), "name"), name))
            return true;
    }
    return false;
}

/* An action or a method is drawn like any block, but works on the variables of its POU. */
static bool is_action_or_method(const struct frame *frame, const struct element *block)
{
    const char *name = type_of(block);
    g_autofree char *head = g_strndup(name, strcspn(name, ".^"));
    char after = name[strlen(head)];
    if (after != '\0')
        return after == '^' || project_find_pou(frame_project(frame), head) ||
               symbol_find(frame, head);
    struct frame owner = *frame;
    if (instance_of(frame, block))
        owner.instance = instance_of(frame, block);
    return actions_find(&owner, name) || has_method(frame_pou(&owner), name);
}

/* With neither an instance nor a result, a block can only be there for its side effects. */
static bool is_procedure(const struct element *block)
{
    return xml_attribute(block->node, "instanceName")[0] == '\0' && !pin_of(block, NULL);
}

static bool call(const struct frame *frame, struct element *block, const GArray *arguments)
{
    struct instance *instance = instance_of(frame, block);
    const xmlNode *code = xml_find(block->node, "STCode");
    if (is_action_or_method(frame, block))
        return refuse(frame, block->node,
                      "'%s' calls an action or a method, which is not supported; put its code here",
                      type_of(block));
    if (instance)
        return pass_and_call(frame, block, instance, arguments);
    if (code) {
        block->value = value_bool(block->enabled);
        return code_compile_statements(frame, code);
    }
    /* The project's own could assign to a global, which we would miss. */
    if (project_find_pou(frame_project(frame), type_of(block)))
        return refuse(frame, block->node,
                      "'%s' is not called through a declared instance; make it a function block",
                      type_of(block));
    if (standard_is_function(type_of(block)))
        return call_function(frame, block, arguments);
    if (is_procedure(block))
        return refuse(frame, block->node,
                      "'%s' is not in this file, and may write to anything; put its code here",
                      type_of(block));
    emit_notice(frame->program, xml_place(block->node),
                "%s is not supported; no output is wired to it, so it is left out", block->owner);
    block->value = value_foreign(frame, xml_place(block->node), "an output depends on the block %s",
                                 type_of(block));
    return true;
}

static bool is_eno(const struct element *block, const xmlNode *pin)
{
    return words_equal(pin_name(pin), "ENO") || xml_find(block->node, "STCode");
}

static bool read_pin(const struct frame *frame, struct element *block, const xmlNode *pin,
                     struct value *value)
{
    const struct instance *instance = instance_of(frame, block);
    struct symbol *output = instance ? instance_find(instance, pin_name(pin)) : NULL;
    if (is_eno(block, pin) && block->progress != DONE)
        return refuse(frame, pin, "ENO of %s is read before the block runs; mend the order",
                      block->owner);
    if (is_eno(block, pin))
        *value = block->value.kind == VALUE_FOREIGN ? block->value : value_bool(block->enabled);
    else if (!instance)
        *value = element_value(frame, block);
    else if (output)
        *value = symbol_read(frame, output, xml_place(pin));
    else
        return refuse(frame, pin, "%s has no output '%s'; redraw the block", type_of(block),
                      pin_name(pin));
    if (output && value->kind == VALUE_BOOL)
        value->slot = emit_operand(frame->program, value->slot, false,
                                   (struct origin){xml_place(pin), block->owner}, output->name);
    *value = network_modify(frame, pin, "", block->owner, *value);
    return true;
}

/* CODESYS writes the variable that takes an output on the pin itself. */
static bool assign_outputs(const struct frame *frame, const struct frame *running,
                           struct element *block)
{
    for (const xmlNode *pin = first_pin(block, "outputVariables"); pin;
         pin = xml_next(pin, "variable")) {
        const xmlNode *name = xml_child(xml_child(pin, "connectionPointOut"), "expression");
        g_autofree char *text = xml_text(name);
        struct value value;
        if (words_trim(text)[0] != '\0' &&
            !(read_pin(frame, block, pin, &value) &&
              network_assign(is_eno(block, pin) ? frame : running, name, value)))
            return false;
    }
    return true;
}

bool block_compile(struct diagram *diagram, struct element *block)
{
    const struct frame *frame = diagram->frame;
    g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(struct argument));
    if (!check_pins(frame, block) || !read_inputs(diagram, block, arguments))
        return false;
    struct frame running = frame_if(frame, block->enabled);
    if (!call(&running, block, arguments))
        return false;
    block->progress = DONE;
    return assign_outputs(frame, &running, block);
}

bool block_pin_is_eno(const struct element *block, const xmlNode *connection)
{
    return is_eno(block, pin_of(block, connection));
}

bool block_output(const struct diagram *diagram, struct element *block, const xmlNode *connection,
                  struct value *value)
{
    const xmlNode *pin = pin_of(block, connection);
    if (!pin)
        return refuse(diagram->frame, connection, "%s has no output '%s'; redraw the wire",
                      block->owner, pin_name(connection));
    return read_pin(diagram->frame, block, pin, value);
}
