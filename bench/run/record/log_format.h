/* The lines of a run's log: one JSON object each. */
#ifndef PLCBENCH_RUN_RECORD_LOG_FORMAT_H
#define PLCBENCH_RUN_RECORD_LOG_FORMAT_H

#include "run/record/ledger.h"

/* Each appends one line, with its newline. */
void log_format_event(GString *log, const struct event *event, const struct ledger *ledger);
void log_format_ending(GString *log, const struct playback *playback);

extern const char *const EVENT_NAMES[];
extern const char *const STEP_PURPOSE_NAMES[]; /* what a step's event is called */
#define LOG_ENDING "ended"

#endif
