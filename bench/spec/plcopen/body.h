/* A body, in whichever language it is written. */
#ifndef PLCBENCH_SPEC_PLCOPEN_BODY_H
#define PLCBENCH_SPEC_PLCOPEN_BODY_H

#include "base/xml.h"
#include "spec/st/library.h"

/* The <ST>, <FBD> or the like inside a <body> or an <inline>. NULL if there is none. */
const xmlNode *body_language(const xmlNode *body);
/* The owner is its <pou>, <action> or <transition>. Only the first may have a chart. */
struct body body_read(struct pool *pool, const xmlNode *owner, const xmlNode *body);
struct body body_refusal(struct pool *pool, const xmlNode *where, const char *problem);

#endif
