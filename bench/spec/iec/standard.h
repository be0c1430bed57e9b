/* The standard functions and function blocks that lie within the subset. */
#ifndef PLCBENCH_SPEC_IEC_STANDARD_H
#define PLCBENCH_SPEC_IEC_STANDARD_H

#include "spec/iec/compiler.h"

struct pin {
    const char *name;
    const char *type;
    const char *alias; /* as CODESYS calls it */
};

struct standard_block {
    const char *name;
    enum opcode opcode;     /* for an edge, OP_COPY if it rises and OP_NOT if it falls */
    const struct pin *pins; /* the output, then the inputs; ends with a NULL name */
};

/* NULL if there is none. */
const struct standard_block *standard_find_block(const char *name);
void standard_call_block(const struct frame *caller, const struct instance *instance,
                         struct place place);

bool standard_is_function(const char *name);
/* `arguments` holds a slot_index for each. */
bool standard_call_function(const struct frame *frame, const char *name, const GArray *arguments,
                            struct origin origin, slot_index *result);

#endif
