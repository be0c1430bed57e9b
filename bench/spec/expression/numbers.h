/* Literals, arithmetic and comparisons in IEC 61131-3 text. */
#ifndef PLCBENCH_SPEC_EXPRESSION_NUMBERS_H
#define PLCBENCH_SPEC_EXPRESSION_NUMBERS_H

#include "spec/expression/parser.h"

typedef bool primary_parser(struct parser *parser, slot_index *result);

/* The type of this IEC name, such as INT or REAL; NUMBER_NONE if there is none. */
enum number_type numbers_type_named(const char *name);

/* How long the number at the start of a text is; 0 if there is none, or it is 0 or 1. */
size_t numbers_literal_length(const char *text);
bool numbers_parse_literal(struct parser *parser, slot_index *result);
/* Primaries, with + - * / and MOD between them. One alone may be Boolean. */
bool numbers_parse_sum(struct parser *parser, primary_parser *parse_primary, slot_index *result);
/* Given its left side, parses < <= > or >= and the right side, if one of those is next. */
bool numbers_parse_order(struct parser *parser, slot_index *result);

bool numbers_has_function(const char *name);
/* The parser stands at the first argument, and is left after the last. */
bool numbers_parse_call(struct parser *parser, const char *name, slot_index *result);

/* Refuses a Boolean, except that 0 and 1 become numbers. */
bool numbers_require(const struct parser *parser, slot_index *slot);

#endif
