#include "base/clock.h"

#include <errno.h>
#include <glib.h>
#include <time.h>

nanos clock_system_now(void)
{
    struct timespec now = {0};
    /* It fails only for an unknown clock or a bad pointer. */
    if (clock_gettime(CLOCK_MONOTONIC, &now) != 0)
        g_assert_not_reached();
    return now.tv_sec * SECOND + now.tv_nsec;
}

static nanos system_now(struct clock *clock G_GNUC_UNUSED)
{
    return clock_system_now();
}

static void system_sleep_until(struct clock *clock G_GNUC_UNUSED, nanos deadline)
{
    struct timespec wake = duration_timespec(deadline);
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &wake, NULL) == EINTR)
        continue;
}

struct clock *clock_system(void)
{
    static struct clock system = {.now = system_now, .sleep_until = system_sleep_until};
    return &system;
}

void clock_system_sleep(nanos duration)
{
    system_sleep_until(NULL, clock_system_now() + duration);
}

static nanos virtual_now(struct clock *clock)
{
    return ((struct virtual_clock *)clock)->time;
}

static void virtual_sleep_until(struct clock *clock, nanos deadline)
{
    struct virtual_clock *self = (struct virtual_clock *)clock;
    self->time = MAX(self->time, deadline);
}

struct virtual_clock clock_virtual(void)
{
    return (struct virtual_clock){
        .clock = {.now = virtual_now, .sleep_until = virtual_sleep_until, .is_virtual = true},
    };
}

struct timestamp clock_timestamp(void)
{
    struct timestamp stamp = {""};
    time_t now = time(NULL);
    struct tm utc;
    if (gmtime_r(&now, &utc))
        strftime(stamp.text, sizeof stamp.text, "%Y-%m-%dT%H:%M:%SZ", &utc);
    return stamp;
}
