/* A faulty program that follows a plan's actions, to see whether the plan shows the fault. */
#ifndef PLCBENCH_PLAN_GENERATE_SUSPECT_H
#define PLCBENCH_PLAN_GENERATE_SUSPECT_H

#include "plan/generate/course.h"

struct suspect {
    struct model *model;
    int retentive_timer;  /* one that goes on where it was interrupted, or NO_TIMER */
    nanos least_retained; /* shorter runs of it are taken to be forgotten */
};

struct suspect_state {
    uint32_t state; /* not a state once it has oscillated, or outgrown this structure */
    uint32_t combination;
    nanos retained;
    nanos excused_until; /* a mismatch before this could come right in time to be only late */
    unsigned running_count;
    struct {
        nanos expiry;
        unsigned timer;
    } running[MOST_RUNNING];
};

/* Returns whether the bench would surely see a mismatch in these stretches of the action. */
bool suspect_follow(const struct suspect *suspect, const struct course *course,
                    struct suspect_state *state, struct course_action action,
                    const struct stretch *stretches, size_t count);

/* FOREVER if no timer is running. */
nanos suspect_next_expiry(const struct suspect_state *state);
/* The timers that are running in only one of the two, or will expire at clearly different times. */
uint64_t suspect_timers_astray(const struct suspect_state *state, const struct situation *situation,
                               nanos tolerance);

#endif
