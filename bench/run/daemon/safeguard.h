/*
 * Applies the safe state where a job could not, and keeps trying until it can. A file in the state
 * folder says that this is owed, so that the next daemon goes on trying.
 */
#ifndef PLCBENCH_RUN_DAEMON_SAFEGUARD_H
#define PLCBENCH_RUN_DAEMON_SAFEGUARD_H

#include "run/config/bench.h"

struct safeguard {
    char *marker; /* NULL until the state folder is open */
    bool is_owed;
    nanos next_try;
    nanos pause;
};

void safeguard_open(struct safeguard *safeguard, const char *state);
void safeguard_close(struct safeguard *safeguard);

/* Tries once, now, and says how that went. */
bool safeguard_apply(struct safeguard *safeguard, const struct bench *bench, struct error *problem);
/* Takes note of how a job left the bench. */
void safeguard_note(struct safeguard *safeguard, bool is_safe);
/* Call it often while no job is running. It tries again if that is owed and due. */
void safeguard_attend(struct safeguard *safeguard, const struct bench *bench);

#endif
