/* Plays a sequence: its segments and their retries, and then the safe state. */
#ifndef PLCBENCH_RUN_PLAYER_H
#define PLCBENCH_RUN_PLAYER_H

#include "run/event.h"

struct play_options {
    unsigned retries;
    bool fail_fast;
};

/* Where an interrupted run goes on. All zero for a new one. */
struct resume_point {
    size_t segment;
    unsigned failed_attempts; /* of that segment */
};

struct play_request {
    struct rig *rig; /* claimed, and numbered like the sequence */
    const struct sequence *sequence;
    struct play_options options;
    struct resume_point from;
    struct event_sink sink;
};

struct ending {
    bool finished;
    struct error cause; /* unless it finished */
    bool is_safe;
    struct error safe_problem; /* unless it is safe */
};

/* Whatever happens, it ends by applying the safe state. It neither allocates nor writes files. */
void player_run(const struct play_request *request, struct ending *ending);

#endif
