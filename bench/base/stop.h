/* Turns signals that would end the process into a request, so that it can unwind safely. */
#ifndef PLCBENCH_BASE_STOP_H
#define PLCBENCH_BASE_STOP_H

#include "base/duration.h"

#include <signal.h>

/* The signals by which the daemon tells a job why it is being stopped. */
#define STOP_CANCELLED SIGUSR1
#define STOP_OUT_OF_TIME SIGALRM

/* Catches SIGINT, SIGTERM, SIGHUP (unless under nohup) and their kin. */
bool stop_catch_signals(struct error *error);

/* False, with ERROR_STOPPED, once a stop has been requested. Any thread may ask. */
bool stop_check(struct error *error);

/* Reasons for a stop that come from within. */
enum stop_reason {
    STOP_AFTER_SEGMENT = -1,
    STOP_NO_KEYS = -2,
};

void stop_for(enum stop_reason reason);
bool stop_requested(void);
/* Sleeps, unless a stop is requested. */
bool stop_sleep(nanos duration, struct error *error);

#endif
