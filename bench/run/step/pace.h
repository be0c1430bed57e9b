/* The warm-up: how fast this rig really answers, and so what the period will be. */
#ifndef PLCBENCH_RUN_STEP_PACE_H
#define PLCBENCH_RUN_STEP_PACE_H

#include "run/step/rig.h"

struct pace {
    nanos write; /* typical times, for all devices together */
    nanos read;
    nanos step;   /* what an untimed step needs, settling included */
    nanos period; /* the bench file's, or longer if a step does not fit in that */
};

/* Connects to every device, and times a few steps with the safe values. */
bool pace_measure(struct rig *rig, struct pace *pace, struct error *error);

#endif
