/* A campaign laid out as the runs that it will make, every one of them checked beforehand. */
#ifndef PLCBENCH_RUN_CAMPAIGN_SCHEDULE_H
#define PLCBENCH_RUN_CAMPAIGN_SCHEDULE_H

#include "run/campaign/campaign_file.h"
#include "run/execute/setup.h"

struct scheduled_run {
    const json_t *listed;    /* its item of the listing */
    const json_t *companion; /* that of its entry's specification or plant, or NULL */
    const struct campaign_entry *entry;
    const struct command_call *preparation; /* the latest `before` up to here, or NULL */
    char *folder_name;
    nanos duration;
    nanos nominal_duration; /* what shards are measured by */
};

typedef struct schedule {
    struct source *source;
    struct campaign_file *file;
    json_t *listing;
    struct setup *setup; /* with the bench alone */
    GArray *runs;        /* struct scheduled_run: those of its shard */
    json_t *selection;   /* as selection_choose_runs() gives it, with the "names" of all the runs */
    GPtrArray *nevers;   /* strings, and then NULL */
    GPtrArray *warnings; /* of all its sequences, each with its name */
    nanos duration;
} Schedule;

/*
 * The request's sequence is the campaign file. With no `listing`, its patterns are expanded here.
 * Touches no device.
 */
struct schedule *schedule_load(const struct run_request *request, json_t *listing,
                               struct error *error);
void schedule_free(struct schedule *schedule);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Schedule, schedule_free)

const struct scheduled_run *schedule_run(const struct schedule *schedule, size_t index);
/* The request for one run. It borrows its strings from `campaign` and the schedule: do not clear
 * it. */
struct run_request schedule_request(const struct schedule *schedule,
                                    const struct scheduled_run *run,
                                    const struct run_request *campaign);

#endif
