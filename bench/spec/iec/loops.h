/*
 * FOR, WHILE and REPEAT. Rounds that are sure to come are unrolled, so that their indices are
 * constants. The rest are left to a jump backwards, and the PLC stops if they never end.
 */
#ifndef PLCBENCH_SPEC_IEC_LOOPS_H
#define PLCBENCH_SPEC_IEC_LOOPS_H

#include "spec/iec/compiler.h"

enum {
    MAX_ROUNDS = 100000 /* in one scan, of a loop and all those inside it */
};

/* Gives when a RETURN inside it leaves the POU. */
slot_index loop_compile(const struct frame *frame, const struct statement *loop);

#endif
