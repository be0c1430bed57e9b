/* The tries of one request, which is sent again after a fault that may pass. */
#ifndef PLCBENCH_DRIVERS_TRIES_H
#define PLCBENCH_DRIVERS_TRIES_H

#include "drivers/driver.h"

enum {
    DEFAULT_RETRIES = 4,
    MOST_RETRIES = 100,
};

/* How long a reply that has timed out is still waited for, where it could do harm. */
#define LATE_REPLY_WAIT (500 * MILLISECOND)

/* Zero-initialise it. */
struct tries {
    unsigned failures;
    unsigned losses;    /* those that ended the connection */
    struct error first; /* once one has failed */
};

void tries_note_failure(struct tries *tries, bool is_loss, const struct error *error);
/* Waits for the next try, a little longer each time, and counts it. */
void tries_pause(const struct tries *tries, struct link_trouble *trouble);
void tries_note_success(const struct tries *tries, struct link_trouble *trouble);
/* Adds to the last try's error what came before it. Returns false. */
bool tries_give_up(const struct tries *tries, bool is_unreachable, struct error *error);

#endif
