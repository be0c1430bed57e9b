/* What the player reports. Everything in a run's record follows from these events. */
#ifndef PLCBENCH_RUN_EVENT_H
#define PLCBENCH_RUN_EVENT_H

#include "run/realtime.h"
#include "run/stepper.h"

enum event_kind {
    EVENT_STARTED, /* a sitting: the run itself, or a resumption of it */
    EVENT_WARMED_UP,
    EVENT_ATTEMPT,      /* a segment is about to be initialised */
    EVENT_MANUAL_RESET, /* the operator must restart the PLC */
    EVENT_INITIALISED,
    EVENT_STEP,
    EVENT_ATTEMPT_END,
    EVENT_SEGMENT_END, /* it will not be played again */
    EVENT_KIND_COUNT,
};

struct event {
    enum event_kind kind;
    uint32_t segment;
    uint32_t step;
    bool is_detour; /* the step is borrowed, out of its turn, for the way back after a failure */
    union {
        struct {
            struct timestamp time;
            struct realtime_grant grant;
        } started;
        struct pace pace;          /* EVENT_WARMED_UP */
        enum remark doubt;         /* EVENT_INITIALISED */
        struct step_record record; /* EVENT_STEP; `start` counts from when playing began */
    };
};

struct event_sink {
    /* Must not block in real time. If it fails, the run ends. */
    bool (*post)(void *context, const struct event *event, struct error *error);
    void *context;
};

#endif
