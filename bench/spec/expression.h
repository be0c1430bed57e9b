/* Compiles Boolean expressions in IEC 61131-3 text. */
#ifndef PLCBENCH_SPEC_EXPRESSION_H
#define PLCBENCH_SPEC_EXPRESSION_H

#include "spec/scope.h"

enum {
    MAX_EXPRESSION_DEPTH = 200
};

/* Appends the instructions for `text`, which starts at `place`, and gives the slot of its value. */
bool expression_compile(const struct scope *scope, const char *text, struct place place,
                        slot_index *result, struct error *error);

/* Refuses a name that an expression could not mention. */
bool expression_check_name(const char *name, struct place place, struct error *error);

#endif
