#include "spec/iec/calls.h"

#include "spec/iec/chart.h"
#include "spec/iec/statements.h"

void body_run(const struct frame *frame, const struct body *body)
{
    if (body->refusal)
        frame_pass_on(frame, body->refusal);
    else if (body->chart)
        chart_compile(frame, body->chart);
    else if (body->drawing)
        body->drawing->run(frame, body->drawing);
    else
        statements_compile(frame, body->statements);
}

bool body_is_stateless(const struct body *body)
{
    return body->drawing ? body->drawing->is_stateless && body->drawing->is_stateless(body->drawing)
                         : !statements_call_a_block(body->statements);
}

void call_own_body(const struct frame *frame)
{
    struct frame always = *frame;
    bool is_tested_function = frame->instance->pou->kind == POU_FUNCTION && frame->instance->key;
    always.enable = SLOT_TRUE;
    for (size_t i = 0; i < frame->instance->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(frame->instance->symbols, i);
        bool is_forgotten = is_tested_function && symbol->section != SECTION_INPUT &&
                            symbol->section != SECTION_IN_OUT;
        if (symbol->section == SECTION_TEMPORARY || is_forgotten)
            symbol_restore(&always, symbol);
    }
    body_run(frame, &frame->instance->pou->body);
}

void call_pass(const struct frame *frame, const struct instance *instance, struct symbol *input,
               struct value value, struct place place)
{
    struct frame passing = *frame;
    if (instance->pou && instance->pou->kind == POU_FUNCTION)
        passing.enable = SLOT_TRUE;
    symbol_write(&passing, input, value, place);
}

void call_bind(const struct frame *frame, struct symbol *parameter, struct reference reference,
               struct place place)
{
    const struct symbol *given = reference.count > 0 ? reference.candidates[0].symbol : NULL;
    if (given && given->kind != SYMBOL_FOREIGN && parameter->kind != SYMBOL_FOREIGN &&
        (given->kind != parameter->kind ||
         (given->type == NUMBER_NONE) != (parameter->type == NUMBER_NONE)))
        frame_refuse(frame, place, "'%s' is of type %s, and '%s' is not; give it one that is",
                     parameter->name, parameter->type_name, given->name);
    else
        parameter->bound = reference;
}

static bool go_deeper(const struct frame *frame, struct place place)
{
    struct compiler *compiler = compiler_of(frame);
    if (compiler->depth == MAX_BLOCK_NESTING) {
        frame_refuse(frame, place, "calls go more than %d deep, or in a circle; unnest them",
                     MAX_BLOCK_NESTING);
        frame->compilation->is_halted = true;
    }
    compiler->depth += !frame->compilation->is_halted;
    return !frame->compilation->is_halted;
}

void call_keep_eno(const struct frame *frame, const struct instance *instance, slot_index eno)
{
    const struct symbol *symbol = instance_find(instance, "ENO");
    if (symbol && symbol->section == SECTION_HIDDEN && symbol->key &&
        (symbol_is_wanted(symbol) || symbol->tried->is_written))
        frame_store(frame, symbol->slot, eno);
}

slot_index call_instance(const struct frame *frame, struct instance *instance, struct place place)
{
    struct frame inside = frame_inside(frame, instance);
    const struct symbol *eno = instance_find(instance, "ENO");
    const struct pou_action *start_up = pou_find_action(instance->pou, "FB_init");
    if (start_up && start_up->is_method)
        frame_refuse(
            frame, start_up->place,
            "the method FB_init is not supported; give the variables initial values instead");
    if (!eno || !go_deeper(frame, place))
        return SLOT_FALSE;
    bool is_own = eno->section == SECTION_HIDDEN;
    if (eno->key)
        call_keep_eno(frame, instance, SLOT_TRUE);
    else if (is_own)
        emit_copy(frame->program, eno->slot, SLOT_TRUE);
    call_own_body(&inside);
    compiler_of(frame)->depth--;
    return is_own && eno->is_written ? emit(frame->program, OP_AND, frame->enable, eno->slot)
                                     : frame->enable;
}

static void call_standard(const struct frame *frame, const struct symbol *block, struct place place)
{
    struct block_use *use = block->members->standard;
    struct value inputs[MAX_BLOCK_INPUTS] = {{0}};
    struct value outputs[MAX_BLOCK_OUTPUTS] = {{0}};
    for (size_t i = 0; use->block->inputs[i].name; i++)
        inputs[i] = symbol_read_known(
            frame, instance_find(block->members, use->block->inputs[i].name), place);
    use->origin = (struct origin){place, block->name};
    use->timer.has_several_calls = !block->tried || block->tried->calls > 1;
    for (const struct pin *pin = use->block->outputs; pin->name; pin++)
        use->shows_progress |=
            pin->type != PIN_BOOL && symbol_is_wanted(instance_find(block->members, pin->name));
    block_call(frame, use, inputs, outputs);
    for (size_t i = 0; use->block->outputs[i].name; i++) {
        /* A timer's ET is worked out only if it is read, so its 0 is not to be relied on. */
        if (use->shows_progress || use->block->outputs[i].type == PIN_BOOL)
            symbol_write(frame, instance_find(block->members, use->block->outputs[i].name),
                         outputs[i], place);
    }
}

/* A loop that is not unrolled in the trial may be afterwards, so it counts as several calls. */
slot_index call_block(const struct frame *frame, struct symbol *block, struct place place)
{
    block->calls += frame->rounds == SLOT_FALSE ? 1 : 2;
    if (frame->compilation->is_halted)
        return SLOT_FALSE;
    if (!block->members->standard)
        return call_instance(frame, block->members, place);
    call_standard(frame, block, place);
    return frame->enable;
}

void call_action(const struct frame *frame, const struct pou_action *action, struct place place)
{
    if (action->is_method) {
        frame_refuse(frame, place,
                     "'%s' is a method, which is not supported; make it an action or a function",
                     action->name);
    } else if (go_deeper(frame, place)) {
        body_run(frame, &action->body);
        compiler_of(frame)->depth--;
    }
}

void call_refuse(const struct frame *frame, const struct symbol *symbol, struct place place)
{
    if (symbol->kind == SYMBOL_FOREIGN)
        frame_refuse(frame, place,
                     "'%s' is of type %s, which is neither a supported block nor in this project; "
                     "give that block too, or choose a POU that does without it",
                     symbol->name, symbol->type_name);
    else
        frame_refuse(frame, place, "'%s' is of type %s, and cannot be called; check its name",
                     symbol->name, symbol->type_name);
}
