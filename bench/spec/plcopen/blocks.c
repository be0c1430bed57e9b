#include "spec/plcopen/blocks.h"

#include "base/words.h"
#include "spec/expression/functions.h"
#include "spec/iec/calls.h"
#include "spec/iec/declare.h"
#include "spec/iec/invocations.h"
#include "spec/plcopen/network.h"
#include "spec/st/unit.h"

#include <string.h>

struct argument {
    const xmlNode *pin;
    bool is_open; /* it is not wired */
    bool is_in_out;
    struct value value;
    struct reference reference; /* of an in-out */
};

static const char *pin_name(const xmlNode *pin)
{
    return xml_attribute(pin, "formalParameter");
}

static const char *type_of(const struct element *block)
{
    return xml_attribute(block->node, "typeName");
}

/* Those of a list, and then the in-outs. */
static const xmlNode *first_pin(const struct element *block, const char *list)
{
    const xmlNode *pin = xml_child(xml_child(block->node, list), "variable");
    return pin ? pin : xml_child(xml_child(block->node, "inOutVariables"), "variable");
}

static const xmlNode *next_pin(const struct element *block, const xmlNode *pin)
{
    if (xml_next(pin, "variable") || xml_is(pin->parent, "inOutVariables"))
        return xml_next(pin, "variable");
    return first_pin(block, "inOutVariables");
}

/* A wire that names no pin comes from the first output. */
static const xmlNode *pin_of(const struct element *block, const xmlNode *connection)
{
    const char *name = pin_name(connection);
    const xmlNode *pin = first_pin(block, "outputVariables");
    while (pin && (name[0] != '\0' ? !words_equal(pin_name(pin), name)
                                   : words_equal(pin_name(pin), "ENO")))
        pin = next_pin(block, pin);
    return pin;
}

/* The variable that it calls: its instance, or a program. NULL for none. */
static struct symbol *called_symbol(const struct frame *frame, const struct element *block)
{
    const char *name = xml_attribute(block->node, "instanceName");
    const struct pou *pou = library_find_pou(compiler_of(frame)->library, type_of(block));
    if (name[0] == '\0' && pou && pou->kind == POU_PROGRAM)
        name = pou->name;
    else if (name[word_length(name)] == '\0' && !reference_find(frame, name))
        return NULL;
    const struct expression *designator = code_parse(frame, name, xml_place(block->node));
    struct reference reference =
        designator ? reference_resolve(frame, designator) : (struct reference){0};
    if (reference.count > 1)
        refuse(frame, block->node, "a drawn block needs a fixed instance; call it in ST");
    return reference.count > 0 ? reference.candidates[0].symbol : NULL;
}

static struct instance *instance_of(const struct frame *frame, const struct element *block)
{
    const struct symbol *symbol = block->function ? NULL : called_symbol(frame, block);
    return symbol && symbol->kind == SYMBOL_BLOCK ? symbol->members : block->function;
}

static struct argument read_argument(struct diagram *diagram, const struct element *block,
                                     const struct instance *callee, const xmlNode *pin)
{
    const struct symbol *parameter = callee ? instance_find(callee, pin_name(pin)) : NULL;
    const char *storage = xml_attribute(pin, "storage");
    struct argument argument = {pin, network_is_left_open(diagram, pin),
                                parameter ? parameter->section == SECTION_IN_OUT
                                          : xml_is(pin->parent, "inOutVariables"),
                                .value = value_whole(0)};
    if (storage[0] != '\0' && !words_equal(storage, "none"))
        refuse(diagram->frame, pin, "the pin '%s' sets or resets; use a coil", pin_name(pin));
    if (!argument.is_open && argument.is_in_out)
        argument.reference = network_reference(diagram, pin);
    else if (!argument.is_open)
        argument.value =
            network_modify(diagram, pin, "", block, network_input(diagram, pin, block->owner));
    return argument;
}

/* EN goes to `block->enabled`, and the other pins to `arguments`. */
static void read_inputs(struct diagram *diagram, struct element *block, GArray *arguments)
{
    const struct instance *callee = instance_of(diagram->frame, block);
    bool pulls_no_block = diagram->pulls_no_block;
    diagram->statement++;
    diagram->pulls_no_block =
        block->order > 0 &&
        frame_has(diagram->frame, TRAIT_NUMBERED_BLOCKS_RUN_ALONE, xml_place(block->node));
    block->enabled = SLOT_TRUE;
    for (const xmlNode *pin = first_pin(block, "inputVariables"); pin; pin = next_pin(block, pin)) {
        struct argument argument = read_argument(diagram, block, callee, pin);
        if (!words_equal(pin_name(pin), "EN"))
            g_array_append_val(arguments, argument);
        else if (!argument.is_open)
            block->enabled = value_condition(diagram->frame, argument.value, xml_place(pin));
    }
    diagram->statement++;
    diagram->pulls_no_block = pulls_no_block;
}

static void pass_arguments(const struct frame *frame, const struct element *block,
                           const struct instance *callee, const GArray *arguments)
{
    for (size_t i = 0; i < arguments->len; i++) {
        struct argument argument = g_array_index(arguments, struct argument, i);
        struct symbol *input = instance_find(callee, pin_name(argument.pin));
        if (argument.is_open)
            continue;
        if (!input)
            refuse(frame, argument.pin, "%s has no input '%s'; redraw the block", type_of(block),
                   pin_name(argument.pin));
        else if (argument.is_in_out)
            call_bind(frame, input, argument.reference, xml_place(argument.pin));
        else
            call_pass(frame, callee, input, argument.value, xml_place(argument.pin));
    }
}

/* A pin that is not wired is left out where any number will do, and is otherwise 0. */
static struct value call_standard_function(const struct frame *frame, struct element *block,
                                           const GArray *arguments)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(struct value));
    bool takes_any_number = function_argument_count(type_of(block)) == 0;
    for (size_t i = 0; i < arguments->len; i++) {
        struct argument argument = g_array_index(arguments, struct argument, i);
        if (argument.is_open)
            emit_notice(frame->program, xml_place(argument.pin), "%s of %s is not wired, and is %s",
                        pin_name(argument.pin), block->owner,
                        takes_any_number ? "left out" : "taken as 0");
        if (!argument.is_open || !takes_any_number)
            g_array_append_val(values, argument.value);
    }
    if (values->len == 0)
        return value_whole(0);
    struct function_call call = {type_of(block), xml_place(block->node),
                                 &g_array_index(values, struct value, 0), values->len, SLOT_FALSE};
    struct value result = function_call(frame, &call);
    if (call.has_failed != SLOT_FALSE)
        block->eno = emit_and_not(frame->program, block->enabled, call.has_failed);
    return result;
}

static struct value while_disabled(const struct frame *running, const struct element *block,
                                   struct value result)
{
    struct place place = xml_place(block->node);
    if (block->enabled == SLOT_TRUE || result.kind != VALUE_PLAIN)
        return result;
    if (frame_has(running, TRAIT_DISABLED_FUNCTIONS_GIVE_ZERO, place))
        return value_choose(running, block->enabled, result, value_zero(result.type), place);
    slot_index *held = frame_state(running, slot_index, "held %p", (const void *)block->node);
    if (*held == SLOT_FALSE)
        *held = emit_typed_slot(running->program, result.type);
    frame_store(running, *held, value_slot(running, result));
    return value_in_slot(*held, result.type);
}

/* An action or a method is drawn like any block, but works on the variables of its POU. */
static bool call_if_action(const struct frame *frame, const struct element *block)
{
    const char *type = type_of(block);
    const char *name = strrchr(type, '.') ? strrchr(type, '.') + 1 : type;
    struct instance *instance = block->function ? NULL : instance_of(frame, block);
    const struct pou_action *action =
        pou_find_action((instance ? instance : frame->instance)->pou, name);
    g_autofree char *head = g_strndup(type, word_length(type));
    if (action && (instance || name == type)) {
        struct frame inside = instance ? frame_inside(frame, instance) : *frame;
        call_action(&inside, action, xml_place(block->node));
        return true;
    }
    if (name == type ||
        (!strchr(type, '^') && !library_find_pou(compiler_of(frame)->library, head) &&
         !reference_find(frame, head)))
        return false;
    const struct expression *callee = code_parse(frame, type, xml_place(block->node));
    if (callee)
        invocation_run(frame, callee);
    return true;
}

static bool has_in_out(const GArray *arguments)
{
    for (size_t i = 0; i < arguments->len; i++) {
        if (g_array_index(arguments, struct argument, i).is_in_out)
            return true;
    }
    return false;
}

static struct value leave_out(const struct frame *frame, const struct element *block)
{
    emit_notice(frame->program, xml_place(block->node),
                "%s is not supported; no output is wired to it, so it is left out", block->owner);
    return value_foreign(frame, xml_place(block->node), "an output depends on the block %s",
                         type_of(block));
}

/* With neither an instance nor a result, a block can only be there for its side effects. */
static struct value call_unknown(const struct frame *frame, const struct element *block,
                                 const GArray *arguments)
{
    bool is_procedure =
        xml_attribute(block->node, "instanceName")[0] == '\0' && !pin_of(block, NULL);
    if (library_find_pou(compiler_of(frame)->library, type_of(block)))
        refuse(frame, block->node, "'%s' is not called through a declared instance; declare one",
               type_of(block));
    else if (is_procedure || has_in_out(arguments))
        refuse(frame, block->node,
               "'%s' is not in this file, and may write to %s; put its code here", type_of(block),
               is_procedure ? "anything" : "its in-out pins");
    else
        return leave_out(frame, block);
    return value_refused();
}

static void note_eno(struct element *block, const struct frame *running, slot_index eno)
{
    if (eno != running->enable)
        block->eno = eno;
}

static void call(const struct frame *running, struct element *block, const GArray *arguments)
{
    struct place place = xml_place(block->node);
    struct instance *callee = instance_of(running, block);
    const xmlNode *code = xml_find(block->node, "STCode");
    if (call_if_action(running, block))
        return;
    if (callee)
        pass_arguments(running, block, callee, arguments);
    if (block->function) {
        note_eno(block, running, call_instance(running, callee, place));
        struct symbol *result = instance_find(callee, callee->pou->name);
        block->value = result ? while_disabled(running, block, symbol_read(running, result, place))
                              : value_whole(0);
    } else if (callee) {
        note_eno(block, running, call_block(running, called_symbol(running, block), place));
    } else if (code) {
        g_autofree char *text = xml_text(code);
        struct body body = parse_body(compiler_of(running)->pool, text, xml_place(code));
        body_run(running, &body);
    } else if (function_is_standard(type_of(block))) {
        block->value =
            while_disabled(running, block, call_standard_function(running, block, arguments));
    } else {
        block->value = call_unknown(running, block, arguments);
        block->eno = block->value.slot;
    }
}

static bool is_eno(const struct element *block, const xmlNode *pin)
{
    return words_equal(pin_name(pin), "ENO") || xml_find(block->node, "STCode");
}

static struct value read_output_variable(const struct frame *frame, const struct element *block,
                                         const xmlNode *pin, struct symbol *output)
{
    struct value value = reference_read(frame, reference_to(frame, output), xml_place(pin));
    if (value_is_boolean(value))
        value.slot = emit_operand(frame->program, value.slot, false,
                                  (struct origin){xml_place(pin), block->owner}, output->name);
    else if (value_is_number(value) && !value.is_constant)
        value.slot =
            emit_typed(frame->program, (struct instruction){OP_COPY, value.type, .a = value.slot});
    return value;
}

static struct value read_unmodified_pin(const struct frame *frame, const struct element *block,
                                        const xmlNode *pin)
{
    const struct instance *instance = instance_of(frame, block);
    struct symbol *output = instance ? instance_find(instance, pin_name(pin)) : NULL;
    if (is_eno(block, pin))
        return block->progress == DONE
                   ? value_of_bool(block->eno)
                   : diagram_last_value(frame, block->node, "ENO", block->owner);
    if (output && !(block->function && words_equal(pin_name(pin), type_of(block))))
        return read_output_variable(frame, block, pin, output);
    if (instance && !block->function) {
        refuse(frame, pin, "%s has no output '%s'; redraw the block", type_of(block),
               pin_name(pin));
        return value_refused();
    }
    if (block->progress != DONE && pin != pin_of(block, NULL) &&
        library_find_pou(compiler_of(frame)->library, type_of(block)))
        refuse(frame, pin, "'%s' of %s is read before the function runs; mend the order",
               pin_name(pin), block->owner);
    return block->progress == DONE ? block->value
                                   : diagram_last_value(frame, block->node, "", block->owner);
}

static struct value read_pin(const struct diagram *diagram, const struct element *block,
                             const xmlNode *pin)
{
    return network_modify(diagram, pin, "", block, read_unmodified_pin(diagram->frame, block, pin));
}

/* CODESYS writes the variable that takes an output on the pin itself. */
static void assign_outputs(const struct diagram *diagram, const struct frame *running,
                           const struct element *block)
{
    for (const xmlNode *pin = first_pin(block, "outputVariables"); pin;
         pin = next_pin(block, pin)) {
        const xmlNode *name = xml_child(xml_child(pin, "connectionPointOut"), "expression");
        if (!code_is_blank(name))
            code_assign(is_eno(block, pin) ? diagram->frame : running, name,
                        read_pin(diagram, block, pin));
    }
}

void block_compile(struct diagram *diagram, struct element *block)
{
    const struct frame *frame = diagram->frame;
    const struct pou *pou = library_find_pou(compiler_of(frame)->library, type_of(block));
    g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(struct argument));
    if (pou && pou->kind == POU_FUNCTION)
        block->function = declare_function(frame, pou);
    read_inputs(diagram, block, arguments);
    struct frame running = frame_if(frame, block->enabled);
    block->eno = block->enabled;
    call(&running, block, arguments);
    block->progress = DONE;
    if (instance_of(frame, block))
        call_keep_eno(frame, instance_of(frame, block), block->eno);
    diagram_keep_value(frame, block->node, "ENO", value_of_bool(block->eno));
    assign_outputs(diagram, &running, block);
}

bool block_pin_is_eno(const struct element *block, const xmlNode *connection)
{
    return is_eno(block, pin_of(block, connection));
}

struct value block_output(const struct diagram *diagram, const struct element *block,
                          const xmlNode *connection)
{
    const xmlNode *pin = pin_of(block, connection);
    if (pin)
        return read_pin(diagram, block, pin);
    refuse(diagram->frame, connection, "%s has no output '%s'; redraw the wire", block->owner,
           pin_name(connection));
    return value_refused();
}

struct reference block_output_reference(const struct diagram *diagram, const struct element *block,
                                        const xmlNode *connection)
{
    const struct instance *instance = instance_of(diagram->frame, block);
    struct symbol *output =
        instance ? instance_find(instance, pin_name(pin_of(block, connection))) : NULL;
    if (output && (output->section != SECTION_IN_OUT || block->progress == DONE))
        return reference_to(diagram->frame, output);
    refuse(diagram->frame, connection, "an in-out pin needs a variable; wire one to it");
    return (struct reference){0};
}
