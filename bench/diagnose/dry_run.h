/* Plays a sequence on a simulated program with the real step loop, in virtual time, leaving no
 * files. */
#ifndef PLCBENCH_DIAGNOSE_DRY_RUN_H
#define PLCBENCH_DIAGNOSE_DRY_RUN_H

#include "run/record/ledger.h"
#include "spec/program.h"

struct dry_run {
    const struct sequence *sequence; /* its signals are all the program's */
    struct timing timing;
    size_t first_segment;
    bool fail_fast;
};

struct ledger *dry_run_play(const struct dry_run *dry_run, const struct program *program,
                            struct error *error);

#endif
