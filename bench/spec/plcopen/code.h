/* What the IEC compiler makes of the text inside an element, and what it knows of the project. */
#ifndef PLCBENCH_SPEC_PLCOPEN_CODE_H
#define PLCBENCH_SPEC_PLCOPEN_CODE_H

#include "spec/plcopen/project.h"

#define refuse(frame, element, ...) refuse_at(frame, xml_place(element), __VA_ARGS__)

static inline const struct project *frame_project(const struct frame *frame)
{
    return (const struct project *)frame->compiler->library;
}

/* The <pou> whose code is being compiled. */
static inline const xmlNode *frame_pou(const struct frame *frame)
{
    return frame->instance->pou.source;
}

/* A new string, with blanks for its comments; NULL if one is left open. */
char *code_text(const struct frame *frame, const xmlNode *element);
bool code_evaluate(const struct frame *frame, const xmlNode *element, const char *owner,
                   struct value *value);
bool code_compile_statements(const struct frame *frame, const xmlNode *element);

#endif
