/* How the outputs answer a write, up to the first settled sample that is right. */
#ifndef PLCBENCH_RUN_STEP_RESPONSE_H
#define PLCBENCH_RUN_STEP_RESPONSE_H

#include "run/step/outcome.h"
#include "run/step/rig.h"

struct response {
    struct bits watched;
    bool has_sample;
    struct interval last_time;
    struct bits last_wrong;
    struct bits changed;
    struct glitch glitch;
    nanos answered_at;                /* when the latest change was seen */
    nanos widest_pulse;               /* the longest that any pulse of the glitch can have lasted */
    nanos last_seen_old[MAX_SIGNALS]; /* before its latest change, for those in `changed` */
};

void response_begin(struct response *response, struct bits watched);
/* An output changes when it comes to match, or ceases to. The first sample may precede the write.
 */
void response_note(struct response *response, struct interval time, struct bits wrong);

/* The latest that an output which changed just once still had its old value; -FOREVER if none did.
 */
nanos response_last_pending(const struct response *response);

#endif
