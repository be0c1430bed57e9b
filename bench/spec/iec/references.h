/* From a name in the code, with its members and indices, to the variables that it stands for. */
#ifndef PLCBENCH_SPEC_IEC_REFERENCES_H
#define PLCBENCH_SPEC_IEC_REFERENCES_H

#include "spec/iec/symbols.h"

/* An in-out parameter stands for what it was given. */
struct reference reference_to(const struct frame *frame, struct symbol *symbol);
/* Refuses what it cannot find. A part of a foreign variable is the whole. */
struct reference reference_resolve(const struct frame *frame, const struct expression *designator);
/* A member or an element, by its position. */
struct reference reference_part(const struct frame *frame, struct reference whole, size_t index);
/* A variable as the frame sees it, or NULL. */
struct symbol *reference_find(const struct frame *frame, const char *name);

struct value reference_read(const struct frame *frame, struct reference reference,
                            struct place place);
void reference_write(const struct frame *frame, struct reference reference, struct value value,
                     struct place place);
/* Of arrays, structures or instances. */
struct value reference_as_value(const struct frame *frame, struct reference reference);

/* As `read` and `write` of a struct resolver. */
struct value designator_read(const struct frame *frame, const struct expression *designator);
void designator_write(const struct frame *frame, const struct expression *designator,
                      struct value value);
/* Evaluates what is to be given to a variable, which settles whose enumerated value it is. */
struct value evaluate_for(const struct frame *frame, struct reference target,
                          const struct expression *expression);

#endif
