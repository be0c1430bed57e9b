/*
 * Judges one step from its samples and their times, and from nothing else.
 *
 * A sample is known only to lie within an interval, and so is the write. A step passes only if it
 * is right for every moment that those allow, and fails only if it is wrong for every one.
 */
#ifndef PLCBENCH_RUN_JUDGE_H
#define PLCBENCH_RUN_JUDGE_H

#include "run/outcome.h"
#include "run/rig.h"

/* A change that the PLC must make by itself, at the start of a step. */
struct boundary {
    struct expectation before;
    nanos opens;             /* the old values must be seen from here on... */
    nanos surely_open_until; /* ...and the new ones by here */
    nanos closes;            /* after this, the old values are wrong */
};

struct criteria {
    struct expectation expected;
    nanos grace_end;
    unsigned confirmations; /* how many right samples it takes */

    bool timed;
    nanos watch_until; /* an untimed step is also watched until then, unless it is -FOREVER */

    /* Timed steps only. */
    nanos watch_from;
    nanos surely_until; /* a change after this might be the right one */
    nanos longest_gap;  /* between samples, for the step to count as watched */
    bool has_entry;
    struct boundary entry;
    bool has_exit;
    nanos exit_closes;
    struct bits changing_at_exit;
};

enum judge_reply {
    JUDGE_MORE,
    JUDGE_DONE,
    JUDGE_DONE_PASS_ON, /* the sample was too late for this step, and belongs to the next */
};

struct judge {
    struct criteria criteria;
    struct judgement judgement; /* final once judge_sample() has said so */
    unsigned right_reads;
    bool seen_wrong;
    bool seen_wrong_in_time; /* at a moment that surely belongs to this step */
    bool has_gap;
    nanos last_look;
    struct bits seen_old; /* the outputs seen at their old value inside the entry window */
    struct bits seen_new;
    struct bits seen_new_in_time;
};

struct judge judge_begin(const struct criteria *criteria);
/* Samples come in order, and none is taken before the settling time is over. */
enum judge_reply judge_sample(struct judge *judge, const struct sample *sample);

#endif
