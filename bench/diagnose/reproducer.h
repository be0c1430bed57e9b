/* Plays short sequences on the PLC, to see whether a failure comes again. */
#ifndef PLCBENCH_DIAGNOSE_REPRODUCER_H
#define PLCBENCH_DIAGNOSE_REPRODUCER_H

#include "run/record/ledger.h"

struct reproducer {
    struct rig *rig; /* claimed */
    unsigned trials; /* so far */
    bool has_failed; /* the bench has, and nothing more is played */
    struct error *error;
};

struct first_failure {
    size_t step;
    struct judgement judgement;
};

/* Whether the sequence fails. The bench ends in its safe state. */
bool reproducer_sees_failure(struct reproducer *reproducer, const struct sequence *sequence,
                             struct first_failure *failure);

/* Appends a step of one sequence, or else `instead` with its numbers, to another with the same
 * signals. */
bool reproducer_copy_step(const struct sequence *from, size_t index, const struct step *instead,
                          struct sequence *to, struct error *error);

#endif
