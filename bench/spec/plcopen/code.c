#include "spec/plcopen/code.h"

#include "base/words.h"
#include "spec/st/comments.h"

const struct expression *code_parse(const struct frame *frame, const char *text, struct place place)
{
    struct error error;
    struct cursor cursor;
    const struct expression *expression = NULL;
    if (comments_begin_without(&cursor, text, place, compiler_of(frame)->pool, &error)) {
        /* The text of a transition may come as ":= condition;". */
        (void)cursor_take(&cursor, ":=");
        expression = parse_whole_expression(&cursor);
    }
    if (!expression)
        frame_pass_on(frame, error.message);
    return expression;
}

const struct expression *code_parse_inside(const struct frame *frame, const xmlNode *element)
{
    g_autofree char *text = xml_text(element);
    return code_parse(frame, text, xml_place(element));
}

struct value code_evaluate(const struct frame *frame, const xmlNode *element)
{
    const struct expression *expression = code_parse_inside(frame, element);
    return expression ? evaluate(frame, expression) : value_refused();
}

void code_assign(const struct frame *frame, const xmlNode *element, struct value value)
{
    const struct expression *target = code_parse_inside(frame, element);
    if (target)
        designator_write(frame, target, value);
}

bool code_is_blank(const xmlNode *element)
{
    g_autofree char *text = xml_text(element);
    return words_trim(text)[0] == '\0';
}
