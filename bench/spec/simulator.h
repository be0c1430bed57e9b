/*
 * A simulated PLC. It has no clock of its own: each call says what time it is, and the PLC first
 * catches up on the scans until then. A busy host therefore cannot make it late.
 */
#ifndef PLCBENCH_SPEC_SIMULATOR_H
#define PLCBENCH_SPEC_SIMULATOR_H

#include "spec/program.h"

#define DEFAULT_SCAN_TIME MILLISECOND

struct simulator_settings {
    nanos scan;
    nanos delay; /* of every output */
    nanos skew;  /* the last input is seen this much later than the first, the rest in between */
};

typedef struct simulator Simulator;

/* The program must outlive the simulator. It starts scanning at `now`, with every input false. */
struct simulator *simulator_new(const struct program *program, struct simulator_settings settings,
                                nanos now);
void simulator_free(struct simulator *simulator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Simulator, simulator_free)

/* Takes "NAME=KIND", with a kind that card_break() knows. */
bool simulator_add_fault(struct simulator *simulator, const char *fault, struct error *error);

/* None of these allocates. `now` must never go back. */
void simulator_set_inputs(struct simulator *simulator, const struct values *inputs, nanos now);
/* While reset is held the PLC does not scan and its outputs are off. Its inputs survive. */
void simulator_set_reset(struct simulator *simulator, bool held, nanos now);
void simulator_outputs(struct simulator *simulator, nanos now, struct values *outputs);
uint16_t simulator_scan_count(struct simulator *simulator, nanos now);

/* What would have stopped a real PLC since the latest reset, or NULL. This one goes on. */
const struct check *simulator_failed_check(const struct simulator *simulator);

#endif
