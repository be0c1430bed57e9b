/*
 * Plans in real time: what an action does to a timed specification, and what may safely be checked
 * meanwhile. Each timer's expiry is known only to within an interval, which widens with every scan
 * and every step that it waits through. No input changes near an expiry, and an output that could
 * be either way is left unchecked.
 *
 * Until an input changes, the bench counts time from the PLC's start, which it knows only as well
 * as the reset lets it. So it is not asked to place any change then, only to see the values
 * between.
 */
#ifndef PLCBENCH_PLAN_GENERATE_COURSE_H
#define PLCBENCH_PLAN_GENERATE_COURSE_H

#include "plan/generate/options.h"
#include "plan/states/belief.h"

enum {
    MOST_RUNNING = 8,  /* timers at once */
    MOST_EXPIRIES = 8, /* in one action */
    MOST_STRETCHES = 2 * MOST_EXPIRIES + 1,
};

enum course_action_kind {
    COURSE_START, /* a new segment, with this combination */
    COURSE_APPLY,
    COURSE_WAIT,
};

struct course_action {
    enum course_action_kind kind;
    uint32_t combination;
    nanos duration; /* of a wait; it is longer if a timer expires near its end */
};

struct running_timer {
    nanos earliest;
    nanos latest;
    unsigned timer;
};

/* A moment at which the next step could be applied. Times count from the start of the segment. */
struct situation {
    uint32_t state; /* or a belief */
    uint32_t combination;
    nanos now;
    bool has_used_timers;
    bool has_changed_inputs;
    unsigned running_count;
    struct running_timer running[MOST_RUNNING];
};

struct stretch {
    nanos begin;
    nanos end;
    nanos checked_from; /* within these, the bench surely sees any mismatch */
    nanos checked_to;
    struct expectation expected;
    bool is_unplaced; /* it must not begin at a boundary, which the bench could not place */
};

struct passage {
    size_t count;
    struct stretch stretches[MOST_STRETCHES];
};

/* What a part comes to if its inputs are left alone. */
struct run_out {
    nanos time; /* until no timer runs any more, or FOREVER */
    struct expectation outputs;
};

struct course {
    struct model *model;
    struct beliefs *beliefs; /* of that model */
    nanos period;
    nanos step; /* the length of an untimed step */
    nanos settle;
    nanos tolerance;
    nanos grace;
    nanos scan;
    nanos oldest;
};

struct course course_new(struct model *model, struct beliefs *beliefs,
                         const struct generation_options *options);

/*
 * False if the action is not allowed, or its outcome is a matter of chance. A start whose timers
 * cannot be followed at the PLC's uncertain age leads to a belief.
 */
bool course_take(const struct course *course, struct situation *situation,
                 struct course_action action, struct passage *passage);

/*
 * The wait that ends a segment in which timers have run, and so covers the watch of its last step.
 */
struct course_action course_closing(const struct course *course);
bool course_can_close(const struct course *course, struct situation situation);
struct run_out course_run_out(const struct course *course, struct situation situation);
/* The earliest that a timer may expire, or FOREVER. */
nanos course_next_expiry(const struct situation *situation);
/* The least error in a delay that a timed step is sure to show. */
nanos course_resolution(const struct course *course);

#endif
