/* Reads a run's log back, as the events that it was written from. */
#ifndef PLCBENCH_RUN_RECORD_LOG_READ_H
#define PLCBENCH_RUN_RECORD_LOG_READ_H

#include "run/record/record.h"

struct log_visitor {
    void (*event)(void *context, const struct event *event);
    /* May be NULL. Only the fields that tell of the end are set. */
    void (*ending)(void *context, const struct playback *ending);
    void *context;
};

/*
 * A last line that was cut short, as by a power cut, is passed over; `whole_size` is set to where
 * it starts. Damage anywhere else is an error, since it could hide a failure.
 */
bool log_read(const struct record *record, struct log_visitor visitor, off_t *whole_size,
              struct error *error);

/* Feeds the log to the record's ledger. */
bool log_replay(const struct record *record, off_t *whole_size, struct error *error);

/* Moves what follows `whole_size` to log.torn, so that the log can be appended to. */
bool log_set_aside_torn_end(const struct record *record, off_t whole_size, struct error *error);

/* Appends the ledger's latest ending to the log. */
bool log_append_ending(const struct record *record, struct error *error);

#endif
