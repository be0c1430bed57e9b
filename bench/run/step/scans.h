/* Waiting on the PLC's scan counter. Without one, there is nothing to wait for. */
#ifndef PLCBENCH_RUN_STEP_SCANS_H
#define PLCBENCH_RUN_STEP_SCANS_H

#include "run/step/rig.h"

struct scan_wait {
    uint64_t wanted; /* the total that ends it */
    nanos last_moved;
    bool is_over;
};

/* By the readings that the rig takes while it waits. A frozen counter is an error. */
bool scans_check_running(struct rig *rig, struct error *error);

/* Reads the counter, as the mark from which `count` scans must pass. */
bool scans_begin_wait(struct rig *rig, unsigned count, struct scan_wait *wait, struct error *error);
/* Reads it again, and pauses briefly unless the wait is over. A frozen counter is an error. */
bool scans_poll(struct rig *rig, struct scan_wait *wait, struct error *error);
/* A whole wait. */
bool scans_pass(struct rig *rig, unsigned count, struct error *error);

#endif
