/* How a bench paces its steps, and how it starts the PLC afresh. Planning and running share this.
 */
#ifndef PLCBENCH_SEQUENCE_TIMING_H
#define PLCBENCH_SEQUENCE_TIMING_H

#include "base/duration.h"

enum watch {
    WATCH_WHOLE,   /* from the write until the next step is due */
    WATCH_SETTLED, /* at `settle` and `stable_for`, unless something is wrong */
};

extern const char *const WATCH_NAMES[];

struct timing {
    nanos period;
    nanos settle;
    nanos stable_for;
    nanos grace;
    nanos tolerance;
    enum watch watch;
    bool late_fails;
    bool glitches_fail;
    unsigned scans;
};

extern const struct timing DEFAULT_TIMING;

enum reset_kind {
    RESET_SIGNAL,
    RESET_COMMAND,
    RESET_MANUAL,
    RESET_NONE,
};

struct reset {
    enum reset_kind kind;
    char **command;
    nanos pulse;
    nanos boot;
    nanos timeout;
    bool keeps_inputs;
};

/* No reset, with the times that hold once a kind is chosen. */
extern const struct reset DEFAULT_RESET;

#endif
