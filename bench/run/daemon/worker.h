/* The process that carries out one job. Started again on the same job, it goes on where it was. */
#ifndef PLCBENCH_RUN_DAEMON_WORKER_H
#define PLCBENCH_RUN_DAEMON_WORKER_H

#include "run/daemon/job.h"

/* The outcome is in the job's folder. If there is none to be had, its progress says why. */
void worker_run(const char *job_folder, const struct job_bench *bench, unsigned resumes);

#endif
