/*
 * The part of a sequence or a campaign that one run plays. What was chosen is kept in the manifest,
 * so a stored run does not depend on how a later release would choose.
 */
#ifndef PLCBENCH_RUN_EXECUTE_SELECTION_H
#define PLCBENCH_RUN_EXECUTE_SELECTION_H

#include "base/json.h"
#include "sequence/sequence.h"
#include "sequence/shares.h"

/* All zero for the whole. It owns its members. */
struct selection {
    char **patterns; /* of the names of segments */
    struct shard shard;
    json_t *chosen; /* of a stored run: the indices that it was played with */
};

void selection_clear(struct selection *selection);

/* What was asked for, as the options of manifests and orders hold it. */
void selection_put(json_t *options, const struct selection *selection);
void selection_read(struct selection *selection, const json_t *options);

/*
 * Each gives, under "chosen" and "among", the indices of what is to be played and how many pieces
 * all the shards have together; or null for the whole. NULL is a failure.
 */
json_t *selection_choose_runs(const struct selection *selection, const GArray *durations,
                              struct error *error);
/* This one also marks the other segments as left out. */
json_t *selection_choose_segments(const struct selection *selection, struct sequence *sequence,
                                  struct error *error);

/* What shares are measured by. No bench has a part in it, so that all racks divide alike. */
nanos selection_nominal_duration(const struct sequence *sequence, size_t first, size_t end);

#endif
