/* The IEC 61131-3 dialect, for parsers of statements that hold its expressions. */
#ifndef PLCBENCH_SPEC_EXPRESSION_IEC_H
#define PLCBENCH_SPEC_EXPRESSION_IEC_H

#include "spec/expression/parser.h"

extern const struct dialect IEC_DIALECT;

/* Moves past a name, which may have parts joined by dots, and returns it: new, and perhaps "". */
char *iec_take_name(struct parser *parser);
/* Moves past a literal such as T#1m30s. */
bool iec_parse_time(struct parser *parser, nanos *time);

#endif
