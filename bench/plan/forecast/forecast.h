/*
 * Plans in real time: what an action does to a correct PLC, and what may safely be checked
 * meanwhile. No input changes near an expiry, and an output that could be either way is left
 * unchecked.
 *
 * Until an input changes, the bench counts time from the PLC's start, which it knows only as well
 * as the reset lets it. So it is not asked to place any change then, only to see the values
 * between.
 */
#ifndef PLCBENCH_PLAN_FORECAST_FORECAST_H
#define PLCBENCH_PLAN_FORECAST_FORECAST_H

#include "plan/forecast/situation.h"

/* How far a PLC's start may be from a segment's first step, either way, with a default reset. */
#define BOOT_UNCERTAINTY (150 * MILLISECOND)

enum {
    MOST_EXPIRIES = 8, /* in one action */
    MOST_STRETCHES = 2 * MOST_EXPIRIES + 5,
};

struct action {
    enum stretch_kind kind; /* of its first stretch */
    uint32_t inputs;        /* unless it stays */
    nanos duration;         /* of a stay; it is longer if a timer expires near its end */
    uint32_t plant;         /* of a write, if there is a plant: the state that gives those inputs */
};

struct passage {
    size_t count;
    struct stretch stretches[MOST_STRETCHES];
};

/*
 * False if the action is not allowed, or its outcome is a matter of chance; the situation is then
 * spoilt. A start whose timers cannot be followed at the PLC's uncertain age leads to a belief.
 */
bool forecast_take(const struct planning *planning, struct situation *situation,
                   struct action action, struct passage *passage);

/* A stay until that time, or for as long as is worth a step. */
struct action forecast_wait_until(const struct planning *planning,
                                  const struct situation *situation, nanos until);
/* The stay that ends a segment in which timers have run, and so covers the watch of its last step.
 */
struct action forecast_closing(const struct planning *planning);
/* How long the segment would be if it were closed here; FOREVER if it cannot be. */
nanos forecast_closed_length(const struct planning *planning, const struct situation *situation);
/* Leaves the inputs alone until no timer runs any more. False if that does not come. */
bool forecast_run_out(const struct planning *planning, struct situation *situation);
/* The least error in a delay that a timed step is sure to show. */
nanos forecast_resolution(const struct planning *planning);

#endif
