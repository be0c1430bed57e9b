/* A sequence or a campaign: the one way to start, resume or close either. */
#ifndef PLCBENCH_RUN_CAMPAIGN_WORK_H
#define PLCBENCH_RUN_CAMPAIGN_WORK_H

#include "run/execute/execution.h"

struct work_order {
    const struct run_request *request; /* NULL to resume what is in the folder */
    json_t *listing;                   /* see schedule_load() */
    const char *folder;
    struct supervision supervision;
    FILE *summary;
};

bool work_asks_for_campaign(const struct run_request *request);

/* Plays it, prints its summary, and returns its result; or NULL if it could not begin. */
json_t *work_play(const struct work_order *order, struct error *error);

/* Checks it without touching a device. Appends its warnings, and gives its expected duration. */
bool work_check(const struct run_request *request, json_t *listing, GPtrArray *warnings,
                nanos *duration, struct error *error);

/* The result of a stored run, or that of a campaign with its runs' results in it. */
json_t *work_read_result(const char *folder, struct error *error);

bool work_is_in(const char *folder);
/* As execution_record_ending(). */
bool work_record_ending(const char *folder, const struct playback *ending, struct error *error);

#endif
