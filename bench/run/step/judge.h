/*
 * Judges one step from its samples and their times, and from nothing else.
 *
 * A sample is known only to lie within an interval, and so is the write. A step passes only if it
 * is right for every moment that those allow, and fails only if it is wrong for every one.
 */
#ifndef PLCBENCH_RUN_STEP_JUDGE_H
#define PLCBENCH_RUN_STEP_JUDGE_H

#include "run/step/response.h"

/* A change that the PLC must make by itself, at the start of a step. */
struct boundary {
    struct expectation before;
    nanos opens;             /* the old values must be seen from here on... */
    nanos surely_open_until; /* ...and the new ones by here */
    nanos closes;            /* after this, the old values are wrong */
    nanos settle;            /* how long a number may be neither, nor between them */
};

/* A step that waits for its outputs. */
struct wait {
    struct bits steady;    /* the outputs that are not meant to change */
    struct bits switching; /* the Booleans that are, and so may not go back */
    nanos surely_in_time_until;
    nanos over_at;
};

struct criteria {
    struct expectation expected;
    nanos grace_end;
    nanos stable_for;            /* how long the outputs must be seen right */
    const struct sample *before; /* the last before the write, or NULL; read by judge_begin() */
    struct bits glitch_fails;    /* the outputs on which a glitch is a failure */

    bool timed;
    nanos watch_until; /* an untimed step is also watched until then, if that is later */
    struct expectation after;
    struct bits changing_at_exit; /* what the next step expects otherwise, and so may move early */

    /* Untimed steps only. */
    nanos rest_until;  /* after a glitch, the watch goes on until then */
    bool among_timers; /* or, so as not to upset them, only until another pulse would have come */

    bool waits;
    struct wait wait;

    /* Timed steps only. */
    nanos watch_from;
    nanos surely_until; /* a change after this might be the right one */
    nanos longest_gap;  /* between samples, for the step to count as watched */
    bool has_entry;
    struct boundary entry;
    bool has_exit;
    nanos exit_closes;
};

enum judge_reply {
    JUDGE_MORE,
    JUDGE_SATISFIED, /* it needs no more samples, but will judge any that there is time for */
    JUDGE_DONE,
    JUDGE_DONE_PASS_ON, /* the sample was too late for this step, and belongs to the next */
};

struct judge {
    struct criteria criteria;
    struct judgement judgement; /* it holds unless judge_sample() has asked for more */
    unsigned right_reads;
    bool is_confirmed;     /* right for `stable_for` */
    struct bits was_right; /* in a sample that was wrong in other outputs */
    struct bits relapsed;  /* those of them that then went wrong too */
    struct sample relapse;
    struct values wrong_numbers; /* of each numeric output, the latest that did not match */
    nanos last_awaited;          /* in a wait, when the outputs were last seen not to be right */
    bool seen_wrong;
    bool seen_wrong_in_time; /* at a moment that surely belongs to this step */
    bool has_gap;
    nanos last_look;
    struct bits seen_old; /* the outputs seen at their old value inside the entry window */
    bool has_strayed;
    nanos may_stray_until;
    struct bits seen_new;
    struct bits seen_new_in_time;
    struct response response;
};

void judge_begin(struct judge *judge, const struct criteria *criteria);

/* Samples come in order. Those from before the settling time is over can only show a glitch. */
void judge_unsettled_sample(struct judge *judge, const struct sample *sample);
enum judge_reply judge_sample(struct judge *judge, const struct sample *sample);
/* Ends the step at a sample in which a `never` holds. */
enum judge_reply judge_broken_never(struct judge *judge, const struct sample *sample,
                                    const char *never);

/* When the samples that the judge still asks for will end, unless something changes. */
nanos judge_watch_end(const struct judge *judge);

#endif
