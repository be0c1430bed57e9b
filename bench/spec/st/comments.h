/* Comments and pragmas in Structured Text. */
#ifndef PLCBENCH_SPEC_ST_COMMENTS_H
#define PLCBENCH_SPEC_ST_COMMENTS_H

#include "spec/st/cursor.h"

/*
 * Begins a copy of the text that has blanks for its comments, and for the pragmas that change
 * nothing. Comments nest, unless that would leave one open. Fails if one is open even so.
 */
bool comments_begin_without(struct cursor *cursor, const char *text, struct place place,
                            struct pool *pool, struct error *error);

/* The length of the string or the pragma at the start of a text; 0 if there is none. */
size_t string_length(const char *text);
size_t pragma_length(const char *text);

#endif
