/* The requirements of a sequence whose steps are spread over several shards. */
#ifndef PLCBENCH_RUN_MERGE_REQUIREMENTS_H
#define PLCBENCH_RUN_MERGE_REQUIREMENTS_H

#include "run/merge/shards.h"

/* A list like a run's. `merged` has its verdict, `complete`, `error`, `lost` and `coverage`. */
json_t *requirements_of_shards(const GArray *shards, const json_t *merged);

#endif
