/* Plays a sequence on a simulated program with the real step loop, in virtual time, leaving no
 * files. */
#ifndef PLCBENCH_RUN_EXECUTE_DRY_RUN_H
#define PLCBENCH_RUN_EXECUTE_DRY_RUN_H

#include "run/record/ledger.h"
#include "spec/program.h"

/* Where a run-time fault, such as a division by zero, would stop the PLC. */
struct plc_stop {
    const struct check *check; /* NULL if nothing stopped it */
    size_t step;
};

struct dry_run {
    const struct sequence *sequence; /* its signals are all the program's */
    struct timing timing;
    bool fail_fast;
    struct plc_stop *stop; /* if NULL, a run-time fault is an error */
};

struct ledger *dry_run_play(const struct dry_run *dry_run, const struct program *program,
                            struct error *error);

#endif
