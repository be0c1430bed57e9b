/* Numbers, times, strings and dates in Structured Text. */
#ifndef PLCBENCH_SPEC_ST_LITERAL_H
#define PLCBENCH_SPEC_ST_LITERAL_H

#include "spec/st/expression.h"

bool literal_is_next(const struct cursor *cursor);
/* Each gives NULL if it fails. */
struct expression *parse_literal(struct cursor *cursor);
/* A duration that is `length` bytes long, and need not have T#. */
struct expression *parse_duration(struct cursor *cursor, size_t length);

#endif
