/* Whole files of Structured Text: types, POUs, globals and configurations. */
#ifndef PLCBENCH_SPEC_ST_UNIT_H
#define PLCBENCH_SPEC_ST_UNIT_H

#include "spec/st/library.h"

/* Whether a text, which may have comments, starts as such a file does. */
bool units_look_likely(const char *text);

/*
 * Adds all that the text defines to the library. A POU that cannot be parsed is added with a
 * refusal for its body, since it matters only if it is used. Globals go into `list`, unless NULL.
 */
bool parse_units(struct library *library, const char *text, struct place place, const char *list,
                 struct error *error);

/* Statements with nothing round them. If they cannot be parsed, the body holds the refusal. */
struct body parse_body(struct pool *pool, const char *text, struct place place);

#endif
