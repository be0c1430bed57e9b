/* The result of merged shards: one verdict, and what became of each run or segment. */
#ifndef PLCBENCH_RUN_MERGE_ACCOUNT_H
#define PLCBENCH_RUN_MERGE_ACCOUNT_H

#include "run/merge/shards.h"

/*
 * It has the shape of a campaign's, with each run's own under `runs[].result`. For a sequence, each
 * shard is a run. The manifest is that of the merged folder.
 */
json_t *account_of_shards(GArray *shards, const json_t *manifest, const char *folder);

#endif
