/* Times the responses of a plant. It sees nothing but what holds, and when. */
#ifndef PLCBENCH_RUN_STEP_CALLS_H
#define PLCBENCH_RUN_STEP_CALLS_H

#include "run/step/happening.h"
#include "run/step/loop_clock.h"
#include "spec/plant/sequencer.h"

struct calls {
    const struct plant *plant;
    nanos step;
    bool takes_new_ones;
    struct bits open; /* properties */
    struct bits held; /* the conditions that did at the last look */
    struct loop_time since[MAX_PROPERTIES];
};

/* What one look has brought, for each property. */
struct call_news {
    struct bits called;
    struct bits answered;
    struct bits untimed; /* answered within the limit on the plant's clock, but not the real one */
    struct bits near_limit; /* answered after it, by no more than the bench may have added */
    struct bits overdue;
    struct bits reached; /* of `always_reachable` */
};

/* `cause` is the earliest that these can have come to hold, so that no time is made too short. */
struct call_news calls_look(struct calls *calls, const struct truths *truths,
                            struct loop_time cause, struct loop_time now);
/* Whether a call is open that has a limit. */
bool calls_are_awaited(const struct calls *calls);

#endif
