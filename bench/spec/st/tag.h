/*
 * Plant tags in YAML expressions. A declared name such as LSH-101 is written as it is; any other
 * that is no plain word goes in double quotes.
 */
#ifndef PLCBENCH_SPEC_ST_TAG_H
#define PLCBENCH_SPEC_ST_TAG_H

#include "spec/st/cursor.h"

bool tag_is_next(const struct cursor *cursor);
/* Moves past it and gives its name, in the pool; NULL if none is next. */
const char *tag_take(struct cursor *cursor);

#endif
