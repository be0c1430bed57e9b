/* The Structured Text that is written on a diagram. */
#ifndef PLCBENCH_SPEC_PLCOPEN_CODE_H
#define PLCBENCH_SPEC_PLCOPEN_CODE_H

#include "base/xml.h"
#include "spec/iec/references.h"

#define refuse(frame, element, ...) frame_refuse(frame, xml_place(element), __VA_ARGS__)

/* These refuse what they cannot parse, and then give NULL. */
const struct expression *code_parse(const struct frame *frame, const char *text,
                                    struct place place);
const struct expression *code_parse_inside(const struct frame *frame, const xmlNode *element);

/* Of the text inside an element. */
struct value code_evaluate(const struct frame *frame, const xmlNode *element);
void code_assign(const struct frame *frame, const xmlNode *element, struct value value);
bool code_is_blank(const xmlNode *element);

#endif
