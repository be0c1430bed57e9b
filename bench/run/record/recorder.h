/* The thread that takes a run's events off the step loop, and writes its log and result. */
#ifndef PLCBENCH_RUN_RECORD_RECORDER_H
#define PLCBENCH_RUN_RECORD_RECORDER_H

#include "run/record/record.h"

/* Called on the recorder's thread for each event, once the ledger has it. It must not block. */
struct event_observer {
    void (*observe)(void *context, const struct event *event);
    void *context;
};

struct recorder;

/*
 * From here until recorder_finish(), only the recorder may use the record's ledger.
 * With `may_wait`, the player is not keeping time, and waits when the log falls behind.
 */
struct recorder *recorder_start(struct record *record, struct event_observer observer,
                                bool may_wait, struct error *error);

/* For one thread to post to. It fails once the log cannot be written or cannot keep up. */
struct event_sink recorder_sink(struct recorder *recorder);

/*
 * Records the ending, writes result.json, and frees the recorder. Any failure to write turns the
 * ending in the ledger into an error.
 */
void recorder_finish(struct recorder *recorder, const struct ending *ending);

#endif
