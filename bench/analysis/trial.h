/* Plays a sequence on a simulated program with the real step loop, in virtual time, leaving no
 * files. */
#ifndef PLCBENCH_ANALYSIS_TRIAL_H
#define PLCBENCH_ANALYSIS_TRIAL_H

#include "record/ledger.h"
#include "spec/program.h"

struct trial {
    const struct sequence *sequence; /* its signals are all the program's */
    struct timing timing;
    size_t first_segment;
    bool fail_fast;
};

struct ledger *trial_play(const struct trial *trial, const struct program *program,
                          struct error *error);

#endif
