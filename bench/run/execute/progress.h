/*
 * Shows how a run is going: a bar on a terminal, plain lines elsewhere. It hears of events on the
 * recorder's thread and prints on another, so that a stuck terminal holds up nothing.
 */
#ifndef PLCBENCH_RUN_EXECUTE_PROGRESS_H
#define PLCBENCH_RUN_EXECUTE_PROGRESS_H

#include "run/record/recorder.h"

typedef struct progress Progress;

/* Where a daemon's job leaves its progress, for `status` to read. */
struct progress_outlet {
    const char *path; /* NULL for nowhere */
    nanos time_after; /* what the rest of its campaign will take */
};

/* Replaces the outlet's contents, and takes the reference. It is only advice, so it cannot fail. */
void progress_publish(struct progress_outlet outlet, json_t *progress);

struct progress *progress_new(const struct record *record, size_t first_step,
                              struct progress_outlet outlet, const struct controls *controls);
void progress_free(struct progress *progress);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Progress, progress_free)

struct event_observer progress_observer(struct progress *progress);
/* Prints what there is to say at once. */
void progress_tell(struct progress *progress);
/* Call it a few times a second. */
void progress_show(struct progress *progress);
/* Prints what is left to say, and removes the bar. */
void progress_finish(struct progress *progress);

#endif
