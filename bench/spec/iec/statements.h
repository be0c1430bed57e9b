/* Compiles Structured Text. */
#ifndef PLCBENCH_SPEC_IEC_STATEMENTS_H
#define PLCBENCH_SPEC_IEC_STATEMENTS_H

#include "spec/iec/compiler.h"

void statements_compile(const struct frame *frame, const struct statement *first);
bool statements_call_a_block(const struct statement *first);

/* When the code so far leaves its POU, its loop, or that loop's round. SLOT_FALSE is never. */
struct jumps {
    slot_index returns;
    slot_index exits;
    slot_index continues;
};

/* Adds to `jumps`. */
void statements_compile_within(const struct frame *frame, const struct statement *first,
                               struct jumps *jumps);
/* An OR that costs nothing if one side is constant. */
slot_index either(const struct frame *frame, slot_index a, slot_index b);

#endif
