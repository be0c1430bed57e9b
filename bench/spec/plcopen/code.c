#include "spec/plcopen/code.h"

#include "spec/iec/statements.h"
#include "spec/iec/terms.h"

char *code_text(const struct frame *frame, const xmlNode *element)
{
    g_autofree char *source = xml_text(element);
    return terms_strip_comments(frame, source, xml_place(element));
}

bool code_evaluate(const struct frame *frame, const xmlNode *element, const char *owner,
                   struct value *value)
{
    g_autofree char *text = code_text(frame, element);
    return text && terms_evaluate(frame, text, (struct origin){xml_place(element), owner}, value);
}

bool code_compile_statements(const struct frame *frame, const xmlNode *element)
{
    g_autofree char *source = xml_text(element);
    return statements_compile(frame, source, xml_place(element));
}
