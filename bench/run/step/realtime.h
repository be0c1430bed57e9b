/* Real-time scheduling and locked memory, where they are permitted. */
#ifndef PLCBENCH_RUN_STEP_REALTIME_H
#define PLCBENCH_RUN_STEP_REALTIME_H

#include <stdbool.h>

struct realtime_grant {
    bool priority;
    bool memory;
};

/* Raises the calling thread to SCHED_FIFO, and locks the process's memory. */
struct realtime_grant realtime_enter(void);

#endif
