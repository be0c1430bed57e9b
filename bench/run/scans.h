/* Waiting on the PLC's scan counter. Without one, there is nothing to wait for. */
#ifndef PLCBENCH_RUN_SCANS_H
#define PLCBENCH_RUN_SCANS_H

#include "run/rig.h"

/* Reads the counter, as the mark that scans_await() counts from. */
bool scans_mark(struct rig *rig, uint16_t *mark, struct error *error);
/* Returns once `count` scans have passed since the mark. A frozen counter is an error. */
bool scans_await(struct rig *rig, uint16_t mark, unsigned count, struct error *error);
/* Both at once. */
bool scans_pass(struct rig *rig, unsigned count, struct error *error);

#endif
