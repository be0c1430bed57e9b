#include "run/step/realtime.h"

#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>

/* Just below the kernel's interrupt threads, which our own traffic depends on. */
enum {
    PRIORITY = 49
};

static bool set_priority(int priority)
{
    /* A reset command must not inherit it. */
    const struct sched_param parameters = {.sched_priority = priority};
    return sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &parameters) == 0;
}

static bool raise_priority(void)
{
    struct rlimit limit;
    return set_priority(PRIORITY) ||
           (getrlimit(RLIMIT_RTPRIO, &limit) == 0 && limit.rlim_cur < PRIORITY &&
            set_priority((int)limit.rlim_cur));
}

struct realtime_grant realtime_enter(void)
{
    /* Helps an ordinary thread wake on time; if it is refused, the lateness figures will show. */
    (void)prctl(PR_SET_TIMERSLACK, 1UL);
    return (struct realtime_grant){
        .priority = raise_priority(),
        /* On fault: the parts of libraries that we never use need no memory. */
        .memory = mlockall(MCL_CURRENT | MCL_ONFAULT) == 0,
    };
}
