/* The timers of a batch. */
#ifndef PLCBENCH_PLAN_SIMULATE_BATCH_CLOCKS_H
#define PLCBENCH_PLAN_SIMULATE_BATCH_CLOCKS_H

#include "plan/simulate/batch.h"

uint64_t batch_running(const struct batch *batch, size_t timer);
/* Lets a timer expire in some lanes, if it is running there. */
void batch_expire(struct batch *batch, size_t timer, uint64_t lanes);
/* Sets `now`, and lets the timers expire that are due. A pass must follow. */
void batch_set_time(struct batch *batch, nanos now);

/*
 * The next expiry in any live lane, or sooner while the program reads how long a timer has run.
 * FOREVER if no timer is running.
 */
nanos batch_next_event(const struct batch *batch);
/* The live lanes in which a timer will have expired by then. */
uint64_t batch_expiring_by(const struct batch *batch, nanos time);
/* Those of the lanes in which a timer that ran from power-up expires within `margin` of that time.
 */
uint64_t batch_expiring_by_age(const struct batch *batch, uint64_t lanes, nanos time, nanos margin);

/* These two are for batch_pass(). The second gives the lanes in which a timer has started. */
void batch_clocks_before_pass(struct batch *batch);
uint64_t batch_clocks_after_pass(struct batch *batch);

#endif
