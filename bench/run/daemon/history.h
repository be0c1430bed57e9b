/* Past jobs and runs. The folders are the truth: the tables catch up with them before each use. */
#ifndef PLCBENCH_RUN_DAEMON_HISTORY_H
#define PLCBENCH_RUN_DAEMON_HISTORY_H

#include "run/daemon/store.h"

/* Brings a job that is done up to its folder, which `resume` can change. An `id` of 0 means all. */
bool history_follow_jobs(struct store *store, int64_t id, struct error *error);

/*
 * The filter may have `verdict`, `sequence`, `since`, `before`, `tags` and `limit`. Newest first.
 */
json_t *history_search(struct store *store, const json_t *filter, struct error *error);

/*
 * Removes finished jobs that passed, if they ended before the filter's `before` and are not among
 * its `keep` newest. With `dry_run`, it only lists them. Returns their rows.
 */
json_t *history_prune(struct store *store, const json_t *filter, struct error *error);

#endif
