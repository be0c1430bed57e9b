/* Gives a new symbol the shape and the initial value that its type calls for. */
#ifndef PLCBENCH_SPEC_IEC_TYPES_H
#define PLCBENCH_SPEC_IEC_TYPES_H

#include "spec/iec/symbols.h"

/* A type that cannot be worked out makes it foreign. The initial value may be NULL. */
void symbol_take_type(const struct frame *frame, struct symbol *symbol, const struct type *type,
                      const struct expression *initial);

/* Of the frame's instance; NULL if the name is taken, or there are too many. */
struct symbol *symbol_new(const struct frame *frame, const char *name, enum section section,
                          struct place place);

#endif
