#include "base/process.h"

#include "base/clock.h"
#include "base/stop.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CANNOT_START = 127
};

/* Runs between fork and exec. */
static void prepare_child(void *parent)
{
    /* Until exec, our own handler would swallow the signal that is meant to end the child. */
    bool ready = signal(SIGTERM, SIG_DFL) != SIG_ERR && setpgid(0, 0) == 0 &&
                 prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && getppid() == GPOINTER_TO_INT(parent) &&
                 dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 && signal(SIGPIPE, SIG_DFL) != SIG_ERR;
    if (!ready)
        _exit(CANNOT_START);
}

bool process_start(struct process *process, char *const *argv, char *const *environment,
                   const char *folder, struct error *error)
{
    g_autoptr(GError) problem = NULL;
    *process = (struct process){0};
    if (!g_spawn_async(folder, (char **)argv, (char **)environment,
                       G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, prepare_child,
                       GINT_TO_POINTER(getpid()), &process->pid, &problem))
        return error_set(error, ERROR_BENCH, "%s", problem->message);
    return true;
}

static void reap(struct process *process, int options)
{
    pid_t result = TEMP_FAILURE_RETRY(waitpid(process->pid, &process->status, options));
    if (result < 0)
        process->status = W_EXITCODE(CANNOT_START, 0);
    process->ended = result != 0;
}

bool process_has_ended(struct process *process)
{
    if (!process->ended)
        reap(process, WNOHANG);
    return process->ended;
}

void process_kill(struct process *process)
{
    if (process_has_ended(process))
        return;
    /* A command that changed user cannot be killed, and must not be waited for either. */
    if (kill(-process->pid, SIGKILL) == 0 || kill(process->pid, SIGKILL) == 0)
        reap(process, 0);
}

bool process_check_success(const struct process *process, const char *name, struct error *error)
{
    if (WIFSIGNALED(process->status))
        return error_set(error, ERROR_BENCH, "%s was killed by signal %d (%s)", name,
                         WTERMSIG(process->status), strsignal(WTERMSIG(process->status)));
    if (WEXITSTATUS(process->status) != 0)
        return error_set(error, ERROR_BENCH, "%s exited with status %d", name,
                         WEXITSTATUS(process->status));
    return true;
}

bool process_await(struct process *process, nanos timeout, bool heed_stop, const char *name,
                   struct error *error)
{
    nanos give_up = clock_system_now() + timeout;
    bool waiting = true;
    while (waiting && !process_has_ended(process)) {
        if (clock_system_now() > give_up)
            waiting = error_set(error, ERROR_BENCH, "%s did not end within %s", name,
                                duration_exact(timeout).text);
        else if (heed_stop)
            waiting = stop_check(error);
        clock_system_sleep(5 * MILLISECOND);
    }
    process_kill(process);
    return waiting && process_check_success(process, name, error);
}
