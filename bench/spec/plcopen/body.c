#include "spec/plcopen/body.h"

#include "spec/iec/symbols.h"
#include "spec/plcopen/chart.h"
#include "spec/plcopen/network.h"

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
        return code_compile_statements(frame, language);
    if (xml_is(language, "FBD") || xml_is(language, "LD"))
        return network_compile(frame, language);
    if (xml_is(language, "SFC") && xml_is(owner, "pou"))
        return chart_compile(frame, language);
    return refuse(frame, language, "<%s> is not supported here; write it in ST, FBD or LD",
                  xml_name(language));
}

static bool calls_a_block(const struct frame *frame, const xmlNode *code)
{
    g_autofree char *text = code_text(frame, code);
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
