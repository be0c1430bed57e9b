/*
 * Shows how a run is going: a bar on a terminal, plain lines elsewhere. It hears of events on the
 * recorder's thread and prints on another, so that a stuck terminal holds up nothing.
 */
#ifndef PLCBENCH_SESSION_PROGRESS_H
#define PLCBENCH_SESSION_PROGRESS_H

#include "record/recorder.h"

typedef struct progress Progress;

struct progress *progress_new(const struct record *record, size_t first_step);
void progress_free(struct progress *progress);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Progress, progress_free)

struct event_observer progress_observer(struct progress *progress);
/* Call it a few times a second. */
void progress_show(struct progress *progress);
/* Prints what is left to say, and removes the bar. */
void progress_finish(struct progress *progress);

#endif
