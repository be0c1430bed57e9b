/* A campaign laid out as the runs that it will make, every one of them checked beforehand. */
#ifndef PLCBENCH_CAMPAIGN_PLAN_H
#define PLCBENCH_CAMPAIGN_PLAN_H

#include "campaign/campaign_file.h"
#include "session/setup.h"

struct planned_run {
    const json_t *listed; /* its item of the listing */
    const struct campaign_entry *entry;
    const struct command_call *preparation; /* the latest `before` up to here, or NULL */
    char *folder_name;
    nanos duration;
};

typedef struct plan {
    struct source *source;
    struct campaign_file *file;
    json_t *listing;
    struct setup *setup; /* with the bench alone */
    GArray *runs;        /* struct planned_run */
    GPtrArray *warnings; /* of all its sequences, each with its name */
    nanos duration;
} Plan;

/*
 * The request's sequence is the campaign file. With no `listing`, its patterns are expanded here.
 * Touches no device.
 */
struct plan *plan_load(const struct run_request *request, json_t *listing, struct error *error);
void plan_free(struct plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plan, plan_free)

const struct planned_run *plan_run(const struct plan *plan, size_t index);
/* The request for one run. It borrows its strings from `campaign` and the plan: do not clear it. */
struct run_request plan_request(const struct planned_run *run, const struct run_request *campaign);

#endif
