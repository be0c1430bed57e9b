/* Compiles the expressions of YAML and Teloco-style specifications. */
#ifndef PLCBENCH_SPEC_EXPRESSION_EXPRESSION_H
#define PLCBENCH_SPEC_EXPRESSION_EXPRESSION_H

#include "spec/expression/scope.h"

/*
 * Appends the instructions for `text`, which starts at the origin's place, and gives the slot of
 * its Boolean value. An origin with no owner marks a rule, which may not use memories, timers or
 * edges.
 */
typedef bool expression_compiler(const struct scope *scope, const char *text, struct origin origin,
                                 slot_index *result, struct error *error);

/* IEC 61131-3 text: "a AND NOT TON(b, 5s)". A step's activity is the name "STEP.X". */
expression_compiler expression_compile;
/* Teloco-style text: "a./5s/b". */
expression_compiler expression_compile_teloco;

/* An equation in IEC 61131-3 text, which may give a number. The origin's owner names the target. */
bool expression_assign(const struct scope *scope, const char *text, struct origin origin,
                       slot_index target, struct error *error);
/* Refuses a text whose value is not known at once. */
bool expression_constant(const struct scope *scope, const char *text, struct place place,
                         struct value *constant, struct error *error);

/* Refuses a name that an expression could not mention. */
bool expression_check_name(const char *name, struct place place, struct error *error);

#endif
