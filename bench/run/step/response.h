/* How the outputs answer a write, up to the first settled sample that is right. */
#ifndef PLCBENCH_RUN_STEP_RESPONSE_H
#define PLCBENCH_RUN_STEP_RESPONSE_H

#include "run/step/outcome.h"
#include "run/step/rig.h"

struct response {
    struct bits watched;
    bool has_sample;
    struct sample last;
    struct bits changed;
    struct glitch glitch;
    nanos widest_pulse; /* the longest that any pulse of the glitch can have lasted */
    nanos
        last_seen_old[MAX_SIGNALS]; /* before its latest change; set only for those in `changed` */
};

/* `before` is the last sample before the write, or NULL. */
void response_begin(struct response *response, struct bits watched, const struct sample *before);
void response_note(struct response *response, const struct sample *sample);

/* The latest that an output which changed just once still had its old value; -FOREVER if none did.
 */
nanos response_last_pending(const struct response *response);

#endif
