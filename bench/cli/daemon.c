/* plcbench daemon, and the command that it starts for each job. */
#include "run/daemon/daemon.h"
#include "cli/jobs.h"
#include "run/daemon/worker.h"

#include <sys/prctl.h>

enum {
    DEFAULT_RESUMES = 4,
    MAX_RESUMES = 1000,
    MAX_EXIT_STATUS = 125,
};

static int daemon_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *bench = NULL;
    g_autofree char *state = NULL;
    g_autofree char *socket = NULL;
    int resumes = DEFAULT_RESUMES;
    int bad_database = VERDICT_ERROR;
    const GOptionEntry options[] = {
        OPTION_BENCH(&bench),
        OPTION_TEXT("state", 0, &state, "DIR",
                    "Where jobs and runs are kept (~/.local/state/plcbench)"),
        OPTION_SOCKET(&socket),
        OPTION_NUMBER("resumes", &resumes, "How often to resume a run after a lost link (4)"),
        OPTION_NUMBER("bad-database-status", &bad_database,
                      "Exit with N if the database is corrupt or too new (4)"),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 0, argc, argv, &error) ||
        !command_require(bench, "-c BENCH", &error))
        return command_fail(&error);
    struct daemon_options settings = {.bench = bench, .state = state, .socket = socket};
    unsigned bad_database_status = 0;
    if (!command_count(resumes, "--resumes", 0, MAX_RESUMES, &settings.resumes, &error) ||
        !command_count(bad_database, "--bad-database-status", 1, MAX_EXIT_STATUS,
                       &bad_database_status, &error))
        return command_fail(&error);
    if (daemon_run(&settings, &error))
        return 0;
    int status = command_fail(&error);
    return error.kind == ERROR_DATABASE ? (int)bad_database_status : status;
}

const struct command DAEMON_COMMAND = {
    .name = "daemon",
    .operands = "-c BENCH [--state DIR] [--socket PATH]",
    .summary = "Run queued jobs on one bench, in the foreground.",
    .main = daemon_main,
};

static int job_main(const struct command *command, int argc, char **argv)
{
    const GOptionEntry options[] = {G_OPTION_ENTRY_NULL};
    struct error error;
    if (!command_parse(command, options, 6, argc, argv, &error))
        return command_fail(&error);
    (void)prctl(PR_SET_NAME, "plcbench-job"); /* only for ps, which would otherwise say "exe" */
    worker_run(argv[2], &(struct job_bench){argv[3], argv[4], argv[5]},
               (unsigned)g_ascii_strtoull(argv[6], NULL, 10));
    return 0;
}

const struct command JOB_COMMAND = {
    .name = "job",
    .operands = "ID FOLDER BENCH_COPY BENCH_NAME BENCH_FOLDER RESUMES",
    .summary = "Carry out one job. Only the daemon calls this, and it may change.",
    .is_internal = true,
    .main = job_main,
};
