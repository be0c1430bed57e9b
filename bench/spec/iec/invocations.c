#include "spec/iec/invocations.h"

#include "base/words.h"
#include "spec/expression/functions.h"
#include "spec/expression/operators.h"
#include "spec/iec/calls.h"
#include "spec/iec/declare.h"

static bool takes_a_value(const struct symbol *symbol)
{
    return symbol->section == SECTION_INPUT || symbol->section == SECTION_IN_OUT;
}

/* The inputs and in-outs count first, and then the outputs. */
static struct symbol *parameter_at(const struct instance *instance, size_t position)
{
    if (instance->standard) {
        const struct pin *pins = instance->standard->block->inputs;
        return position < MAX_BLOCK_INPUTS && pins[position].name
                   ? instance_find(instance, pins[position].name)
                   : NULL;
    }
    for (int are_outputs = 0; are_outputs <= 1; are_outputs++) {
        for (size_t i = 0; i < instance->symbols->len; i++) {
            struct symbol *symbol = g_ptr_array_index(instance->symbols, i);
            if ((are_outputs ? symbol->section == SECTION_OUTPUT : takes_a_value(symbol)) &&
                position-- == 0)
                return symbol;
        }
    }
    return NULL;
}

static struct symbol *parameter_of(const struct frame *frame, const struct instance *instance,
                                   const struct operand *argument, size_t position)
{
    struct symbol *parameter =
        argument->name ? instance_find(instance, argument->name) : parameter_at(instance, position);
    if (!parameter && argument->name && !argument_is_en_or_eno(argument))
        frame_refuse(frame, argument->place, "'%s' has no parameter '%.60s'; check its spelling",
                     instance->name, argument->name);
    else if (!parameter && !argument->name)
        frame_refuse(frame, argument->place, "'%s' has only %zu parameter%s; remove the rest",
                     instance->name, position, words_plural(position));
    return argument->value && !(parameter && parameter->section == SECTION_HIDDEN &&
                                argument_is_en_or_eno(argument))
               ? parameter
               : NULL;
}

static bool is_result(const struct operand *argument, const struct symbol *parameter)
{
    return argument->is_output || (!argument->name && parameter->section == SECTION_OUTPUT);
}

static void pass_inputs(const struct frame *frame, const struct instance *instance,
                        const struct expression *call)
{
    size_t position = 0;
    for (const struct operand *argument = call->operands; argument; argument = argument->next) {
        struct symbol *parameter = parameter_of(frame, instance, argument, position++);
        if (!parameter || is_result(argument, parameter))
            continue;
        if (parameter->section == SECTION_IN_OUT)
            call_bind(frame, parameter, reference_resolve(frame, argument->value), argument->place);
        else
            call_pass(frame, instance, parameter,
                      evaluate_for(frame, reference_to(frame, parameter), argument->value),
                      argument->place);
    }
}

static void take_results(const struct frame *frame, const struct instance *instance,
                         const struct expression *call)
{
    size_t position = 0;
    for (const struct operand *argument = call->operands; argument; argument = argument->next) {
        struct symbol *parameter = parameter_of(frame, instance, argument, position++);
        if (!parameter || !is_result(argument, parameter))
            continue;
        struct value value = reference_read(frame, reference_to(frame, parameter), argument->place);
        designator_write(frame, argument->value,
                         argument->is_negated ? operate_not(frame, value, argument->place) : value);
    }
}

static void invoke_block(const struct frame *frame, struct symbol *block,
                         const struct expression *call)
{
    struct frame enabled = evaluate_enable(frame, call);
    pass_inputs(&enabled, block->members, call);
    slot_index eno = call_block(&enabled, block, call->place);
    call_keep_eno(frame, block->members, eno);
    take_results(&enabled, block->members, call);
    evaluate_eno(frame, call, eno);
}

/* While it is disabled, its variables keep their initial values. */
static struct value invoke_function(const struct frame *frame, const struct pou *pou,
                                    const struct expression *call)
{
    struct frame enabled = evaluate_enable(frame, call);
    struct instance *instance = declare_function(frame, pou);
    pass_inputs(&enabled, instance, call);
    slot_index eno = call_instance(&enabled, instance, call->place);
    take_results(&enabled, instance, call);
    evaluate_eno(frame, call, eno);
    struct symbol *result = instance_find(instance, pou->name);
    return result ? symbol_read(frame, result, call->place) : value_whole(0);
}

/* The arguments of an action are those of its block. */
static void run_action(const struct frame *frame, struct instance *owner,
                       const struct pou_action *action, const struct expression *call)
{
    struct frame inside = owner == frame->instance ? *frame : frame_inside(frame, owner);
    if (!action->is_method)
        pass_inputs(frame, owner, call);
    call_action(&inside, action, call->base->place);
    if (!action->is_method)
        take_results(frame, owner, call);
}

/* False unless it names an action or a method: the POU's own, or an instance's. */
static bool invoke_action(const struct frame *frame, const struct expression *call)
{
    const struct expression *callee = call->base;
    if (callee->kind == EXPRESSION_NAME) {
        const struct pou_action *action = pou_find_action(frame->instance->pou, callee->name);
        if (action)
            run_action(frame, frame->instance, action, call);
        return action != NULL;
    }
    const struct expression *head = callee->base;
    if (callee->kind != EXPRESSION_MEMBER ||
        (head->kind == EXPRESSION_NAME && !reference_find(frame, head->name) &&
         names_find(compiler_of(frame)->global_lists, head->name) >= 0))
        return false;
    struct reference owners = reference_resolve(frame, head);
    for (size_t i = 0; i < owners.count; i++) {
        const struct symbol *owner = owners.candidates[i].symbol;
        const struct pou_action *action =
            owner->kind == SYMBOL_BLOCK ? pou_find_action(owner->members->pou, callee->name) : NULL;
        if (!action)
            return false;
        struct frame chosen = frame_if(frame, owners.candidates[i].condition);
        run_action(&chosen, owner->members, action, call);
    }
    return true;
}

static void invoke_instances(const struct frame *frame, const struct expression *callee,
                             const struct expression *call)
{
    struct reference blocks = reference_resolve(frame, callee);
    for (size_t i = 0; i < blocks.count; i++) {
        struct frame chosen = frame_if(frame, blocks.candidates[i].condition);
        if (blocks.candidates[i].symbol->kind == SYMBOL_BLOCK)
            invoke_block(&chosen, blocks.candidates[i].symbol, call);
        else
            call_refuse(frame, blocks.candidates[i].symbol, callee->place);
    }
}

static struct value invoke_unknown(const struct frame *frame, const struct expression *call)
{
    static const char *const HARMLESS[] = {"LEN",    "LEFT",   "RIGHT",  "MID",
                                           "CONCAT", "INSERT", "DELETE", "REPLACE",
                                           "FIND",   "SIZEOF", "TIME",   NULL};
    const char *name = call->base->name;
    if (words_find(HARMLESS, name) >= 0)
        return value_foreign(frame, call->place, "an output depends on the function %s", name);
    frame_refuse(frame, call->place,
                 "the function '%.60s' is neither a standard one nor in this project, and may have "
                 "side effects; give it too, or choose a POU that does without it",
                 name);
    return value_refused();
}

/* False for a standard function. Whatever is no function gives a refused value. */
static bool invoke(const struct frame *frame, const struct expression *call, struct value *result)
{
    const struct expression *callee = call->base;
    const char *name = callee->kind == EXPRESSION_NAME ? callee->name : NULL;
    const struct pou *pou = name ? library_find_pou(compiler_of(frame)->library, name) : NULL;
    const struct symbol *variable = name ? reference_find(frame, name) : NULL;
    bool is_instance =
        !name || (variable && variable->kind == SYMBOL_BLOCK) || (pou && pou->kind == POU_PROGRAM);
    *result = value_refused();
    if (!is_instance && !pou && function_is_standard(name) &&
        !pou_find_action(frame->instance->pou, name))
        return false;
    /* No code may run for a declaration. */
    if (!frame->owner || invoke_action(frame, call))
        return true;
    if (!is_instance && pou && pou->kind == POU_FUNCTION)
        *result = invoke_function(frame, pou, call);
    else if (is_instance || variable)
        invoke_instances(frame, callee, call);
    else if (pou)
        frame_refuse(frame, call->place,
                     "'%s' is a type of block; declare an instance, and call that", name);
    else
        *result = invoke_unknown(frame, call);
    return true;
}

bool invocation_evaluate(const struct frame *frame, const struct expression *call,
                         struct value *result)
{
    if (!invoke(frame, call, result))
        return false;
    if (result->kind == VALUE_FOREIGN && result->slot == SLOT_FALSE &&
        obstacles_count(frame->compilation->obstacles) == 0)
        frame_refuse(frame, call->place,
                     "only a function gives a value; call this on a line of its own, and then read "
                     "its outputs");
    return true;
}

void invocation_run(const struct frame *frame, const struct expression *call)
{
    struct expression with_brackets = {EXPRESSION_CALL, .place = call->place, .base = call};
    struct value unused;
    if (!invoke(frame, call->kind == EXPRESSION_CALL ? call : &with_brackets, &unused))
        (void)evaluate(frame, call);
}
