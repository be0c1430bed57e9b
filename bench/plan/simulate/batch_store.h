/* Moves the lanes of a batch to and from snapshots. */
#ifndef PLCBENCH_PLAN_SIMULATE_BATCH_STORE_H
#define PLCBENCH_PLAN_SIMULATE_BATCH_STORE_H

#include "plan/simulate/batch.h"

/* Every lane goes back to before the first scan. */
void batch_power_up(struct batch *batch);

/* Gives these lanes one snapshot, or takes that of one lane. */
void batch_load(struct batch *batch, uint64_t lanes, const uint64_t *snapshot);
void batch_save(const struct batch *batch, unsigned lane, uint64_t *snapshot);

/* The same for the first `count` lanes, with a snapshot for each. */
void batch_load_each(struct batch *batch, uint64_t *const *snapshots, size_t count);
void batch_save_each(const struct batch *batch, uint64_t *const *snapshots, size_t count);

static inline uint64_t first_lanes(size_t count)
{
    return count >= LANES ? ALL_LANES : (UINT64_C(1) << count) - 1;
}

#endif
