/* What the player reports. Everything in a run's record follows from these events. */
#ifndef PLCBENCH_RUN_STEP_EVENT_H
#define PLCBENCH_RUN_STEP_EVENT_H

#include "run/step/happening.h"
#include "run/step/realtime.h"
#include "run/step/stepper.h"

enum event_kind {
    EVENT_STARTED, /* a playback: the run itself, or a resumption of it */
    EVENT_WARMED_UP,
    EVENT_ATTEMPT,      /* a segment is about to be initialised */
    EVENT_MANUAL_RESET, /* the operator must restart the PLC */
    EVENT_INITIALISED,
    EVENT_STEP,
    EVENT_ATTEMPT_END,
    EVENT_SEGMENT_END, /* it will not be played again */
    EVENT_SLOW_REPLAY, /* the steps up to the first failure are about to be played again */
    EVENT_TOO_SLOW,    /* the PLC's slowness explains this segment's failures */
    EVENT_RESTARTED,   /* the PLC restarted while the link was down */
    EVENT_HAPPENING,   /* in closed loop */
    EVENT_PAUSED,      /* before the event's step */
    EVENT_CONTINUED,
    EVENT_KIND_COUNT,
};

enum step_purpose {
    STEP_IN_TURN,
    STEP_WAY_BACK, /* borrowed, for the way back after a failure */
    STEP_REPLAY,   /* only to learn whether the PLC is too slow; it makes no finding */
};

struct event {
    enum event_kind kind;
    uint32_t segment;
    uint32_t step;
    enum step_purpose purpose;
    union {
        struct {
            struct timestamp time;
            struct realtime_grant grant;
        } started;
        struct pace pace;  /* EVENT_WARMED_UP */
        enum remark doubt; /* EVENT_INITIALISED; and EVENT_PAUSED, if that may have upset a timer */
        struct happening happening;
        struct step_record record; /* EVENT_STEP; `start` counts from when playing began */
    };
};

struct event_sink {
    /* Must not block in real time. If it fails, the run ends. */
    bool (*post)(void *context, const struct event *event, struct error *error);
    void *context;
};

#endif
