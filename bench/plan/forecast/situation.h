/*
 * What is known of a correct PLC at one moment: its state, and when each timer will expire. That
 * is known only to within an interval, which widens with every scan and every step.
 */
#ifndef PLCBENCH_PLAN_FORECAST_SITUATION_H
#define PLCBENCH_PLAN_FORECAST_SITUATION_H

#include "plan/forecast/belief.h"
#include "plan/forecast/plant_states.h"

enum {
    MOST_RUNNING = 64
};

/* What a plan is made for, and what it is made with. */
struct planning {
    struct reference *reference;
    struct beliefs *beliefs;
    struct trace *trace;        /* the reference's, which has the timing */
    nanos step;                 /* the length of an untimed step */
    nanos scan;                 /* the longest that the PLC is taken to have */
    nanos oldest;               /* the longest that it may have run before a segment's first step */
    struct plant_states *plant; /* which decides what the inputs can do; NULL if they are free */
    bool starts_at_rest;        /* whatever the plant's sensors are */
};

struct window {
    nanos earliest;
    nanos latest;
};

struct running_timer {
    struct window expiry;
    nanos delay;
    unsigned timer;
};

/* A moment at which the next step could be applied. Times count from the start of the segment. */
struct situation {
    uint32_t state; /* or a belief */
    uint32_t inputs;
    uint32_t came_from; /* the state that those were applied in, or POWER_UP */
    uint32_t plant;     /* its state, once it has answered the outputs */
    nanos now;
    bool has_used_timers;
    bool has_changed_inputs;
    bool has_milestone;
    struct window milestone; /* when the age of a timer will next make a difference */
    unsigned running_count;
    struct running_timer running[MOST_RUNNING];
};

/* Of the part that is in use. */
size_t situation_size(const struct situation *situation);
void situation_copy(struct situation *to, const struct situation *from);
/* Whether its state is known, and no timer runs in it. */
bool situation_is_quiet(const struct situation *situation);
/* Just after a start: whether a timer has run from power-up. */
bool situation_depends_on_age(const struct situation *started);
/* The earliest that the PLC may change by itself, or FOREVER. */
nanos situation_next_event(const struct situation *situation);

/* What would come of a state, if these timers expired within the window with the inputs held. */
struct effect situation_effect(const struct planning *planning, const struct situation *situation,
                               uint32_t from, struct bits expiring, struct window when);
/*
 * Moves on to an effect whose cause came within the window, and widens that to when the effect is
 * surely complete. False if it leads to no state, or to too many timers.
 */
bool situation_enter(const struct planning *planning, struct situation *situation,
                     const struct effect *effect, struct window *when);
/* The same for passing its milestone, which it must have. */
bool situation_pass_milestone(const struct planning *planning, struct situation *situation,
                              struct effect *effect, struct window *when);
/* Stops following the timer that expires next, if it is a blinker's. False if it is not. */
bool situation_forget_blinker(const struct planning *planning, struct situation *situation);

#endif
