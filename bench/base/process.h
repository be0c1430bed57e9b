/* Running another program: from an argument vector, never through a shell. */
#ifndef PLCBENCH_BASE_PROCESS_H
#define PLCBENCH_BASE_PROCESS_H

#include "base/duration.h"

#include <sys/types.h>

struct process {
    pid_t pid;
    int status; /* as from waitpid(), once it has ended */
    bool ended;
};

/*
 * Starts `argv` in `folder`, in a process group of its own, with no standard input and with its
 * output on our standard error. `environment` may be NULL, for ours. If the calling thread ends
 * first, the process is sent SIGTERM.
 */
bool process_start(struct process *process, char *const *argv, char *const *environment,
                   const char *folder, struct error *error);
/* The same, for this very program, even if it has been upgraded since. `argv[0]` only names it. */
bool process_start_self(struct process *process, const char *const *argv, struct error *error);

/* Never blocks. */
bool process_has_ended(struct process *process);

/* Kills the process and its group unless it has ended, and waits for it. */
void process_kill(struct process *process);

/*
 * Waits for it to end, and kills it after `timeout`; then as process_check_success(). If we die
 * meanwhile, its whole group is killed.
 */
bool process_await(struct process *process, nanos timeout, bool heed_stop, const char *name,
                   struct error *error);

/* False, saying how it ended, unless that was with status 0. */
bool process_check_success(const struct process *process, const char *name, struct error *error);

#endif
