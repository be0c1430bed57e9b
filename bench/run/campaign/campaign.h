/* A campaign and its folder, which holds a run folder for each run and a summary of them. */
#ifndef PLCBENCH_RUN_CAMPAIGN_CAMPAIGN_H
#define PLCBENCH_RUN_CAMPAIGN_CAMPAIGN_H

#include "run/campaign/schedule.h"
#include "run/execute/execution.h"

#define CAMPAIGN_FILE "campaign.json"

typedef struct campaign {
    char *folder;
    int lock;
    json_t *manifest;
    struct run_request request; /* for the copies in the folder */
    struct schedule *schedule;
    json_t *rows; /* the summary's `runs`: one for each planned run */
    struct playback ending;
} Campaign;

/* As execution_create(); the arguments are those of schedule_load(). */
struct campaign *campaign_create(const struct run_request *request, json_t *listing,
                                 const char *folder, struct error *error);
/* Locks a stored campaign, to go on with it. */
struct campaign *campaign_reopen(const char *folder, struct error *error);
void campaign_free(struct campaign *campaign);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Campaign, campaign_free)

bool campaign_is_in(const char *folder);

/* Plays every run that is not finished. False only if it could not begin. */
bool campaign_play(struct campaign *campaign, struct supervision supervision, struct error *error);

/* As execution_record_ending(). */
bool campaign_record_ending(struct campaign *campaign, const struct playback *ending,
                            struct error *error);

#endif
