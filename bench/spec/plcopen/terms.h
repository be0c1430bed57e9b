/* Expressions in structured text, whether in a statement or written on a diagram. */
#ifndef PLCBENCH_SPEC_PLCOPEN_TERMS_H
#define PLCBENCH_SPEC_PLCOPEN_TERMS_H

#include "spec/expression_iec.h"
#include "spec/plcopen/compiler.h"

/* A scope for the parser, which lasts no longer than the frame. It needs no freeing. */
struct scope terms_scope(const struct frame *frame);
/* A new string of an element's text, with blanks for its comments; NULL if one is left open. */
char *terms_text(const struct frame *frame, const xmlNode *element);

/* A Boolean expression, a time, or a single foreign name or number. */
bool terms_parse(const struct frame *frame, struct parser *parser, struct value *value);
/* The same, from a text that holds nothing else. */
bool terms_evaluate(const struct frame *frame, const char *text, struct origin origin,
                    struct value *value);
/* The same, from an element's text. */
bool terms_evaluate_element(const struct frame *frame, const xmlNode *element, const char *owner,
                            struct value *value);

#endif
