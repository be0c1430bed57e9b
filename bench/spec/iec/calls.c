#include "spec/iec/calls.h"

#include "spec/iec/standard.h"

static void reset_temporaries(const struct frame *frame)
{
    for (size_t i = 0; i < frame->instance->symbols->len; i++) {
        const struct symbol *symbol = g_ptr_array_index(frame->instance->symbols, i);
        if (symbol->section == SECTION_TEMPORARY && symbol->kind == VALUE_BOOL)
            emit_copy(frame->program, symbol->slot, symbol->starts_true ? SLOT_TRUE : SLOT_FALSE);
    }
}

bool call_blame(const struct frame *frame)
{
    struct compiler *compiler = frame->compiler;
    if (!compiler->error_names_pou)
        g_strlcat(compiler->error->message,
                  emit_text(frame->program, " (POU '%s')", frame->instance->pou.name),
                  sizeof compiler->error->message);
    compiler->error_names_pou = true;
    return false;
}

bool call_body(const struct frame *frame)
{
    reset_temporaries(frame);
    return frame->compiler->library->compile_body(frame) || call_blame(frame);
}

bool call_instance(const struct frame *caller, struct instance *instance, struct place place)
{
    struct compiler *compiler = caller->compiler;
    if (instance->was_called)
        return refuse_at(caller, place, "'%s' is called from two places; call it from one",
                         instance->name);
    instance->was_called = true;
    if (instance->standard) {
        standard_call_block(caller, instance, place);
        return true;
    }
    if (compiler->depth == MAX_BLOCK_NESTING)
        return refuse_at(caller, place, "calls go more than %d deep; unnest them",
                         MAX_BLOCK_NESTING);
    /* Code that emits nothing escapes the limit on a program's size, but still takes time. */
    compiler->expanded_bytes += compiler->library->size_of(&instance->pou);
    if (compiler->expanded_bytes > MAX_EXPANDED_BYTES)
        return refuse_at(caller, place,
                         "the blocks called come to more than %d MiB of code; choose a smaller POU",
                         MAX_EXPANDED_BYTES >> 20);
    struct frame callee = {compiler, caller->program, instance, caller->enable, SLOT_FALSE};
    compiler->depth++;
    bool compiled = call_body(&callee);
    compiler->depth--;
    return compiled;
}
