/* Where time comes from: the system, or a virtual clock that jumps instead of sleeping. */
#ifndef PLCBENCH_BASE_CLOCK_H
#define PLCBENCH_BASE_CLOCK_H

#include "base/duration.h"

#include <stdbool.h>

struct clock {
    nanos (*now)(struct clock *clock);
    /* Never returns before the deadline. */
    void (*sleep_until)(struct clock *clock, nanos deadline);
    bool is_virtual;
};

struct virtual_clock {
    struct clock clock;
    nanos time;
};

/* The monotonic clock. Any thread may use it. */
struct clock *clock_system(void);
nanos clock_system_now(void);
void clock_system_sleep(nanos duration);

/* A virtual clock that stands at 0. */
struct virtual_clock clock_virtual(void);

static inline nanos clock_now(struct clock *clock)
{
    return clock->now(clock);
}

static inline void clock_sleep_until(struct clock *clock, nanos deadline)
{
    clock->sleep_until(clock, deadline);
}

/* The date and time in UTC, as "2026-01-31T22:00:00Z". */
struct timestamp {
    char text[24];
};

struct timestamp clock_timestamp(void);

#endif
