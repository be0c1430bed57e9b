/* Expressions in structured text, whether in a statement or written on a diagram. */
#ifndef PLCBENCH_SPEC_IEC_TERMS_H
#define PLCBENCH_SPEC_IEC_TERMS_H

#include "spec/expression/iec.h"
#include "spec/iec/compiler.h"

/* A scope for the parser, which lasts no longer than the frame. It needs no freeing. */
struct scope terms_scope(const struct frame *frame);
/* A copy of a text, with blanks for its comments; NULL if one is left open. */
char *terms_strip_comments(const struct frame *frame, const char *source, struct place place);

/* A Boolean expression, a time, or a single foreign name or number. */
bool terms_parse(const struct frame *frame, struct parser *parser, struct value *value);
/* The same, from a text that holds nothing else. */
bool terms_evaluate(const struct frame *frame, const char *text, struct origin origin,
                    struct value *value);

#endif
