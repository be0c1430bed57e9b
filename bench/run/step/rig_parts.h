/* What the files of the rig share. */
#ifndef PLCBENCH_RUN_STEP_RIG_PARTS_H
#define PLCBENCH_RUN_STEP_RIG_PARTS_H

#include "run/config/nevers.h"
#include "run/step/ramp.h"
#include "run/step/rig.h"

struct member {
    const struct device *device;
    struct driver *driver;
    bool claimed;
    nanos last_fed;
};

struct rig {
    const struct bench *bench;
    struct clock *clock;
    struct locks *locks;
    struct levels levels;
    struct ramp ramp;
    int64_t ramp_step; /* the latest that was written */
    nanos ramp_delay;  /* the most that one was complete after it was due */
    struct nevers *nevers;
    struct member *counter; /* the device with the scan counter, if any */
    struct scan_count scan_count;
    nanos last_starved;
    nanos last_unanswered_write;
    size_t member_count;
    struct member members[];
};

/* The errors of these name the device. */
bool member_write(struct rig *rig, struct member *member, size_t write, struct error *error);
bool member_read(struct member *member, struct values *outputs, struct error *error);
/* Waits for the inputs to read back as they were written. */
bool member_verify(struct rig *rig, size_t device, struct error *error);

/* Performs only the writes that carry these inputs. */
bool rig_write_some(struct rig *rig, struct bits inputs, struct error *error);
/* Takes these as the inputs to be written, and ends any ramp. Gives those that differ from before.
 */
struct bits rig_take_inputs(struct rig *rig, const struct values *inputs);

#endif
