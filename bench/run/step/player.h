/* Plays a sequence: its segments and their retries, and then the safe state. */
#ifndef PLCBENCH_RUN_STEP_PLAYER_H
#define PLCBENCH_RUN_STEP_PLAYER_H

#include "run/step/controls.h"
#include "run/step/event.h"

enum {
    DEFAULT_MAX_FINDINGS = 50,
    MAX_FINDINGS = 1000,
};

struct play_options {
    unsigned retries;
    bool fail_fast;
    unsigned max_findings; /* different failures, after which the run stops; 0 for MAX_FINDINGS */
};

/* Where an interrupted run goes on. All zero for a new one. */
struct resume_point {
    size_t segment;
    unsigned failed_attempts; /* of that segment, not counting one that goes on */
    size_t step;              /* where an attempt that was cut short may go on; 0 if none can */
    bool has_failed;          /* in that attempt */
    bool lost_link;           /* that is what cut it short */
    bool is_pace_settled;     /* a failure has stood, or has been put down to slowness */
    bool is_too_slow;
};

struct play_request {
    struct rig *rig; /* claimed, and numbered like the sequence */
    const struct sequence *sequence;
    struct play_options options;
    bool looks_into_slowness; /* at the first failure; see slowness.h */
    struct resume_point from;
    struct event_sink sink;
    const struct plant *plant; /* numbered like the rig; with one, the sequence is its operator's */
    nanos least_duration;      /* of each segment, with a plant */
    struct controls *controls; /* or NULL */
};

struct ending {
    bool finished;
    struct error cause; /* unless it finished */
    uint32_t step;      /* from 1: the one being played when it ended, or 0 */
    unsigned retries;   /* of requests, since the last step */
    bool is_safe;
    struct error safe_problem; /* unless it is safe */
};

/*
 * Whatever happens, it ends by applying the safe state. It writes no files, and allocates only to
 * find a way back, when the PLC is about to be initialised anyway.
 */
void player_run(const struct play_request *request, struct ending *ending);

#endif
