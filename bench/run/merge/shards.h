/*
 * The shards that are being merged, and whether they add up to one test. A shard that broke off is
 * *replaced* by one of the same number that did not. Whatever it had found still counts.
 */
#ifndef PLCBENCH_RUN_MERGE_SHARDS_H
#define PLCBENCH_RUN_MERGE_SHARDS_H

#include "base/json.h"
#include "run/step/outcome.h"
#include "sequence/shares.h"

struct played_shard {
    const char *name; /* of its copy, in the merged folder */
    json_t *result;   /* with those of its runs in it */
    struct shard shard;
    char *rack;
    bool is_stranger; /* it is of another test than the first, so it accounts for nothing */
    bool is_replaced;
};

/* An empty array of struct played_shard. */
GArray *shards_new(void);
/* Takes the result over. The name must outlive the array. */
void shards_add(GArray *shards, const char *name, json_t *result);
const struct played_shard *shards_at(const GArray *shards, size_t index);
/* A run that is no shard counts as 1/1. */
struct shard shard_of_result(const json_t *result);

/* Marks those that are strangers or replaced, and adds a string for each reason against a pass. */
void shards_check(GArray *shards, GPtrArray *problems);
/* What one shard gives to the verdict. */
enum verdict shard_verdict(const struct played_shard *played);

#endif
