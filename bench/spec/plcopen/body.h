/* Compiles a body in whichever language it is written. */
#ifndef PLCBENCH_SPEC_PLCOPEN_BODY_H
#define PLCBENCH_SPEC_PLCOPEN_BODY_H

#include "spec/plcopen/code.h"

/* The <ST>, <FBD> or the like inside a <body> or an <inline>. NULL if there is none. */
const xmlNode *body_language(const xmlNode *body);
/* Of an action or a transition: anything but a chart. */
bool body_compile(const struct frame *frame, const xmlNode *owner, const xmlNode *body);
/* Whether it surely calls no block and has no edge, so that two copies of it do as one would. */
bool body_is_stateless(const struct frame *frame, const xmlNode *body);

#endif
