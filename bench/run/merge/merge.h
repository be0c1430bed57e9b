/* A merged folder: a copy of each shard's folder, and one result and one report of them all. */
#ifndef PLCBENCH_RUN_MERGE_MERGE_H
#define PLCBENCH_RUN_MERGE_MERGE_H

#include "base/json.h"
#include <stdio.h>

/* Each list may be NULL, but the first. */
struct merge_request {
    char **sources;
    char **notes; /* they become warnings */
    char **lost;  /* of shards that were played, but whose folders cannot be had */
};

/*
 * Makes the folder, or a dated one if that is NULL, and returns its result. Shards that do not add
 * up are no failure here: the verdict says so.
 */
json_t *merge_make(const struct merge_request *request, const char *folder, struct error *error);

bool merge_is_in(const char *folder);
/* Either holds several runs. */
bool merge_or_campaign_is_in(const char *folder);
/* As work_read_result(), but it takes a merged folder too, and works that out from the copies. */
json_t *merge_read_any_result(const char *folder, struct error *error);

void merge_print(const json_t *result, FILE *stream);

#endif
