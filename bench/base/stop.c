#include "base/stop.h"

#include "base/clock.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>

/* Ctrl-Z is here because a suspended run would leave the inputs driven. */
static const int STOPPING[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGTSTP,
                               SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGPWR};
/* With these ignored, the call that raised them returns an error, or simply goes ahead. */
static const int IGNORED[] = {SIGPIPE, SIGXFSZ, SIGTTIN, SIGTTOU};

static atomic_int caught; /* a signal, or an enum stop_reason */

static void remember(int number)
{
    int none = 0;
    atomic_compare_exchange_strong(&caught, &none, number);
}

static bool handle(int number, void (*handler)(int), struct error *error)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    if (sigaction(number, &action, NULL) != 0)
        return error_system(error, ERROR_BENCH, "cannot handle SIG%s", sigabbrev_np(number));
    return true;
}

static bool is_under_nohup(void)
{
    struct sigaction current;
    return sigaction(SIGHUP, NULL, &current) == 0 && current.sa_handler == SIG_IGN;
}

bool stop_catch_signals(struct error *error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(STOPPING); i++) {
        if (STOPPING[i] == SIGHUP && is_under_nohup())
            continue;
        if (!handle(STOPPING[i], remember, error))
            return false;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(IGNORED); i++) {
        if (!handle(IGNORED[i], SIG_IGN, error))
            return false;
    }
    /* If a parent left this ignored, the exit status of our commands would be lost. */
    return handle(SIGCHLD, SIG_DFL, error);
}

void stop_for(enum stop_reason reason)
{
    remember(reason);
}

bool stop_requested(void)
{
    return atomic_load(&caught) != 0;
}

bool stop_check(struct error *error)
{
    int number = atomic_load(&caught);
    if (number == STOP_NO_KEYS)
        return error_set(error, ERROR_STOPPED,
                         "--step waits for a key, but standard input has ended");
    if (number == STOP_AFTER_SEGMENT)
        return error_set(error, ERROR_STOPPED, "stopped on request, at the end of a segment");
    if (number == STOP_CANCELLED)
        return error_set(error, ERROR_STOPPED, "cancelled");
    if (number == STOP_OUT_OF_TIME)
        return error_set(error, ERROR_STOPPED, "out of time");
    return number == 0 || error_set(error, ERROR_STOPPED, "stopped by SIG%s", sigabbrev_np(number));
}

bool stop_sleep(nanos duration, struct error *error)
{
    nanos deadline = clock_system_now() + duration;
    while (stop_check(error)) {
        nanos left = deadline - clock_system_now();
        if (left <= 0)
            return true;
        clock_system_sleep(MIN(left, 50 * MILLISECOND));
    }
    return false;
}
