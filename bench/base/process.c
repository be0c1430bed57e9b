#include "base/process.h"

#include "base/clock.h"
#include "base/files.h"
#include "base/stop.h"

#include <errno.h>
#include <fcntl.h>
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

static bool spawn(struct process *process, char *const *argv, char *const *environment,
                  const char *folder, GSpawnFlags flags, struct error *error)
{
    g_autoptr(GError) problem = NULL;
    *process = (struct process){0};
    if (!g_spawn_async(folder, (char **)argv, (char **)environment,
                       flags | G_SPAWN_DO_NOT_REAP_CHILD, prepare_child, GINT_TO_POINTER(getpid()),
                       &process->pid, &problem))
        return error_set(error, ERROR_BENCH, "%s", problem->message);
    return true;
}

bool process_start(struct process *process, char *const *argv, char *const *environment,
                   const char *folder, struct error *error)
{
    return spawn(process, argv, environment, folder, G_SPAWN_SEARCH_PATH, error);
}

bool process_start_self(struct process *process, const char *const *argv, struct error *error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "/proc/self/exe");
    g_strv_builder_addv(builder, (const char **)argv);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    return spawn(process, words, NULL, NULL, G_SPAWN_FILE_AND_ARGV_ZERO, error);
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

/* A process that joins a group, and kills it if we die. Nothing else can act on our SIGKILL. */
struct guard {
    struct process process;
    int lifeline; /* only we hold this end of its pipe */
};

/* Runs after a fork. It must hold none of our locks and links, and run none of our handlers. */
G_GNUC_NORETURN static void stand_guard(pid_t group, int lifeline)
{
    sigset_t all;
    char byte = 0;
    sigfillset(&all);
    if (sigprocmask(SIG_SETMASK, &all, NULL) == 0 && setpgid(0, group) == 0 &&
        dup2(lifeline, STDIN_FILENO) >= 0) {
        closefrom(STDIN_FILENO + 1);
        if (read(STDIN_FILENO, &byte, 1) == 0)
            kill(-group, SIGKILL);
    }
    _exit(0);
}

static bool post_guard(struct guard *guard, pid_t group)
{
    int ends[2] = {-1, -1};
    guard->process.pid = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (guard->process.pid == 0)
        stand_guard(group, ends[0]);
    guard->lifeline = ends[1];
    file_close(&ends[0]);
    return guard->process.pid > 0;
}

/* What a command that has ended leaves running, such as a soft PLC, is meant to stay. */
static void dismiss_guard(struct guard *guard)
{
    if (guard->process.pid > 0 && kill(guard->process.pid, SIGKILL) == 0)
        reap(&guard->process, 0);
    file_close(&guard->lifeline);
}

bool process_await(struct process *process, nanos timeout, bool heed_stop, const char *name,
                   struct error *error)
{
    nanos give_up = clock_system_now() + timeout;
    struct guard guard = {0};
    bool waiting = post_guard(&guard, process->pid) ||
                   error_system(error, ERROR_BENCH, "cannot watch over %s", name);
    while (waiting && !process_has_ended(process)) {
        if (clock_system_now() > give_up)
            waiting = error_set(error, ERROR_BENCH, "%s did not end within %s", name,
                                duration_exact(timeout).text);
        else if (heed_stop)
            waiting = stop_check(error);
        clock_system_sleep(5 * MILLISECOND);
    }
    process_kill(process);
    dismiss_guard(&guard);
    return waiting && process_check_success(process, name, error);
}
