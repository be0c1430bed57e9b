/* Divides pieces of work among racks, so that each takes about as long. */
#ifndef PLCBENCH_SEQUENCE_SHARES_H
#define PLCBENCH_SEQUENCE_SHARES_H

#include "base/duration.h"

enum {
    MAX_SHARDS = 1000
};

/* One share of so many, from 1. All zero for the whole. */
struct shard {
    unsigned number;
    unsigned of;
};

/* Reads "2/4". The shard is left alone if `text` is NULL. */
bool shard_parse(const char *text, struct shard *shard, struct error *error);

/*
 * A new array of the indices, as size_t and in order, of one shard's pieces. The same durations
 * always give the same shares, and those hold every piece once. `what` names a piece in the error
 * that there are too few.
 */
GArray *shard_choose(struct shard shard, const GArray *durations, const char *what,
                     struct error *error);

#endif
