#include "base/process.h"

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
    bool ready = setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 &&
                 getppid() == GPOINTER_TO_INT(parent) && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 &&
                 signal(SIGPIPE, SIG_DFL) != SIG_ERR;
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
