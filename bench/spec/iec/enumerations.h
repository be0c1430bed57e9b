/* The named values of enumerations, which are numbers. */
#ifndef PLCBENCH_SPEC_IEC_ENUMERATIONS_H
#define PLCBENCH_SPEC_IEC_ENUMERATIONS_H

#include "spec/iec/compiler.h"

GHashTable *enumerations_new(void);
/* Makes its values known, if they are not yet, and gives the first. `name` is NULL for none. */
struct value enumerations_add(const struct frame *frame, const struct type *type, const char *name);
/* False unless it is the likes of RUN, Mode.RUN or Mode#RUN, and no variable hides that. */
bool enumerations_read(const struct frame *frame, const struct expression *designator,
                       struct value *value);

#endif
