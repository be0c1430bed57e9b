#include "base/parallel.h"

#include <glib.h>
#include <pthread.h>
#include <stdatomic.h>

struct jobs {
    size_t count;
    parallel_job *job;
    void *context;
    atomic_size_t next;
};

struct worker {
    struct jobs *jobs;
    size_t number;
    pthread_t thread;
};

static void *work(void *data)
{
    const struct worker *worker = data;
    struct jobs *jobs = worker->jobs;
    for (size_t job = 0; (job = atomic_fetch_add(&jobs->next, 1)) < jobs->count;)
        jobs->job(jobs->context, job, worker->number);
    return NULL;
}

void parallel_run(size_t job_count, parallel_job *job, void *context)
{
    struct jobs jobs = {job_count, job, context, 0};
    struct worker workers[MOST_WORKERS] = {{.jobs = &jobs}};
    size_t wanted = job_count > 1 ? MIN(job_count, g_get_num_processors()) : 1;
    size_t started = 1;
    for (; started < MIN(wanted, MOST_WORKERS); started++) {
        workers[started] = (struct worker){.jobs = &jobs, .number = started};
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]) != 0)
            break;
    }
    work(&workers[0]);
    for (size_t i = 1; i < started; i++) {
        if (pthread_join(workers[i].thread, NULL) != 0)
            g_error("a worker thread was lost");
    }
}
