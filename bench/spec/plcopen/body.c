#include "spec/plcopen/body.h"

#include "spec/plcopen/chart.h"
#include "spec/plcopen/network.h"
#include "spec/plcopen/standard.h"
#include "spec/plcopen/statements.h"
#include "spec/plcopen/symbols.h"
#include "spec/plcopen/terms.h"

#include <string.h>

const xmlNode *body_language(const xmlNode *body)
{
    const xmlNode *child = xml_child(body, NULL);
    while (xml_is(child, "documentation") || xml_is(child, "addData"))
        child = xml_next(child, NULL);
    return child;
}

bool body_compile(const struct frame *frame, const xmlNode *owner, const xmlNode *body)
{
    const xmlNode *language = body_language(body);
    if (!language)
        return refuse(frame, owner, "the <%s> has no body; export it with its code",
                      xml_name(owner));
    /* CODESYS leaves an empty <ST> in the place of a CFC body. */
    const xmlNode *continuous = xml_find(xml_child(body, "addData"), "CFC");
    if (continuous || xml_next(body, "body"))
        return refuse(frame, body, "%s not supported; redraw it as one FBD, LD or SFC",
                      continuous ? "CFC is" : "several worksheets are");
    if (xml_is(language, "ST"))
        return statements_compile(frame, language);
    if (xml_is(language, "FBD") || xml_is(language, "LD"))
        return network_compile(frame, language);
    if (xml_is(language, "SFC") && xml_is(owner, "pou"))
        return chart_compile(frame, language);
    return refuse(frame, language, "<%s> is not supported here; write it in ST, FBD or LD",
                  xml_name(language));
}

static bool calls_a_block(const struct frame *frame, const xmlNode *code)
{
    g_autofree char *text = terms_text(frame, code);
    for (const char *at = text ? text : ""; (at = strchr(at, '(')); at++) {
        const char *end = at;
        while (end > text && g_ascii_isspace(end[-1]))
            end--;
        const char *start = end;
        while (start > text && (g_ascii_isalnum(start[-1]) || strchr("_.", start[-1])))
            start--;
        g_autofree char *name = g_strndup(start, (size_t)(end - start));
        if (symbol_find(frame, name))
            return true;
    }
    return false;
}

bool body_is_stateless(const struct frame *frame, const xmlNode *body)
{
    const xmlNode *language = body_language(body);
    if (xml_is(language, "ST"))
        return !calls_a_block(frame, language);
    for (const xmlNode *node = xml_child(language, NULL); node; node = xml_next(node, NULL)) {
        const char *edge = xml_attribute(node, "edge");
        if (xml_is(node, "block") || xml_is(node, "inOutVariable") ||
            (edge[0] != '\0' && strcmp(edge, "none") != 0))
            return false;
    }
    return true;
}

static void reset_temporaries(const struct frame *frame)
{
    for (size_t i = 0; i < frame->instance->symbols->len; i++) {
        const struct symbol *symbol = g_ptr_array_index(frame->instance->symbols, i);
        if (symbol->section == SECTION_TEMPORARY && symbol->kind == VALUE_BOOL)
            emit_copy(frame->program, symbol->slot, symbol->starts_true ? SLOT_TRUE : SLOT_FALSE);
    }
}

bool body_blame(const struct frame *frame)
{
    struct compiler *compiler = frame->compiler;
    const xmlNode *pou = frame->instance->pou;
    if (!compiler->error_names_pou)
        g_strlcat(compiler->error->message,
                  emit_text(frame->program, " (POU '%s')", xml_attribute(pou, "name")),
                  sizeof compiler->error->message);
    compiler->error_names_pou = true;
    return false;
}

bool body_compile_pou(const struct frame *frame)
{
    const xmlNode *pou = frame->instance->pou;
    reset_temporaries(frame);
    return body_compile(frame, pou, xml_child(pou, "body")) || body_blame(frame);
}

bool body_call(const struct frame *caller, struct instance *instance, struct place place)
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
    compiler->expanded_bytes += xml_size(instance->pou);
    if (compiler->expanded_bytes > MAX_EXPANDED_BYTES)
        return refuse_at(caller, place,
                         "the blocks called come to more than %d MiB of code; choose a smaller POU",
                         MAX_EXPANDED_BYTES >> 20);
    struct frame callee = {compiler, caller->program, instance, caller->enable, SLOT_FALSE};
    compiler->depth++;
    bool compiled = body_compile_pou(&callee);
    compiler->depth--;
    return compiled;
}
