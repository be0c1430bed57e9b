/* Shares independent jobs among the cores. */
#ifndef PLCBENCH_BASE_PARALLEL_H
#define PLCBENCH_BASE_PARALLEL_H

#include <stddef.h>

enum {
    MOST_WORKERS = 8
};

/* `worker` is below MOST_WORKERS, and has one job at a time. Which worker gets which job varies. */
typedef void parallel_job(void *context, size_t job, size_t worker);

/* Returns when all are done. With no thread to be had, the caller does them all. */
void parallel_run(size_t job_count, parallel_job *job, void *context);

#endif
