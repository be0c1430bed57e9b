/* Which values a sequence ever expects of each output, and so which stuck outputs it can show. */
#ifndef PLCBENCH_SEQUENCE_EXPECTATIONS_H
#define PLCBENCH_SEQUENCE_EXPECTATIONS_H

#include "sequence/sequence.h"

struct expected_levels {
    struct bits high; /* the Boolean outputs that some step expects at 1 */
    struct bits low;
};

struct expected_levels expectations_gather(const struct sequence *sequence);

/* The outputs that could not be stuck and still pass. */
struct bits expectations_changing(const struct sequence *sequence);

/*
 * Appends a new string for each way in which some outputs could be stuck and still pass. `outputs`
 * are the sequence's own, and perhaps more after them.
 */
void expectations_warn(const struct sequence *sequence, const struct names *outputs,
                       GPtrArray *warnings);

#endif
